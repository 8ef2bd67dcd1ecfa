"""Hovering names a category or a blank cell, and never spells out the solver's noise."""

import re

from playwright.sync_api import expect

from tests.chromium import go, pixel


def hover(page, chart, x, y):
    page.mouse.move(0, 0)
    page.mouse.move(*pixel(page, chart, x, y))
    return page.locator(f"#{chart} .hoverlayer")


def test_a_cell_is_put_in_words_or_a_sensible_number(visit):
    page = visit()
    for query, point, ending in [
        ("", (0.2, 0.9), r"Total bees: 33,\d\d\d"),
        ("", (0.98, 0.3), "Total bees: 0"),
        ("layer=error", (0.5, 0.5), "simulated: under 0.001"),
        ("layer=regions", (0.6, 0.3), r"Region: Bthrives, limited by the\s*queen's eggs"),
        ("tab=seasons", (0.5, 0.7), "Fate: swarms"),
        ("tab=seasons", (0.98, 0.3), "Fate: dies"),
        ("tab=seasons&outcome=low", (0.98, 0.3), "low: dies"),
    ]:
        go(page, f"?{query}")
        expect(hover(page, "map", *point)).to_have_text(re.compile(f"{ending}$"))


def test_a_hive_that_has_died_has_no_bees(visit):
    page = visit("?eps_q=0.9&eps_w=0.1&whole=1&t_end=2000")
    expect(hover(page, "timeseries", 1995, 10)).to_have_text("2,000Workers : 0Drones : 0Total : 0")
