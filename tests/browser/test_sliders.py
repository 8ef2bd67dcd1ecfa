"""Sliders follow the hand exactly, and the charts keep up with them."""

import pytest
from playwright.sync_api import expect

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from beehive_core import Params
from beehive_core.params import SPECS
from tests.browser.dashboard import final_total, requested_map_sizes, value
from tests.chromium import (
    drag,
    grabbed,
    network_latency,
    settle,
    stopped_clock,
    thumb,
    thumb_centre,
    type_in,
)
from tests.released.frozen import load

# The middle of each text, and the box of each curve and marker. Plotly's lines of text are tspans.
_PLACES = """(layer) =>
  [...document.querySelectorAll(`${layer} :is(text, tspan.line, path, .lines)`)]
  .map((e) => [e.textContent.replaceAll("\\u200b", ""), e.getBoundingClientRect()])
  .filter(([, box]) => box.width + box.height)
  .map(([text, box]) => [text, box.left, box.top, text ? 0 : box.width, text ? 0 : box.height])"""


@pytest.mark.parametrize("offset", [-7, 0, 7])
def test_a_grabbed_thumb_does_not_jump(visit, offset):
    page = visit()
    x, y = thumb_centre(page, "lambda_w")
    page.mouse.move(x + offset, y)
    page.mouse.down()
    page.mouse.move(x + offset - 1, y)
    assert value(page, "lambda_w") == 45
    page.mouse.move(x + offset - 3, y)
    assert value(page, "lambda_w") == 44


def test_the_mouse_reaches_every_default_and_round_values(visit):
    page = visit()
    page.click("#more-settings")
    wanted = {"lambda_w": {30}, "eps_w": {0.13, 0.25}, "k": {20_000}, "u_d": {1, 2}}
    for name, spec in SPECS.items():
        thumb(page, name).scroll_into_view_if_needed()
        box = thumb(page, name).bounding_box()
        page.mouse.move(box["x"], box["y"] + 10)
        page.mouse.down()
        seen = page.evaluate(
            """([name, { x, width }]) => Array.from({ length: width }, (_, i) => {
              const move = new PointerEvent("pointermove", { clientX: Math.round(x) + i });
              document.getElementById(`slider-${name}`).dispatchEvent(move);
              return Number(document.getElementById(`field-${name}`).value);
            })""",
            [name, box],
        )
        page.mouse.up()
        assert {getattr(Params(), name), *wanted.get(name, ())} <= set(seen) <= set(spec.stops)
        assert (seen[0], seen[-1]) == (spec.stops[0], spec.stops[-1])


@pytest.mark.parametrize(
    "query",
    ["?view=phase&pin=k:5000", "?view=slices&log=1&layer=ratio", "?tab=evolution&why=policing"],
)
def test_the_sketch_matches_what_plotly_then_draws(visit, query):
    def sharpen(route):
        route.continue_(url=route.request.url.replace(f"&n={ROUGH_SIZE}", f"&n={PREVIEW_SIZE}"))

    page = visit(query, fake_clock=True)
    page.click("#more-settings")  # Evolution keeps the costs there
    # A busy machine gets a rough map first, whose colour bar is not the final one.
    page.route(lambda url: url.endswith(f"&n={ROUGH_SIZE}"), sharpen)
    with stopped_clock(page):  # so that the slider never rests
        thumb(page, "u_q").press("ArrowRight")
        expect(page.locator(".sketched")).to_have_count(3)
        sketched = page.evaluate(_PLACES, ".sketch > :last-child")
        sketched += [place for place in page.evaluate(_PLACES, ".sketch") if place[0]]
    settle(page)
    expect(page.locator(".sketched")).to_have_count(0)
    drawn = page.evaluate(_PLACES, ".graph")
    unmatched = [
        (text, *box)
        for text, *box in sketched
        if text != "per worker"  # Plotly keeps both lines in one text
        and max(box[2:]) < 600  # it trims the curves that leave the chart
        and not any(text in words and box == pytest.approx(at, abs=1.1) for words, *at in drawn)
    ]
    assert unmatched == []
    assert len(sketched) > 60


def test_plotly_draws_once_a_drag_rests_and_not_at_every_step(visit):
    page = visit(own_page=True, fake_clock=True)
    page.evaluate(
        """() => { window.drawn = 0;
          const plot = document.querySelector("#timeseries .js-plotly-plot");
          plot.on("plotly_afterplot", () => drawn++); }"""
    )
    before = final_total(page)
    # On a busy machine, real time would let the slider rest between two steps.
    with stopped_clock(page), grabbed(page, "eps_w") as move_to:
        for step in range(1, 41):
            move_to(0.5 - step / 100)
            page.clock.run_for(30)
    settle(page)
    assert final_total(page) < before
    assert 1 <= page.evaluate("drawn") < 10


def test_a_slow_map_is_rough_during_a_drag_and_sharpens_at_rest(visit):
    page = visit(own_page=True)
    with network_latency(page, 300):
        type_in(page, "k", "9876")  # from this map, the page learns that maps are slow
        page.requests.clear()
        drag(page, "k", 0.2)
        settle(page)
    sizes = requested_map_sizes(page)
    assert (sizes[0], sizes[-1]) == (41, 101)
    expect(page.locator("#grid-status")).to_have_text("101 × 101 preview")


@pytest.mark.parametrize("tab", ["explore", "evolution", "model"])
def test_every_released_parameter_has_its_ids_whichever_tab_is_open(visit, tab):
    page = visit(f"?tab={tab}")
    names = [name for fields in load("tables.json").values() for name in fields]
    selectors = [f"#slider-{name} [role=slider], input#field-{name}" for name in names]
    counts = page.evaluate(
        "(selectors) => selectors.map((each) => document.querySelectorAll(each).length)", selectors
    )
    assert dict(zip(names, counts, strict=True)) == dict.fromkeys(names, 2)
