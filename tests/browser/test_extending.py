"""The model and the callbacks that tests/toy.py adds work on the real page."""

import re
import sys

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import full_grid
from tests.chromium import go, settle, thumb
from tests.live import Server

COMMAND = [
    sys.executable,
    "-m",
    "gunicorn",
    "--config",
    "python:app.gunicorn_conf",
    "tests.toy:server()",
]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_an_added_model_and_ordinary_callbacks(visit, lasting, tmp_path, method):
    server = lasting(Server(tmp_path, COMMAND, BEEHIVE_START_METHOD=method))
    page = visit(at=server.url, reduced_motion="reduce")
    expect(thumb(page, "boxes")).to_be_hidden()
    full_grid(page, 10_000, n=201)
    page.get_by_role("button", name="Apiary").click()
    thumb(page, "boxes").press("ArrowRight")
    expect(page.locator("#verdict")).to_have_text("3 boxes")
    expect(page).to_have_url(re.compile(r"\?boxes=3&tab=apiary$"))
    settle(page)
    full_grid(page, 30_000, n=201)
    page.click("#reset")
    expect(page.locator("#verdict")).to_have_text("2 boxes")

    page.click("#go")
    expect(page.locator("#quick")).to_have_text("go")
    expect(page.locator("#slow b")).to_have_text("GO", timeout=60_000)

    go(page, "?lesson=boxes")
    page.get_by_role("link", name="Twice as many").click()
    expect(page.locator("#answer")).to_contain_text("Right.")
    expect(page.locator("#verdict")).to_have_text("4 boxes")
    page.get_by_role("link", name="Next", exact=True).click()
    settle(page)  # the new step takes the focus once it is drawn
    expect(page.locator("#goal")).to_contain_text("○ Bees in all boxes")
    thumb(page, "boxes").press("End")
    expect(page.locator("#goal")).to_contain_text("✓ Bees in all boxes")
    assert "Traceback" not in server.log
