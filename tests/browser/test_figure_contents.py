"""What an exported figure holds: its tick marks, its legend and, unless left out, our sentences."""

import re
from base64 import b64decode
from xml.etree import ElementTree

import pytest

from app.models.paper.regions import REGION_COLOURS
from tests.browser.figure_files import CHARTS, SVG, drawn_texts, press, quick_svg, zoom_in
from tests.chromium import go
from tests.renderers import read_picture

KINDS = ("captioned", 85)
# These end a sentence, or a heading that runs on into the chart.
SENTENCE = re.compile(r"[.:]$|^Eigenvalues|^One cell is|^[A-G] (thrives|dies)")


def assert_lists(page, chart, *, shown, hidden):
    """Check how the texts of both kinds of figure begin."""
    for kind in KINDS:
        texts = drawn_texts(quick_svg(page, chart, kind))
        listed = [name for name in shown + hidden if any(text.startswith(name) for text in texts)]
        assert listed == shown


@pytest.mark.parametrize("kind", KINDS)
def test_each_number_on_a_map_has_a_tick_mark(visit, kind):
    svg = ElementTree.parse(quick_svg(visit(), "map", kind))
    paths = "".join(path.get("d") for path in svg.iter(f"{SVG}path"))
    marks = re.findall(r"M([\d.]+),([\d.]+)(v4|h-4|h4)(?![\d.])", paths)
    numbers = [text for text in svg.iter(f"{SVG}text") if re.fullmatch(r"[\d.,]+", text.text or "")]
    # The x axis, the y axis and the colour bar each align their labels in a way of their own.
    for anchor, stroke in ("middle", "v4"), ("end", "h-4"), ("start", "h4"):
        labels = [text for text in numbers if text.get("text-anchor") == anchor]
        if stroke == "v4":
            wanted = [float(text.get("x")) for text in labels]
            found = [float(x) for x, _, way in marks if way == stroke]
        else:
            wanted = [float(text.get("y")) - 0.35 * float(text.get("font-size")) for text in labels]
            found = [float(y) for _, y, way in marks if way == stroke]
        assert len(wanted) >= 4
        assert found == pytest.approx(wanted, abs=0.1)


def test_a_legend_lists_only_what_the_zoom_shows(visit):
    page = visit("?layer=ratio&pin=name:%3CA%3E;eps_q:0.5;eps_w:0.8")
    on_map = ["drones run short", "this hive"]
    off_map = ["edge of life", "energy matches eggs", "best hive", "under one bee", "Pin 1: <A>"]
    assert_lists(page, "map", shown=on_map + off_map, hidden=[])
    zoom_in(page, "map", x=(0.28, 0.45), y=(0.35, 0.55))
    assert_lists(page, "map", shown=on_map, hidden=off_map)

    # This level has no point within the zoom, but runs through it.
    zoom_in(page, "timeseries", x=(55, 75), y=(8_000, 14_000))
    hidden = ["Workers", "Drones", "Total", "equilibrium", "Pin 1: <A>"]
    assert_lists(page, "timeseries", shown=["crowding begins"], hidden=hidden)

    go(page, "?view=phase&jacobian=1&large=lower-chart")
    on_plane = ["this hive", "drones steady"]
    off_plane = ["start", "equilibrium", "empty hive", "workers steady"]
    assert_lists(page, "lower-chart", shown=on_plane + off_plane, hidden=[])
    zoom_in(page, "lower-chart", x=(8_000, 14_000), y=(1_500, 3_500))
    assert_lists(page, "lower-chart", shown=on_plane, hidden=off_plane)


def test_a_shaded_area_is_listed_where_it_shows_without_its_line(visit):
    page = visit("?view=slices&along=eps_q")
    zoom_in(page, "lower-chart", x=(0.3, 0.5), y=(8_000, 20_000))
    assert_lists(page, "lower-chart", shown=["F: "], hidden=["A: ", "B: ", "E: ", "this hive"])
    go(page, "?tab=seasons")
    zoom_in(page, "timeseries", x=(1.3, 1.6), y=(-300, 8_000))
    assert_lists(page, "timeseries", shown=["forage"], hidden=["winter", "no queen", "new queen"])


def test_a_hive_that_is_off_the_map_is_still_named(visit):
    page = visit("?x=k&y=lambda&k=1e7")
    assert_lists(page, "map", shown=["this hive (off the map)"], hidden=[])


def test_a_zoomed_map_holds_the_cells_in_view(visit):
    page = visit("?layer=regions")
    zoom_in(page, "map", x=(0.2, 0.3), y=(0.2, 0.6))
    data = re.search(r"base64,(.*?)\"", quick_svg(page, "map", 85).read_text())[1]
    image = read_picture(b64decode(data))
    left, top, right, bottom = 0, 0, image.width - 1, image.height - 1
    corners = {"E": (left, top), "F": (right, top), "A": (left, bottom), "B": (right, bottom)}
    for region, corner in corners.items():
        assert f"#{bytes(image.getpixel(corner)).hex()}" == REGION_COLOURS[region]
    assert len(image.getcolors()) == len(corners)  # no cell is blurred


def test_an_author_can_leave_out_every_sentence(visit):
    page = visit()
    page.click("#export summary")
    page.get_by_role("button", name="Without explanatory sentences").click()
    page.keyboard.press("Escape")
    for links in CHARTS.values():
        for link, charts in links.items():
            if "lower-chart" in charts:  # the others have sentences in their captions alone
                go(page, link)
                texts = drawn_texts(quick_svg(page, "lower-chart", 85))
                assert [text for text in texts if SENTENCE.search(text)] == []


@pytest.mark.parametrize(
    ("link", "chart", "sentence", "kept"),
    [
        ("?", "map", "A thrives, limited by", "k = 10000"),
        ("?", "lower-chart", "At equilibrium, energy goes to:", "Share of the energy"),
        ("?view=phase", "lower-chart", "Returns to rest directly.", "equilibrium"),
    ],
)
def test_a_figure_without_sentences_keeps_its_labels(visit, link, chart, sentence, kept):
    page = visit(link)
    assert sentence in "".join(drawn_texts(quick_svg(page, chart, "captioned")))
    press(page, "export-no-sentences")
    words = "".join(drawn_texts(quick_svg(page, chart, "captioned")))
    assert sentence not in words
    assert kept in words
