"""A page that cannot start says why, and one that is only slow says nothing."""

import re

import pytest
from playwright.sync_api import expect

from tests.chromium import held_requests, settle
from tests.node import run_node

BANNER = ".banner:visible"
# Reads a list of files, and prints what Safari 15.4 could not parse in them.
FIND_NEWER_SYNTAX = r"""
import { readFileSync } from "node:fs";
import { parse } from "acorn";

const found = [];
for (const path of JSON.parse(process.argv[1])) {
  const onToken = ({ value }) => {
    if (/\(\?<[=!]/.test(value?.pattern ?? value)) {
      found.push(`${path} has a lookbehind`);
    }
  };
  parse(readFileSync(path, "utf8"), { ecmaVersion: 2021, onToken });
}
console.log(JSON.stringify(found));
"""


def add_to_script(page, name, code):
    """Let the page's script of this name end with more code."""

    def serve(route):
        response = route.fetch()
        # The tab's cache passes to the next test, which must not get the changed script.
        headers = response.headers | {"cache-control": "no-store"}
        route.fulfill(response=response, headers=headers, body=f"{response.text()}\n{code}")

    page.route(re.compile(name), serve)


@pytest.mark.parametrize(
    ("script", "code", "cause"),
    [
        ("sheet.mjs", "/(?<~a)/;", "Invalid regular expression"),
        ("share.mjs", "startShare = () => { throw new Error('No sharing'); };", "No sharing"),
        ("dash_html_components", "(", "SyntaxError"),
    ],
    ids=["a module cannot be parsed", "a part throws", "a bundle cannot be parsed"],
)
def test_a_failed_script_is_reported(open_tab, server, script, code, cause):
    page = open_tab().page
    add_to_script(page, script, code)
    page.goto(server.url)
    expect(page.locator(BANNER)).to_contain_text(re.compile(f"not start. Reload it.*{cause}"))


def test_a_missing_module_is_reported(open_tab, server):
    page = open_tab().page
    page.route("**/sheet.mjs", lambda route: route.fulfill(status=404))
    page.route("**/healthz", lambda route: route.abort())  # this holds back the reload
    page.goto(server.url)
    expect(page.locator(BANNER)).to_contain_text(re.compile("did not load.*tell whoever runs"))


@pytest.mark.parametrize("link", ["bees/", "bees/index.html?eps_w=0.6"])
def test_a_forgotten_prefix_is_named(open_tab, server, link):
    def strip_prefix(route):
        if "/bees/" in route.request.url:
            route.fulfill(response=route.fetch(url=route.request.url.replace("/bees/", "/", 1)))
        else:
            route.fulfill(status=404)

    page = open_tab().page
    page.route("**/*", strip_prefix)
    page.goto(server.url + link)
    expect(page.locator(BANNER)).to_contain_text(re.compile("set BEEHIVE_URL_PREFIX=/bees/$"))


@pytest.mark.parametrize("has_javascript", [False, True], ids=["no JavaScript", "too old"])
def test_an_unsupported_browser_is_told_what_it_needs(open_tab, server, has_javascript):
    page = open_tab(java_script_enabled=has_javascript).page
    page.add_init_script("delete window.structuredClone")
    page.route("**/_dash-component-suites/**", lambda route: route.abort())  # to save time
    page.goto(server.url)
    expect(page.locator(BANNER)).to_contain_text("JavaScript, and at least Safari 15.4")
    expect(page.get_by_text("Loading...")).to_be_hidden()


def test_a_slow_download_and_an_extensions_error_raise_no_alarm(open_tab, server):
    page = open_tab(fake_clock=True).page
    with held_requests(page, "**/sheet.mjs"):
        page.goto(server.url, wait_until="commit")
        page.wait_for_selector("#charts", state="attached")
        page.evaluate("reportError(new Error('Not ours'))")
        page.clock.fast_forward("10:00")
        assert page.locator(BANNER).count() == 0
    settle(page)
    assert page.locator(".banner").count() == 1  # the one in the HTML
    assert page.locator(BANNER).count() == 0


# Returns the widths of a text in the page's font and in its fallback, upright and in italics.
# At a small size, a browser would round each letter to the screen's pixels.
TEXT_WIDTHS = """(text) => ["normal", "italic"].map((fontStyle) =>
  ["inherit", "Arial, Helvetica, Roboto, sans-serif"].map((fontFamily) => {
    const span = Object.assign(document.createElement("span"), { textContent: text });
    Object.assign(span.style, { fontStyle, fontFamily, fontSize: "100px", position: "absolute" });
    span.style.whiteSpace = "nowrap";
    document.body.append(span);
    const { width } = span.getBoundingClientRect();
    span.remove();
    return width;
  }))"""


def test_fonts_that_come_before_the_scripts_are_used(open_tab, server):
    page = open_tab().page
    with held_requests(page, "**/sheet.mjs"):
        page.goto(server.url, wait_until="commit")
        page.wait_for_function(
            "() => performance.getEntries().filter(({ name }) => /woff2$/.test(name)).length === 2"
        )
    settle(page)
    for own_width, fallback_width in page.evaluate(TEXT_WIDTHS, "αβγδελ"):
        assert own_width != fallback_width
    (own_width, fallback_width), _ = page.evaluate(TEXT_WIDTHS, page.inner_text("#verdict"))
    assert own_width == pytest.approx(fallback_width, rel=0.02)


def test_fonts_that_come_late_hold_nothing_up_and_move_nothing(open_tab, server):
    page = open_tab().page
    with held_requests(page, "**/*.woff2"):
        page.goto(server.url, wait_until="commit")
        settle(page)
        widths = page.evaluate(TEXT_WIDTHS, "Queen altruism ε")
    page.wait_for_load_state()
    page.evaluate("document.fonts.ready")
    settle(page)
    assert page.evaluate(TEXT_WIDTHS, "Queen altruism ε") == widths


def test_equations_show_in_words_until_they_are_typeset(open_tab, server):
    page = open_tab().page
    add_to_script(page, "async-mathjax", "(")
    page.goto(server.url + "?tab=model")
    equation = page.locator("#model [role=math]").first
    expect(equation).to_be_visible()
    shown = equation.evaluate("element => getComputedStyle(element, '::before').content")
    assert equation.get_attribute("aria-label") in shown


def test_safari_15_can_parse_the_libraries_and_inline_scripts(visit, tmp_path):
    """The lint sees to our own modules. The Model tab loads every bundle that any tab does."""
    page = visit("?tab=model", own_page=True)
    expect(page.locator("#model [role=math] svg").first).to_be_visible()
    inline_scripts = page.locator("script:not([src], [type='application/json'])")
    sources = {"inline.js": ";\n".join(inline_scripts.all_text_contents())}
    for request in page.requests:
        if request.url.endswith(".js"):
            sources[request.url.rpartition("/")[2]] = page.request.get(request.url).text()
    assert {"plotly.min.js", "async-graph.js", "async-mathjax.js"} <= sources.keys()
    for name, source in sources.items():
        (tmp_path / name).write_text(source)
    assert run_node(FIND_NEWER_SYNTAX, [str(tmp_path / name) for name in sources]) == []
