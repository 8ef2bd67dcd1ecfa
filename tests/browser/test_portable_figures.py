"""Exported SVG keeps to what editors read, and two other renderers draw it as Chromium does."""

import re
from base64 import b64decode
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser.figure_files import CHARTS, PINS, SVG, press, quick_svg, zoom_in
from tests.browser.print_checks import assert_fit_for_print
from tests.chromium import go
from tests.renderers import RENDERERS, SCALE, differing_places, read_picture

XLINK_HREF = "{http://www.w3.org/1999/xlink}href"
XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"
# How far a renderer may put anything from where Chromium does, in the figure's units. CairoSVG does
# not kern, and rounds each letter's width, so its letters drift by up to 1% along a line.
JOURNAL_SHIFT = 3  # 0.66 mm
CAPTIONED_SHIFT = 8

# All that a file may hold. Add to these only what SVG 1.1 has, and the renderers agree on.
NUMBER = r"-?\d+(\.\d+)?(e-\d+)?"
COLOUR = r"#[0-9a-f]{3}|#[0-9a-f]{6}"
LINK = r"url\(#[\w-]+\)"
TAGS = {
    *("defs", "clipPath", "linearGradient", "stop"),
    *("g", "path", "rect", "line", "circle", "image", "text", "tspan"),
}
NUMERIC_ATTRIBUTES = (
    *("x", "y", "x1", "y1", "x2", "y2", "cx", "cy", "r", "rx", "dy", "width", "height", "offset"),
    *("opacity", "fill-opacity", "stroke-opacity", "stroke-width", "stroke-dashoffset"),
    "font-size",
)
ATTRIBUTES = dict.fromkeys(NUMERIC_ATTRIBUTES, NUMBER) | {
    "id": r"beehive-[\w-]+",
    "d": r"M[MLHVCAZmlhvcaz\d\s,.e-]+",
    "transform": r"((matrix|translate|scale|rotate)\([\d\s,.e-]+\) ?)+",
    "clip-path": LINK,
    "fill": f"none|{COLOUR}|{LINK}",
    "stroke": f"none|{COLOUR}",
    "stop-color": COLOUR,
    "stroke-dasharray": r"none|[\d., ]+",
    "stroke-linecap": "round",
    "font-family": "Helvetica, Arial, sans-serif",
    "font-weight": "normal|bold",
    "font-style": "italic",
    "text-anchor": "start|middle|end",
    "image-rendering": "optimizeSpeed",
    "preserveAspectRatio": "none",
    XLINK_HREF: "data:image/png;base64,.+",
    XML_SPACE: "preserve",
}

_DRAW = """async ([markup, width, height]) => {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(markup)}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d").drawImage(image, 0, 0, width, height);
  return canvas.toDataURL().split(",")[1];
}"""
# A shape's box ignores any clip, as an editor's selection does.
_SHAPES_OFF_THE_SHEET = """(markup) => {
  const host = document.body.appendChild(document.createElement("div"));
  const svg = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  host.attachShadow({ mode: "open" }).append(svg);
  const sheet = svg.getBoundingClientRect();
  const strays = [...svg.querySelectorAll("g :not(g, tspan)")].filter((shape) => {
    const { left, right, top, bottom } = shape.getBoundingClientRect();
    const beyond = [sheet.left - left, right - sheet.right, sheet.top - top, bottom - sheet.bottom];
    return Math.max(...beyond) > 1;
  });
  host.remove();
  return strays.map((shape) => shape.outerHTML.slice(0, 300));
}"""


def view_size(markup):
    _, _, width, height = ElementTree.fromstring(markup).get("viewBox").split()
    return float(width), float(height)


def draw_with_chromium(page, markup):
    width, height = view_size(markup)
    pixels = round(SCALE * width)
    return read_picture(b64decode(page.evaluate(_DRAW, [markup, pixels, pixels * height / width])))


def assert_plain_svg(page, markup):
    """Check that a file has only what editors read, and nothing beyond its sheet."""
    root = ElementTree.fromstring(markup)
    assert set(root.attrib) == {"version", "width", "height", "viewBox"}
    for element in [*root.find(f"{SVG}defs").iter(), *root.find(f"{SVG}g").iter()]:
        assert element.tag.removeprefix(SVG) in TAGS
        for name, value in element.attrib.items():
            assert re.fullmatch(ATTRIBUTES[name], value), (name, value)
    for text in root.iter(f"{SVG}text"):
        assert {"font-family", "font-size", "font-weight", "fill"} <= set(text.attrib)
        assert len(text) == 0 or text.get("text-anchor") == "start"
    assert all(XLINK_HREF in image.attrib for image in root.iter(f"{SVG}image"))
    assert page.evaluate(_SHAPES_OFF_THE_SHEET, markup) == []


def assert_drawn_alike(page, markup, *, shift):
    expected = draw_with_chromium(page, markup)
    for name, draw in RENDERERS.items():
        assert differing_places(draw(markup, expected.width), expected, shift=shift)[:5] == [], (
            name,
            page.url,
        )


def assert_portable(page, chart):
    """Check a chart's captioned file and its file of 85 mm, and return the latter's path.

    Only the smaller is drawn, as the other takes seconds.
    """
    assert_plain_svg(page, quick_svg(page, chart, "captioned").read_text())
    path = quick_svg(page, chart, 85)
    assert_plain_svg(page, path.read_text())
    assert_drawn_alike(page, path.read_text(), shift=JOURNAL_SHIFT)
    return path


@pytest.mark.parametrize("model", CHARTS)
def test_every_chart_is_portable_and_fit_for_print_at_both_widths(visit, model):
    page = visit()
    for link, charts in CHARTS[model].items():
        go(page, link)
        expect(page.locator("#notice")).to_be_empty()
        for chart in charts:
            assert_fit_for_print(page, assert_portable(page, chart), 85)
            assert_fit_for_print(page, quick_svg(page, chart, 175), 175)
        press(page, "export-dark")  # so every second link is dark


def test_the_papers_figures_are_portable(visit):
    page = visit("?tab=paper")
    tiles = page.locator(".reading:not([hidden]) .tile")
    for index in 0, tiles.count() - 1:
        tiles.nth(index).locator(".main-svg").first.wait_for()
        page.click("#export summary")
        page.select_option("#export-tile", str(index))
        page.keyboard.press("Escape")
        assert_portable(page, "tile")


def test_a_zoom_leaves_nothing_off_the_sheet(visit):
    page = visit(f"?layer=regions&view=slices&along=eps_q&{PINS}")
    zoom_in(page, "map", x=(0.2, 0.3), y=(0.3, 0.4))
    zoom_in(page, "map", x=(0.245, 0.255), y=(0.36, 0.37))  # less than two cells
    zoom_in(page, "timeseries", x=(30, 40), y=(12_000, 20_000))
    zoom_in(page, "lower-chart", x=(0.1, 0.3), y=(25_000, 33_000))
    for chart in "map", "timeseries", "lower-chart":
        assert_portable(page, chart)


def test_a_captioned_figure_is_drawn_alike(visit):
    page = visit()
    for chart in "map", "lower-chart":
        markup = quick_svg(page, chart, "captioned").read_text()
        assert_drawn_alike(page, markup, shift=CAPTIONED_SHIFT)


def test_figures_keep_their_look_within_a_larger_one(visit):
    page = visit()
    first = quick_svg(page, "map", 85).read_text()
    go(page, "?layer=regions")
    second = quick_svg(page, "map", 85).read_text()
    ids = re.findall(r' id="(.*?)"', first + second)
    assert len(set(ids)) == len(ids) > 0

    # As a program that composes panels does, this keeps all of each figure but its root.
    hidden, shown = (
        re.fullmatch("<svg.*?>(.*)</svg>", each, re.DOTALL)[1] for each in (first, second)
    )
    width, height = view_size(second)
    composed = (
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="serif" '
        'font-size="30" font-weight="bold" text-anchor="end" fill="red" stroke="blue">'
        f'<g transform="translate({2 * width})">{hidden}</g>{shown}</svg>'
    )
    alone = draw_with_chromium(page, second)
    pictures = [draw(composed, alone.width) for draw in RENDERERS.values()]
    for picture in [*pictures, draw_with_chromium(page, composed)]:
        assert differing_places(picture, alone, shift=JOURNAL_SHIFT)[:5] == []


def test_the_comparison_notices_a_misplaced_subscript_and_a_missing_glyph(visit):
    page = visit()
    centred = quick_svg(page, "map", 85).read_text().replace('"start"', '"middle"')
    with_rare_glyph = quick_svg(page, "lower-chart", 85).read_text().replace("◄", "◀")
    for markup in centred, with_rare_glyph:
        with pytest.raises(AssertionError):
            assert_drawn_alike(page, markup, shift=JOURNAL_SHIFT)
