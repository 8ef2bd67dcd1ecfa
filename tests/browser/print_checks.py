"""Checks that an exported figure can be printed in a journal as it is."""

from itertools import combinations
from xml.etree import ElementTree

import pytest

WIDTHS = (85, 175)
PIXELS_PER_MM = 96 / 25.4  # CSS's

# It shows the file at its own size, away from the page's styles. A point is 4/3 of a CSS pixel.
_MEASURE = """(markup) => {
  const host = document.body.appendChild(document.createElement("div"));
  host.style.cssText = "all: initial; position: fixed; top: 0; left: 0";
  const svg = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
  host.attachShadow({ mode: "open" }).append(svg);
  const written = (selector) =>
    [...svg.querySelectorAll(selector)].filter((part) => part.textContent.trim());
  const points = written("text, tspan").map((part) => {
    const { a, b } = part.getScreenCTM();
    return parseFloat(getComputedStyle(part).fontSize) * Math.hypot(a, b) * 0.75;
  });
  const box = (part) => ({ ...part.getBoundingClientRect().toJSON(), text: part.textContent });
  const measures = { points, sheet: box(svg), texts: written("text").map(box) };
  host.remove();
  return measures;
}"""


def overlap(first, second):
    across = min(first["right"], second["right"]) - max(first["left"], second["left"])
    down = min(first["bottom"], second["bottom"]) - max(first["top"], second["top"])
    return across > 0 and down > 0


def assert_fit_for_print(page, path, width):
    """Check the file's width, and that its text has 7 to 9 pt, and is neither cut nor covered."""
    assert ElementTree.parse(path).getroot().get("width") == f"{width}mm"
    measures = page.evaluate(_MEASURE, path.read_text())
    sheet = measures["sheet"]
    texts = measures["texts"]
    assert sheet["width"] == pytest.approx(width * PIXELS_PER_MM, abs=0.1)
    assert 7 <= min(measures["points"]) <= max(measures["points"]) <= 9
    for box in texts:
        assert sheet["left"] <= box["left"] < box["right"] <= sheet["right"], box["text"]
        assert sheet["top"] <= box["top"] < box["bottom"] <= sheet["bottom"], box["text"]
        assert box["text"].count(" = ") < 2  # a label may be an equation, but a caption lists many
    pairs = combinations(texts, 2)
    assert [(one["text"], other["text"]) for one, other in pairs if overlap(one, other)] == []
