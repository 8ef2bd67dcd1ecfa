"""On every screen, an export saves what is on that screen or is not offered."""

from xml.etree import ElementTree

import numpy as np
import pandas as pd
from playwright.sync_api import expect

from tests.browser.dashboard import assert_accessible, export, export_coarse_grid
from tests.chromium import go, held_requests, outlast_timers, settle, type_in

SBML = {"hive-xml"}
MAP = {"map-svg", "map-png", "grid-csv", "grid-npz"}
UPPER = {"timeseries-svg", "timeseries-png", "timeseries-csv", "steps-csv"}
LOWER = {"lower-chart-svg", "lower-chart-png"}


def offered(page):
    """Return the files of the Export menu, as the ends of their buttons' ids."""
    page.click("#export summary")
    outlast_timers(page, 0)  # the menu hears a moment later that it is open
    ids = page.locator(".export-row button:visible").evaluate_all("all => all.map(one => one.id)")
    page.keyboard.press("Escape")
    return {name.removeprefix("export-") for name in ids}


def test_each_screen_offers_what_it_shows(visit):
    page = visit()
    whole_dashboard = SBML | MAP | UPPER | LOWER | {"script-py"}
    for link, expected in {
        "?tab=lessons": whole_dashboard,
        "?lesson=meet-the-bees": set(),
        "?lesson=energy": SBML | UPPER | LOWER,
        "?lesson=sterile&step=3&guess=0": SBML | MAP,
        "?tab=model": SBML,
        "?tab=explore": whole_dashboard,
    }.items():
        go(page, link)
        assert offered(page) == expected, link
    go(page, "?tab=evolution")
    assert {name for name in offered(page) if name.endswith("csv")} == {"path-csv"}
    go(page, "?tab=lessons")
    page.set_viewport_size({"width": 390, "height": 660})  # the list then has no charts beside it
    page.click("#header-menu")
    assert offered(page) == SBML


def test_the_paper_tab_saves_its_own_figures_and_hive(visit):
    page = visit("?eps_q=0.9&eps_w=0.1&k=500&x=k")
    page.get_by_role("button", name="Paper", exact=True).click()
    settle(page)
    expect(page.locator(".tile .js-plotly-plot .main-svg").last).to_be_visible()
    assert offered(page) == SBML | {"tile-svg", "tile-png"}
    assert export(page, "hive-xml")[0] == "beehive-hive_eps_q=0.3_eps_w=0.5.xml"
    assert export(page, "tile-svg")[0] == "beehive-timeseries_eps_q=0.3_eps_w=0.5.svg"

    page.click("#export summary")
    expect(page.locator("#export-tile option")).to_have_count(page.locator(".tile").count())
    page.select_option("#export-tile", label="3. The wedge")
    page.check("#export-width-85")
    page.keyboard.press("Escape")
    name, path = export(page, "tile-svg")
    assert name == "beehive-map-paper-101x101_85mm.svg"
    text = "".join(ElementTree.parse(path).getroot().itertext())
    assert "left unsolved" in text
    assert "k=10000" in text


def test_a_previews_data_takes_one_click_and_its_row_states_the_size(visit):
    page = visit("?k=22000")
    with held_requests(page, "**/_dash-update-component*"):
        page.click("#compute-grid")
        page.click("#cancel-grid")
    type_in(page, "k", "21000")  # the wish for a full grid was for other settings
    page.click("#export summary")
    expect(page.locator(".export-grid-size:visible")).to_contain_text("101 × 101 hives.")
    page.keyboard.press("Escape")
    assert export(page, "grid-csv")[0] == "beehive-grid-101x101_k=21000.csv"


def test_a_grids_data_offers_the_size_that_is_chosen(visit):
    page = visit("?k=23000")
    with held_requests(page, "**/_dash-update-component*"):
        page.click("#compute-grid")
        page.click("#cancel-grid")
    assert export_coarse_grid(page, "grid-csv")[0] == "beehive-grid-101x101_k=23000.csv"
    for size, coarse_size in (201, 101), (401, 201):
        page.select_option("#grid-size", str(size))
        page.click("#export summary")
        page.click("#export-grid-npz")
        expect(page.locator("#offer-preview")).to_contain_text(f"{coarse_size} × {coarse_size}")
        expect(page.locator("#offer-text")).to_contain_text(f"{size} × {size}")
        with page.expect_download() as download:
            page.click("#offer-full-grid")
        assert np.load(download.value.path())["total"].shape == (size, size)
    assert export(page, "grid-csv")[0] == "beehive-grid-401x401_k=23000.csv"


def test_under_seasons_the_page_says_what_a_file_holds_in_place_of_the_estimate(visit):
    page = visit("?tab=seasons&years=1")
    expect(page.locator("#grid-status")).to_have_text("201 × 201 estimate")
    page.click("#export summary")
    page.click("#export-fates-csv")
    expect(page.locator("#offer-text")).to_contain_text("201 × 201 cells are an estimate")
    expect(page.locator("#offer-preview")).to_have_text("Export 101 × 101 hives")
    assert_accessible(page)
    page.click("#offer-cancel")
    assert len(pd.read_csv(export_coarse_grid(page, "fates-csv")[1])) == 101**2
