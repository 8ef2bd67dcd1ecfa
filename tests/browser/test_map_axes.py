"""The titles of the map's axes are menus, and all that the square does works on other axes."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from beehive_core import Params, scan
from tests.browser.dashboard import (
    assert_accessible,
    assert_marker_at,
    export,
    final_total,
    requests_to,
    value,
)
from tests.chromium import (
    click_at,
    go,
    grabbed,
    held_requests,
    pixel,
    plotted,
    settle,
    wait_for_address,
)


def choose_axis(page, key, label):
    page.click(f"#axis-{key} summary")
    page.locator(f"#axis-{key}").get_by_role("button", name=label, exact=True).click()


def titles(page):
    settle(page)
    return [page.inner_text(f"#axis-{key} summary").strip() for key in "xy"]


def drag_marker(page, x, y):
    page.hover("#marker")
    page.mouse.down()
    page.mouse.move(*pixel(page, "map", x, y), steps=6)
    page.mouse.up()
    settle(page)


def test_the_menus_choose_the_axes_and_the_link_keeps_them(visit):
    page = visit()
    choose_axis(page, "x", "Carrying capacity")
    choose_axis(page, "y", "Lifespan")
    assert titles(page) == ["Carrying capacity k", "Lifespan λ"]
    wait_for_address(page)
    assert page.url.endswith("?x=k&y=lambda")
    corner = scan(Params(k=1e5, lambda_w=365, lambda_d=365)).total
    assert plotted(page, "map", "plot._fullData[0].z[100][100]") == pytest.approx(corner)
    assert plotted(page, "map", "plot._fullLayout.xaxis.type") == "log"
    assert_marker_at(page, 10_000, 45)
    expect(page.locator("#map-legend")).not_to_contain_text("best hive")
    page.click("#axis-y summary")
    assert_accessible(page)


def test_the_other_axis_makes_way(visit):
    page = visit("?x=k")
    choose_axis(page, "y", "Carrying capacity")
    assert titles(page) == ["Worker altruism εw", "Carrying capacity k"]
    go(page, "?x=lambda_w&y=lambda_d")
    choose_axis(page, "x", "Lifespan")
    assert titles(page) == ["Lifespan λ", "Worker altruism εw"]


def test_the_marker_moves_the_axes_parameters_and_needs_no_new_map(visit):
    page = visit("?x=k&y=lambda")
    maps = len(requests_to(page, "map"))
    drag_marker(page, 3000, 200)
    assert [value(page, name) for name in ("k", "lambda_w", "lambda_d")] == [3000, 200, 200]
    assert_marker_at(page, 3000, 200)

    click_at(page, "map", 10**4.5, 365**0.5)
    assert [value(page, "k"), value(page, "lambda_d")] == [31622.8, 19.105]
    cell = plotted(page, "map", "plot._fullData[0].z[50][75]")
    assert final_total(page) == pytest.approx(cell, rel=2e-4)

    page.press("#marker", "Shift+ArrowLeft")
    page.press("#marker", "ArrowUp")
    settle(page)
    assert [value(page, "k"), value(page, "lambda_w")] == [20_000, 20]
    drag_marker(page, 20_000, 2)  # below the slider's end
    assert value(page, "lambda_w") == 2
    assert len(requests_to(page, "map")) == maps


def test_a_chosen_scale_stays_with_its_parameter_and_reaches_the_data(visit):
    def exported_lifespans():
        return np.load(export(page, "grid-npz")[1])["lambda_w"][[0, 50]].tolist()

    page = visit("?x=k&y=lambda")
    assert exported_lifespans() == pytest.approx([1, 365**0.5])
    choose_axis(page, "y", "Use a linear scale")
    settle(page)
    assert exported_lifespans() == [5, 185]
    choose_axis(page, "x", "Lifespan")
    wait_for_address(page)
    assert page.url.endswith("?x=lambda&y=k&x_scale=linear")
    assert plotted(page, "map", "plot._fullLayout.xaxis.type") == "linear"


def test_an_altruism_off_the_axes_is_a_constant_and_the_sketch_lies_on_the_cells(visit):
    page = visit("?x=u_q&y=k")
    before = plotted(page, "map", "plot._fullData[0].zmax")
    with grabbed(page, "eps_w") as move_to:
        move_to(0.2, steps=8)
        page.wait_for_function("() => document.querySelector('#map canvas').style.width")
    settle(page)
    assert plotted(page, "map", "plot._fullData[0].zmax") < before
    # The sketch is hidden by now, but keeps its place. Half a cell lies beyond each end.
    left, right = pixel(page, "map", 0.1, 1000)[0], pixel(page, "map", 10, 1000)[0]
    width = page.evaluate("parseFloat(document.querySelector('#map canvas').style.width)")
    cells = page.evaluate("document.querySelector('#map canvas').width")
    assert width == pytest.approx((right - left) * cells / (cells - 1), abs=0.5)


def test_moving_one_lifespan_on_the_map_unlinks_them(visit):
    page = visit("?x=lambda_d")
    drag_marker(page, 200, 0.5)
    assert [value(page, "lambda_w"), value(page, "lambda_d")] == [45, 200]
    expect(page.locator("#field-lambda_d")).to_be_visible()


def test_an_arrow_key_changes_only_its_own_axis(visit):
    page = visit("?x=k&y=lambda&lambda_d=112")
    page.press("#marker", "ArrowRight")
    settle(page)
    assert [value(page, name) for name in ("k", "lambda_w", "lambda_d")] == [10_500, 45, 112]


def test_on_a_phone_every_choice_can_be_reached(visit):
    page = visit("?tab=seasons", size=(390, 660), has_touch=True, is_mobile=True)
    for key, label in ("x", "Years"), ("y", "Queen's life"), ("x", "Queen altruism"):
        choose_axis(page, key, label)
        assert titles(page)["xy".index(key)].startswith(label)
    page.click("#axis-y summary")
    popup, frame = (page.locator(part).bounding_box() for part in ("#axis-y .popup", "#map-frame"))
    assert frame["y"] <= popup["y"] < popup["y"] + popup["height"] <= frame["y"] + frame["height"]


def test_pins_wait_for_the_map_of_their_axes(visit):
    page = visit("?pin=eps_q:0.3;k:2000")
    pin = page.locator("#map .overlay text")
    with held_requests(page, "**/map?*"):
        choose_axis(page, "x", "Carrying capacity")
        expect(pin).to_have_count(0)
    settle(page)
    box = pin.bounding_box()
    assert pin.text_content() == "1"
    assert box["x"] + box["width"] / 2 == pytest.approx(pixel(page, "map", 2000, 0.5)[0], abs=1.5)


def test_a_full_grid_stays_while_the_hive_moves_on_it_and_is_exported(visit):
    page = visit("?x=k&y=u_q&k=100000&w0=300000")
    expect(page.locator("#map-legend")).to_contain_text("impossible: over 20 × k starting bees")
    page.select_option("#grid-size", "401")
    page.click("#compute-grid")
    expect(page.locator("#grid-status")).to_have_text("401 × 401 hives")
    settle(page)
    drag_marker(page, 50_000, 1)
    expect(page.locator("#grid-status")).to_have_text("401 × 401 hives")

    name, path = export(page, "grid-npz")
    assert name == "beehive-grid-401x401_x=k_y=u_q_eps_q=0.3_eps_w=0.5_w0=300000.npz"
    grid = np.load(path)
    np.testing.assert_array_equal(np.isnan(grid["total"][0]), 20 * grid["k"] < 300_005)

    name, path = export(page, "script-py")
    assert name.endswith(".py")
    assert re.search(r"n = 401 .*\n.*np.geomspace\(1000, 100000, n\)", path.read_text("utf-8"))


def test_a_click_on_an_impossible_hive_is_taken_back_with_the_reason(visit):
    page = visit("?x=w0&k=100", errors_expected=True)
    click_at(page, "map", 4000, 0.5)
    expect(page.locator("#notice")).to_contain_text("must be at most 20 k = 2000")
    assert value(page, "w0") == 30


def test_each_tab_offers_its_own_parameters(visit):
    page = visit("?tab=seasons")
    expect(page.locator("#axis-x button")).not_to_contain_text(["Time span"])
    choose_axis(page, "x", "Years")
    assert titles(page) == ["Years", "Worker altruism εw"]
    expect(page.locator("#grid-status")).to_have_text("20 × 101 preview")
    page.press("#marker", "ArrowRight")
    settle(page)
    assert value(page, "years") == 6

    page.get_by_role("button", name="Explore", exact=True).click()
    assert titles(page) == ["Queen altruism εq", "Worker altruism εw"]
    wait_for_address(page)
    assert page.url.endswith("?years=6")
    page.get_by_role("button", name="Evolution", exact=True).click()
    settle(page)
    expect(page.locator("#axis-x summary")).to_be_hidden()
    expect(page.locator("#map .g-xtitle text")).to_be_visible()
    page.get_by_role("button", name="Seasons", exact=True).click()
    assert titles(page)[0] == "Years"


def test_a_lesson_step_keeps_plain_titles(visit):
    page = visit("?lesson=edge&step=1&guess=0")
    expect(page.locator("#map .g-xtitle text")).to_be_visible()
    expect(page.locator("#axis-x summary")).to_be_hidden()
