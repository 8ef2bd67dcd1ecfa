from contextlib import ExitStack

import pytest

from tests.chromium import chromium, settle

CLASSROOM = "beehive.test"  # a plain-HTTP name that Chromium maps to 127.0.0.1


@pytest.fixture(scope="session")
def browser():
    with chromium(f"--host-resolver-rules=MAP {CLASSROOM} 127.0.0.1") as launched:
        yield launched


@pytest.fixture
def lasting():
    """Enters contexts that outlast the test's pages, which would complain of a stopped server."""
    with ExitStack() as stack:
        yield stack.enter_context


@pytest.fixture
def visit(browser, server, lasting):
    """Opens pages, and fails the test on any script error or request to another origin."""
    contexts, faults = [], []

    def visit(query="", at=server.url, size=(1366, 768), errors_expected=False, **options):
        viewport = dict(zip(("width", "height"), size, strict=True))
        contexts.append(browser.new_context(viewport=viewport, **options))
        page = contexts[-1].new_page()
        page.requests = []
        page.on("request", lambda request: page.requests.append(request))
        own = (at, "data:", "blob:")
        page.on("request", lambda r: r.url.startswith(own) or faults.append(r.url))
        page.on("pageerror", lambda error: faults.append(error.stack))
        if not errors_expected:
            page.on("console", lambda m: m.type == "error" and faults.append(m.text))
        page.finished = []
        page.on("requestfinished", lambda request: page.finished.append(request))
        page.goto(at + query)
        settle(page)
        return page

    yield visit
    for context in contexts:
        context.close()
    assert faults == []
