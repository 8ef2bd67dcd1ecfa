"""A caste has one colour and one line style in every chart, and nothing else looks like one."""

import colorsys

import pytest
from plotly.colors import hex_to_rgb

from app.figures.theme import COLOURS, Theme
from app.models import load_site

SITE = load_site()
WORDS_OF_CASTE = {"workers": ("worker", "mate"), "drones": ("drone",), "queen": ("queen",)}


def every_line():
    for model in SITE.model_tabs:
        for card in model.cards.values():
            for chart in card.charts.values():
                figure = chart.draw(SITE.schema.default_state, Theme())
                yield from (trace for trace in figure["data"] if trace["mode"] == "lines")


def hue_and_saturation(colour):
    hue, saturation, _ = colorsys.rgb_to_hsv(*hex_to_rgb(colour))
    return 360 * hue, saturation


@pytest.mark.parametrize("caste", WORDS_OF_CASTE)
def test_a_castes_colour_is_on_its_own_lines_alone_and_in_one_style(caste):
    lines = [line for line in every_line() if line["line"]["color"] == COLOURS[caste].light]
    assert {line["line"]["dash"] for line in lines} == {"dash" if caste == "drones" else "solid"}
    for line in lines:
        assert any(word in line["name"].lower() for word in WORDS_OF_CASTE[caste])


@pytest.mark.parametrize("caste", WORDS_OF_CASTE)
def test_no_fate_or_region_has_a_castes_hue(caste):
    caste_hue, _ = hue_and_saturation(COLOURS[caste].light)
    layers = [layer for model in SITE.model_tabs for layer in model.map_view.layers.values()]
    colours = [colour for layer in layers for colour in layer.categories.values()]
    assert colours
    for colour in colours:
        hue, saturation = hue_and_saturation(colour)
        assert saturation < 0.15 or abs(hue - caste_hue) > 25, colour
