"""Whatever goes wrong between the page and its server, the page says so and catches up.

tests/scripts/net/ has each kind of failed request, and the rules for retrying it.
"""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import export, final_total
from tests.chromium import go, settle, thumb, type_in, wait_for_address
from tests.live import ROOT, Server

# Wraps each text in an element of its own, as a browser's translation does.
TRANSLATE = """() => {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter((t) => !t.parentNode.closest("svg, script, option"))) {
    text.replaceWith(Object.assign(document.createElement("font"), { textContent: text.data }));
  }
}"""


def answer_as_a_proxy(status):
    return lambda route: route.fulfill(status=status, body="<html><h1>Not ours</h1></html>")


def drop(route):
    route.abort()


def test_a_proxys_refusal_is_retried(visit):
    page = visit(errors_expected=True)
    page.route("**/*", answer_as_a_proxy(404))
    thumb(page, "eps_w").press("Home")
    expect(page.locator("#offline")).to_contain_text("out of date. Retrying")
    expect(page.locator("#notice")).to_be_empty()
    page.unroute("**/*")
    expect(page.locator("#verdict")).to_contain_text("dies out")
    expect(page.locator("#offline")).to_be_empty()


@pytest.mark.parametrize(
    ("route", "act", "part", "words"),
    [
        ("**/map?*", lambda page: thumb(page, "k").press("End"), "#map", "300,000"),
        ("**/_dash-update*", lambda page: page.click("#pin"), "#pins", "Pin 1"),
        ("**/_dash-update*", lambda page: page.click("text=Lessons"), "#lesson", "Predict"),
    ],
    ids=["map", "edit", "lesson"],
)
def test_one_route_fails_while_the_server_seems_healthy(visit, route, act, part, words):
    page = visit(errors_expected=True)
    page.route(route, answer_as_a_proxy(500))
    act(page)
    expect(page.locator("#offline")).to_contain_text("Retrying")
    page.unroute(route)
    expect(page.locator(part)).to_contain_text(words)
    expect(page.locator("#offline")).to_be_empty()


@pytest.mark.parametrize(
    "file", ["plotly.min.js", "sketch.mjs", "base.css", "dash_renderer", "_dash-layout"]
)
def test_a_dropped_download_is_made_good(open_tab, server, file):
    page = open_tab(fake_clock=True).page
    dropped = []
    page.route(re.compile(file), lambda route: dropped.append(route.abort()), times=1)
    page.goto(server.url + "?eps_q=0.13&eps_w=1")
    if file == "_dash-layout":  # its loss raises no event, so the page waits before it reloads
        page.clock.fast_forward(15_000)
    expect(page.locator("#map .hm")).to_be_visible()
    settle(page)
    assert len(dropped) == 1
    assert round(final_total(page)) == 34479
    assert page.evaluate("getComputedStyle(document.body).margin") == "0px"


def test_the_charts_show_while_plotly_is_missing(open_tab, server):
    page = open_tab().page
    page.route(re.compile("plotly.min.js"), drop)
    page.goto(server.url)
    expect(page.locator("#notice")).to_contain_text("Retrying")
    expect(page.locator("#map .sketch canvas")).to_be_visible()
    assert export(page, "map-svg")[1].stat().st_size > 3000
    assert "export" not in page.inner_text("#notice")


def test_plotlys_late_arrival_leaves_another_notice_alone(open_tab, server):
    page = open_tab().page
    page.route(re.compile("plotly.min.js"), drop, times=1)
    page.goto(server.url + "?k=oops")
    expect(page.locator("#map .hm")).to_be_visible()
    assert "oops" in page.inner_text("#notice")


def test_an_update_reaches_an_open_tab_whatever_the_files_times(visit, lasting, tmp_path):
    for folder in "app", "assets":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    module = tmp_path / "assets/scripts/drawing/cells.mjs"
    os.utime(module, (315532801, 315532801))  # as buildpacks leave it
    server = lasting(Server(tmp_path, cwd=tmp_path, PYTHONPATH=ROOT))
    page = visit("?eps_q=0.13", server.url, errors_expected=True)
    server.stop()
    thumb(page, "eps_w").press("End")
    page.fill("#field-k", "20 000")
    page.press("#field-k", "Enter")
    module.write_text(module.read_text() + "window.updated = true;")
    os.utime(module, (315532801, 315532801))
    server.start()
    expect(page.locator("#notice")).to_contain_text("The server was updated")
    expect(page.locator("#verdict")).to_contain_text("68,958")
    assert page.evaluate("window.updated")


def test_a_translated_page_keeps_up(visit):
    page = visit("?pin=eps_q:0.3;eps_w:0.5;k:500", own_page=True)
    page.evaluate(TRANSLATE)
    type_in(page, "eps_q", "0.2")
    rows = page.locator("#pins tbody tr")
    expect(rows.nth(0)).to_have_text("Queen altruism εq0.20.3")
    expect(rows.nth(1)).to_have_text("Carrying capacity k10000500")


def test_a_translated_lesson_keeps_up(visit):
    def texts(page):
        return [page.inner_text("#lesson"), page.inner_text("#summary")]

    page = visit("?lesson=edge&step=2", own_page=True, reduced_motion="reduce")
    translated = []
    for link in "Show me", "Next", "Show me", "Back", "All lessons":
        page.evaluate(TRANSLATE)
        page.get_by_role("link", name=link, exact=True).click()
        wait_for_address(page)
        expect(page).to_have_url(re.compile(r"\?"))
        translated.append((page.url, texts(page)))

    untranslated = visit(reduced_motion="reduce")
    for address, texts_when_translated in translated:
        go(untranslated, address)
        assert texts_when_translated == texts(untranslated)
