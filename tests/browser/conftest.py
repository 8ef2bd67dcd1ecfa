"""The browser, and the fixtures through which tests open the page in it."""

from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.tabs import POOLED_OPTIONS, Tab, TabPool, can_open_without_loading
from tests.chromium import chromium
from tests.live import TIMEOUT

CLASSROOM = "beehive.test"  # a plain-HTTP name that Chromium maps to 127.0.0.1
LAPTOP = (1366, 768)
# The last two let a page reuse the scripts that an earlier page has compiled.
CHROMIUM_FLAGS = [
    f"--host-resolver-rules=MAP {CLASSROOM} 127.0.0.1",
    "--js-flags=--no-flush-bytecode",
    "--process-per-site",
]

pytest.register_assert_rewrite("tests.browser.dashboard")
expect.set_options(timeout=TIMEOUT * 1000)


@pytest.fixture(scope="session")
def browser():
    with chromium(*CHROMIUM_FLAGS) as launched:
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
def open_tab(request, browser, tab_pool, lasting):
    """Gives a function that returns a blank Tab, which is the test's until it ends.

    With `fake_clock`, `page.clock` controls the page's time. With `new_tab`, nothing is cached.
    Further keywords are for Playwright's `new_context`. Only `visit` asks for a shared page.
    """
    earlier_failures = request.session.testsfailed

    def release(tab):
        if request.session.testsfailed > earlier_failures:
            tab.close()  # a failed test may have left it in any state
        else:
            tab_pool.give_back(tab)

    with ExitStack() as stack:

        def open_tab(
            *,
            size=LAPTOP,
            color_scheme="light",
            reduced_motion="no-preference",
            forced_colors="none",
            new_tab=False,
            wants_shared_page=False,
            **options,
        ):
            if new_tab or options.keys() - POOLED_OPTIONS:
                tab = Tab(browser, **options)
                stack.callback(tab.close)
            else:
                tab = tab_pool.take(wants_shared_page=wants_shared_page, **options)
                stack.callback(release, tab)
            width, height = size
            tab.page.set_viewport_size({"width": width, "height": height})
            tab.page.emulate_media(
                media="null",  # screen, but print while printing
                color_scheme=color_scheme,
                reduced_motion=reduced_motion,
                forced_colors=forced_colors,
            )
            return tab

        yield open_tab


@pytest.fixture
def lessons_folder(server):
    """The shared server's folder for a teacher's own lessons, which is emptied after the test."""
    folder = Path(server.env["BEEHIVE_LESSONS_DIR"])
    yield folder
    for path in folder.iterdir():
        path.unlink()


@pytest.fixture
def faults():
    """A list of what went wrong in the test's pages, which must be empty when the test ends."""
    found = []
    yield found
    assert found == []


@pytest.fixture
def visit(server, faults, open_tab):
    """Gives a function that opens a link of the server `at`, and returns the settled page.

    The page may be one that an earlier test loaded. With `own_page` it is loaded for this test
    alone. Use that to test the start, to tamper with the page's scripts, or where it matters what
    the page remembers: its list of lessons, the replies that it has, and how slow they were.

    `page.requests` lists what the page has asked for. A script error or a request to another
    origin fails the test, as does an error in the console unless `errors_expected` is true.
    Further keywords are for `open_tab`.
    """

    def visit(query="", at=server.url, *, own_page=False, errors_expected=False, **tab_options):
        is_ordinary_link = at == server.url and can_open_without_loading(query)
        is_shared = is_ordinary_link and not own_page
        tab = open_tab(wants_shared_page=is_shared, **tab_options)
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
        if is_shared:
            tab.open_in_shared_page(at + query)
        else:
            tab.load(at + query)
        return page

    return visit
