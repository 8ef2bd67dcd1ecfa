"""The phase portrait in use: orbits that stay, labels on the plot, and the numbers beside it."""

from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from beehive_core import Params, equilibrium, optimum
from tests.browser.dashboard import assert_accessible, export, value
from tests.chromium import click_at, grabbed, pixel, plotted, settle, type_in, wait_for_address

ON_A_KINK = f"eps_q={optimum(Params()).eps_q}&eps_w=1"  # which has the longest words
_ORBITS = """plot._fullData.filter((trace) => trace.name === "orbit")
  .map(({ x, y }) => [x[0], y[0], x.at(-1), y.at(-1)])"""
_CUT_OFF = """(card) => [...card.querySelectorAll(".remarks span, .chart-aside")]
  .filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.textContent)"""


def orbits(page):
    """Return the start and the end of each kept orbit."""
    settle(page)
    return plotted(page, "lower-chart", _ORBITS)


def labels(page):
    return page.locator("#lower-chart .labels text").all_text_contents()


def test_orbits_stay_follow_the_sliders_and_are_cleared(visit):
    page = visit("?view=phase&large=lower-chart")
    for start in (10_000, 6000), (35_000, 1000):
        click_at(page, "lower-chart", *start)
        settle(page)
        assert (value(page, "w0"), value(page, "d0")) == pytest.approx(start, abs=60)  # a pixel
    kept = orbits(page)
    assert [orbit[:2] for orbit in kept[::2]] == [[30, 5], [value(page, "w0"), value(page, "d0")]]
    heads = (
        'plot._fullData.filter((trace) => trace.name === "direction of orbit" && trace.x.length)'
    )
    assert plotted(page, "lower-chart", f"{heads}.length") == 3

    type_in(page, "eps_w", "0.2")
    rest = equilibrium(Params(eps_w=0.2))
    for before, after in zip(kept, orbits(page), strict=True):
        assert after == pytest.approx([*before[:2], rest.workers, rest.drones], rel=1e-5)
    wait_for_address(page)
    assert len(orbits(visit("?" + urlsplit(page.url).query))) == 3


def test_clear_takes_the_hive_back_and_a_keyboard_can_add_orbits(visit):
    page = visit("?view=phase&w0=77")
    expect(page.locator("#clear-orbits")).to_be_disabled()
    for _ in range(2):
        page.locator("#add-orbit").press("Enter")
        settle(page)
    assert len(orbits(page)) == 3
    page.click("#clear-orbits")
    assert orbits(page) == []
    wait_for_address(page)
    assert parse_qs(urlsplit(page.url).query) == {"view": ["phase"], "w0": ["77"]}


def test_a_tap_starts_an_orbit_of_typed_equations(visit):
    page = visit(
        "?example=predators&eq_view=phase&large=lower-chart", size=(390, 660), has_touch=True
    )
    page.touchscreen.tap(*pixel(page, "lower-chart", 300, 200))
    expect(page.locator("#clear-orbits")).to_be_enabled()
    ((prey, predators, _, _),) = orbits(page)
    assert (prey, predators) == pytest.approx((300, 200), abs=5)
    assert "unstable spiral" in labels(page)


def test_the_labels_and_numbers_show_at_rest_in_a_drag_and_in_an_export(visit):
    page = visit("?view=phase")
    expected = {"workers steady", "drones steady", "crowding begins", "drones run short"}
    assert set(labels(page)) == expected | {"stable node", "empty hive: saddle"}
    expect(page.locator(".remarks")).to_contain_text("halves every 1.2 steps")
    page.click("#show-jacobian")
    aside = page.locator("#lower-chart-aside")
    expect(aside).to_contain_text("Eigenvalues −0.57 and −2.37")
    assert aside.bounding_box()["x"] > pixel(page, "lower-chart", 40_000, 0)[0]
    assert_accessible(page)
    exported = export(page, "lower-chart-svg")[1].read_text()
    for text in "Returns to rest directly.", "−0.57 and −2.37", "equilibrium: stable node":
        assert text in exported
    with grabbed(page, "eps_w") as move_to:
        move_to(0, steps=5)
        expect(page.locator("#lower-chart .labels")).to_contain_text("empty hive: stable node")
        expect(page.locator(".remarks")).to_contain_text("The hive dies out")


@pytest.mark.parametrize(("size", "present"), [((390, 660), 0), ((1280, 720), 1), ((1366, 768), 0)])
def test_no_words_are_cut_off(visit, size, present):
    page = visit(f"?view=phase&jacobian=1&{ON_A_KINK}&present={present}", size=size)
    expect(page.locator("#lower-chart-aside")).to_contain_text("no single Jacobian")
    assert page.locator("#lower-chart-card").evaluate(_CUT_OFF) == []


def test_on_a_phone_enlarging_gives_the_plot_more_room_and_leaves_a_slider(visit):
    page = visit("?view=phase", size=(390, 660), has_touch=True, is_mobile=True)
    frame = page.locator("#lower-chart-frame")
    usual_height = frame.bounding_box()["height"]
    page.tap("#enlarge-lower-chart")
    settle(page)
    assert frame.bounding_box()["height"] > 1.15 * usual_height
    expect(page.locator("#slider-eps_q")).to_be_in_viewport(ratio=1)
