"""The Explore tab: sliders, typed numbers, zooms, clicks on charts, links and pins."""

import re

import pytest
from playwright.sync_api import expect

from app.models.paper.figures import MAP_LAYERS
from beehive_core import Params, __version__, equilibrium
from tests.browser.dashboard import assert_marker_at, choose, final_total, requests_to, value
from tests.browser.zooming import x_range, zoom
from tests.chromium import (
    DOUBLE_CLICK_MS,
    click_at,
    drag,
    grabbed,
    held_requests,
    network_latency,
    pixel,
    plotted,
    settle,
    stopped_clock,
    thumb,
    type_in,
    wait_for_address,
)
from tests.student import Student, body


def test_the_first_screen_fits_and_is_light(visit):
    page = visit(new_tab=True)
    expect(page.locator("#verdict")).to_contain_text("thrives at 31,096 bees")
    for part in "verdict", "slider-eps_q", "slider-eps_w", "map", "timeseries":
        expect(page.locator(f"#{part}")).to_be_in_viewport(ratio=1)
    assert not re.search(r"eps_|lambda_|\bu_[wqd]", page.inner_text("body"))
    assert (
        requests_to(page, "paper")
        == requests_to(page, "model")
        == requests_to(page, "lesson")
        == []
    )
    downloads = [request for request in page.requests if request.url.startswith("http")]
    assert 1e6 < sum(request.sizes()["responseBodySize"] for request in downloads) < 2.5e6
    scripts = [request.response() for request in downloads if request.resource_type == "script"]
    assert all("max-age=31536000" in script.headers["cache-control"] for script in scripts)


def test_the_load_benchmark_sends_what_the_page_sends(visit, server):
    page = visit(own_page=True)
    student = Student(server.port)
    sent = requests_to(page, "edit")[0].post_data_json
    assert sent.items() >= body("edit", sent["inputs"][0]["value"]).items()
    assert requests_to(page, "hive")[0].response().json() == student.live("hive")
    assert requests_to(page, "map")[0].response().json() == student.live("map", "n=101")


@pytest.mark.parametrize("latency", [0, 100])
def test_a_drag_ends_on_its_last_value_and_leaves_the_map_alone(visit, latency):
    page = visit(own_page=True)
    entries = page.evaluate("history.length")
    with network_latency(page, latency):
        with grabbed(page, "eps_w") as move_to:
            for share in 0.3, 0.1:
                with page.expect_response("**/hive?*"):  # before the thumb is let go
                    move_to(share, steps=6)
            move_to(0.8, steps=12)
        settle(page)
    eps_w = value(page, "eps_w")
    assert eps_w == pytest.approx(0.8, abs=0.03)
    assert final_total(page) == pytest.approx(equilibrium(Params(eps_w=eps_w)).total)
    assert_marker_at(page, 0.3, eps_w)
    assert len(requests_to(page, "hive")) > 3
    assert len(requests_to(page, "map")) == 1
    expect(page).to_have_url(re.compile(rf"\?eps_w={eps_w}$"))
    assert page.evaluate("history.length") == entries


def test_a_zoom_survives_the_sliders(visit):
    page = visit()
    zoom(page, "timeseries", (20, 5e3), (50, 3e4))
    zoom(page, "map", (0.1, 0.2), (0.6, 0.7))
    times = x_range(page, "timeseries")
    altruisms = x_range(page, "map")
    assert times == pytest.approx([20, 50], abs=1)
    drag(page, "eps_w", 0.25)
    type_in(page, "u_q", "2")
    assert x_range(page, "timeseries") == times
    assert x_range(page, "map") == altruisms
    assert_marker_at(page, 0.3, value(page, "eps_w"))


@pytest.mark.parametrize(
    "undo",
    [
        lambda page: page.mouse.dblclick(*pixel(page, "map", 0.4, 0.4)),
        lambda page: page.get_by_role("button", name="Reset zoom").press("Enter"),
        lambda page: page.click("#reset"),
    ],
    ids=["double click", "keyboard", "reset"],
)
def test_undoing_a_zoom_picks_no_hive(visit, undo):
    page = visit(fake_clock=True)
    zoom(page, "map", (0.1, 0.2), (0.6, 0.7))
    assert x_range(page, "map")[1] < 1
    with stopped_clock(page):  # or a busy machine would pull the two clicks apart
        page.clock.run_for(DOUBLE_CLICK_MS)  # the zoom's click is no part of a double one
        undo(page)
        page.clock.run_for(600)  # by then a single click would have picked a hive
    settle(page)
    assert x_range(page, "map")[1] >= 1
    assert (value(page, "eps_q"), value(page, "eps_w")) == (0.3, 0.5)
    assert_marker_at(page, 0.3, 0.5)


def test_a_slider_outranks_text_that_is_still_on_its_way(visit):
    page = visit()
    with held_requests(page, "**/_dash-update*"), page.expect_request("**/_dash-update*"):
        page.fill("#field-eps_q", "0.9")
        thumb(page, "eps_q").press("Home")
    settle(page)
    assert value(page, "eps_q") == 0
    expect(page.locator("#verdict")).to_contain_text("dies out")


def test_typing_keeps_exact_values_and_survives_bad_ones(visit):
    page = visit()
    type_in(page, "eps_q", "12,345 %")
    type_in(page, "k", "1.250.000")
    p = Params(eps_q=0.12345, k=1.25e6)
    assert final_total(page) == pytest.approx(equilibrium(p).total)
    assert plotted(page, "map", "plot._fullData[0].zmax") > 4e6
    type_in(page, "k", "<b>lots</b>")
    expect(page.locator("#notice")).to_contain_text("from 100 to 10000000, not '<b>lots</b>'")
    assert (value(page, "eps_q"), value(page, "k")) == (p.eps_q, p.k)
    page.fill("#field-k", "2e4")
    page.click("#pin")  # leaving the field commits it, in time for the click
    expect(page).to_have_url(re.compile("pin=eps_q:0.12345.*k:20000"))
    expect(page.locator("#notice")).to_be_empty()


def test_a_slider_cannot_overcrowd_the_start(visit):
    page = visit("?w0=150000", errors_expected=True)  # the server's refusal
    thumb(page, "k").press("Home")
    expect(page.locator("#notice")).to_contain_text("at most 20 k")
    expect(thumb(page, "k")).to_have_attribute("aria-valuetext", "10000")
    assert value(page, "k") == 10_000


def test_lifespans_move_together_until_separated_and_reset_restores_all(visit):
    page = visit()
    page.click("#more-settings")
    type_in(page, "lambda_d", "60")
    thumb(page, "lambda_w").press("ArrowRight")
    expect(page.locator("#field-lambda_d")).to_have_value("65")
    page.get_by_role("button", name="Same lifespan").click()
    type_in(page, "lambda_w", "30")
    assert (value(page, "lambda_w"), value(page, "lambda_d")) == (30, 65)
    page.click("#reset")
    expect(page).to_have_url(re.compile("/$"))
    expect(thumb(page, "lambda_d")).to_have_attribute("aria-valuetext", "45")


def test_a_link_with_a_bad_value_keeps_the_rest(visit):
    page = visit("?EPS_Q=0,13&eps_w=100%25&k=-4&layer=ratio&fbclid=x")
    expect(page.locator("#verdict")).to_contain_text("34,479")
    expect(page.locator("#notice")).to_contain_text("not '-4'")
    assert value(page, "k") == 10_000
    assert plotted(page, "map", "plot.data[0].name") == "Drones per worker"
    assert_marker_at(page, 0.13, 1)


@pytest.mark.parametrize(("layer", "eps_q"), [("total", 0.25), ("ratio", 0.99)])
def test_a_click_picks_a_hive_even_on_a_line_or_a_blank(visit, layer, eps_q):
    page = visit(f"?layer={layer}")
    click_at(page, "map", eps_q, 0.8)
    assert (value(page, "eps_q"), value(page, "eps_w")) == (eps_q, 0.8)
    assert_marker_at(page, eps_q, 0.8)


def test_every_layer_and_view_is_drawn(visit):
    page = visit()
    choose(page, "map", "Show the published boundary")
    for layer in MAP_LAYERS.values():
        choose(page, "map", layer.label)
        assert plotted(page, "map", "plot.data[0].name") == layer.label
        expect(page.locator("#map-legend")).to_contain_text("as published")
    choose(page, "lower-chart", "One setting at a time")
    choose(page, "timeseries", "Logarithmic scale")
    assert {"A", "B", "F"} <= set(plotted(page, "lower-chart", "plot.data.map(t => t.name)"))
    assert plotted(page, "timeseries", "plot._fullLayout.yaxis.type") == "log"
    page.click(".chart-menu summary")
    page.locator(".chart-menu").get_by_role("button", name="Queen egg cost").click()
    expect(page.locator("#lower-chart .graph")).to_contain_text("Queen egg cost")
    expect(page.locator("#version")).to_contain_text(__version__)


def test_pins_travel_in_the_link_and_can_be_removed(visit):
    page = visit()
    for name in "Selfish queen", "On the edge", "Too few drones", "The best hive", "paper's":
        page.click("#presets summary")
        page.locator("#presets").get_by_role("button", name=name).click()
        page.click("#pin")
    expect(page.locator("#notice")).to_contain_text("Remove one first")
    wait_for_address(page)
    expect(page).to_have_url(re.compile(r"\?(pin=[^&]+&?){4}$"))
    again = visit("?" + page.url.split("?")[1])
    expect(again.locator("#pins")).to_contain_text("34,493")
    expect(again.locator("#pins")).not_to_contain_text("Carrying capacity")
    for left in 3, 2, 1, 0:
        again.get_by_role("button", name=f"Remove pin {4 - left}").click()
        settle(again)
        pinned = plotted(again, "timeseries", "plot.data.filter(t => /Pin/.test(t.name)).length")
        assert pinned == left
        assert again.locator("#map .overlay text").count() == left
    expect(again.locator("#pins")).to_be_hidden()
