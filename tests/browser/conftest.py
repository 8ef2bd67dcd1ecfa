"""The browser, and the fixtures through which tests open the page in it."""

from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from tests.browser.tabs import Tab, TabPool
from tests.chromium import chromium, settle
from tests.live import TIMEOUT

CLASSROOM = "beehive.test"  # a plain-HTTP name that Chromium maps to 127.0.0.1
LAPTOP = (1366, 768)

pytest.register_assert_rewrite("tests.browser.dashboard")
expect.set_options(timeout=TIMEOUT * 1000)


@pytest.fixture(scope="session")
def browser():
    with chromium(f"--host-resolver-rules=MAP {CLASSROOM} 127.0.0.1") as launched:
        yield launched


@pytest.fixture(scope="session")
def tab_pool(browser):
    return TabPool(browser)


@pytest.fixture
def lasting():
    """Enters contexts that outlast the test's pages, which would complain of a stopped server."""
    with ExitStack() as stack:
        yield stack.enter_context


@pytest.fixture
def open_tab(browser, tab_pool, lasting):
    """Gives a function that returns a blank Tab, which is the test's until it ends.

    With `fake_clock`, `page.clock` controls the page's time. With `new_tab`, nothing is cached.
    Further keywords are for Playwright's `new_context`, and also need a new tab.
    """
    with ExitStack() as stack:

        def open_tab(
            *,
            size=LAPTOP,
            color_scheme="light",
            reduced_motion="no-preference",
            forced_colors="none",
            fake_clock=False,
            new_tab=False,
            **context_options,
        ):
            width, height = size
            viewport = {"width": width, "height": height}
            if new_tab or context_options:
                tab = Tab(browser, fake_clock, viewport=viewport, **context_options)
                stack.callback(tab.close)
            else:
                tab = tab_pool.take(fake_clock)
                stack.callback(tab_pool.give_back, tab)
                tab.page.set_viewport_size(viewport)
            tab.page.emulate_media(
                media="null",  # screen, but print while printing
                color_scheme=color_scheme,
                reduced_motion=reduced_motion,
                forced_colors=forced_colors,
            )
            return tab

        yield open_tab


@pytest.fixture
def faults():
    """A list of what went wrong in the test's pages, which must be empty once they have closed."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def visit(server, faults, open_tab):
    """Gives a function that loads a link from the server `at`, and returns the settled page.

    `page.requests` lists what the page has asked for. A script error or a request to another
    origin fails the test, as does an error in the console unless `errors_expected` is true.
    Further keywords are for `open_tab`.
    """

    def visit(query="", at=server.url, *, errors_expected=False, **tab_options):
        tab = open_tab(**tab_options)
        page = tab.page
        page.requests = []

        def on_request(request):
            page.requests.append(request)
            if not request.url.startswith((at, "data:", "blob:")):
                faults.append(request.url)

        def on_console(message):
            if message.type == "error" and not errors_expected:
                faults.append(message.text)

        tab.listen("request", on_request)
        tab.listen("console", on_console)
        tab.listen("pageerror", lambda error: faults.append(error.stack))
        page.goto(at + query)
        settle(page)
        return page

    return visit
