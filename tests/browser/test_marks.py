"""No mark on a chart hides another: pins, the regions' letters, the ring and the star."""

import math
import re
from itertools import combinations

from playwright.sync_api import expect

from tests.chromium import go, pixel, plotted

RING_DIAMETER = 24
# Four pins that lie together on the map, and whose lines end at nearly the same number of bees.
CLOSE_PINS = "&".join(f"pin=eps_q:0.3;eps_w:{eps_w}" for eps_w in (0.5, 0.501, 0.502, 0.503))

_DISCS = """(texts) => texts.map((text) => {
  const { x, y, width, height } = text.previousElementSibling.getBoundingClientRect();
  return [text.textContent, { centre: [x + width / 2, y + height / 2], radius: width / 2 }];
})"""


def discs(page, chart):
    """Return the disc of each label on a chart, by its text."""
    return dict(page.locator(f"#{chart} :is(.labels, .overlay) text").evaluate_all(_DISCS))


def touching(found):
    return [
        (first, second)
        for first, second in combinations(found, 2)
        if math.dist(found[first]["centre"], found[second]["centre"])
        < found[first]["radius"] + found[second]["radius"]
    ]


def test_close_pins_can_all_be_read_on_a_phone(visit):
    page = visit(size=(390, 660))
    for link in "?", "?log=1&", "?eps_q=0.9&eps_w=0.1&":
        go(page, link + CLOSE_PINS)
        for chart in "map", "timeseries":
            found = discs(page, chart)
            assert set("1234") <= set(found), (link, chart)
            assert touching(found) == [], (link, chart)


def test_a_regions_letter_moves_out_from_under_the_ring(visit):
    page = visit()
    to_data = "[plot._fullLayout.xaxis.p2d({}), plot._fullLayout.yaxis.p2d({})]"
    left, top = pixel(page, "map", *plotted(page, "map", to_data.format(0, 0)))
    for letter, disc in discs(page, "map").items():
        x, y = disc["centre"]
        eps_q, eps_w = plotted(page, "map", to_data.format(x - left + 6, y - top))
        go(page, f"?eps_q={eps_q}&eps_w={eps_w}")
        moved = discs(page, "map")[letter]
        distance = math.dist(moved["centre"], pixel(page, "map", eps_q, eps_w))
        assert distance >= moved["radius"] + RING_DIAMETER / 2, letter


def test_the_star_shows_where_evolution_rests_on_it(visit):
    page = visit("?tab=evolution&policing=1")
    star = plotted(page, "map", "plot._fullData.find((trace) => trace.name === 'best hive')")
    centre = pixel(page, "map", star["x"][0], star["y"][0])
    marks_there = page.locator("#map :is(.overlay, .labels) path[transform]").evaluate_all(
        """(paths, [x, y]) => paths.filter((path) => {
          const box = path.getBoundingClientRect();
          return Math.hypot(box.x + box.width / 2 - x, box.y + box.height / 2 - y) < 4;
        }).map((path) => [path.getAttribute("fill"), path.getBoundingClientRect().width])""",
        centre,
    )
    *diamond, (top_fill, star_width) = marks_there
    assert diamond
    assert all(fill == "none" and width > star_width for fill, width in diamond)
    assert top_fill == star["marker"]["color"]


def test_the_papers_maps_have_the_letters_that_their_captions_use(visit):
    page = visit("?tab=paper")
    maps = page.locator(".tile:has(.hm)")
    expect(maps).to_have_count(page.locator(".tile").count() - 1)  # the first is a time series
    for tile in maps.all():
        letters = set(tile.locator(".textpoint").all_text_contents())
        assert letters
        assert set(re.findall(r"\b[A-G]\b", tile.locator("p").inner_text())) <= letters
        assert letters <= set(page.locator(".region-key b").all_text_contents())
