"""Browser tabs that pass from one test to the next.

Loading the page takes three times as long in a new tab, which must compile Plotly and Dash.
Each test still loads the page anew, and inherits nothing but the browser's caches.
"""

from playwright.sync_api import Error

from tests.chromium import devtools
from tests.live import TIMEOUT


class Tab:
    """One page in a browser context of its own, which a test gets through `visit`."""

    def __init__(self, browser, fake_clock, **context_options):
        context = browser.new_context(**context_options)
        context.set_default_timeout(TIMEOUT * 1000)
        if fake_clock:
            context.clock.install()
        self.page = context.new_page()
        self.fake_clock = fake_clock
        self._listeners = []  # pairs of an event's name and a function

    def listen(self, event, listener):
        """Call a function on each such event of the page, until the tab is reset."""
        self.page.on(event, listener)
        self._listeners.append((event, listener))

    def reset(self):
        """Undo whatever a test has done, and leave the tab blank."""
        page = self.page
        page.evaluate("localStorage.clear()")  # its reply comes after all the test's events
        while self._listeners:
            page.remove_listener(*self._listeners.pop())
        page.unroute_all(behavior="ignoreErrors")
        page.goto("about:blank")
        page.mouse.up()
        page.mouse.move(0, 0)
        with devtools(page) as session:
            session.send("Page.resetNavigationHistory")

    def close(self):
        self.page.context.close()


class TabPool:
    """The tabs that no test is using. Each test process has one pool."""

    def __init__(self, browser):
        self._browser = browser
        self._idle = []

    def take(self, fake_clock):
        """Return a blank tab, with or without Playwright's fake clock."""
        for tab in reversed(self._idle):
            if tab.fake_clock == fake_clock:
                self._idle.remove(tab)
                return tab
        return Tab(self._browser, fake_clock)

    def give_back(self, tab):
        """Keep the tab for the next test, unless it is beyond resetting."""
        try:
            tab.reset()
        except Error:
            tab.close()
        else:
            self._idle.append(tab)
