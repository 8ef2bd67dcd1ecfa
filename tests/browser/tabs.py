"""Browser tabs that pass from one test to the next, where possible with the page still loaded.

Loading the page in a new tab, which must compile Plotly and Dash, costs three times as much as in
a used one. Opening a link in a page that is already loaded costs a third of that again.
"""

from urllib.parse import parse_qs, urlsplit

from playwright.sync_api import Error

from tests.chromium import devtools, go, settle
from tests.live import TIMEOUT

# The options of a browser context in which pooled tabs may differ. None can be changed later.
POOLED_OPTIONS = {"fake_clock", "has_touch", "is_mobile"}
# What these buttons do can be undone. After any other, such as a job's, the page is loaded anew.
_UNDOABLE_ACTIONS = [
    *("pin", "unpin", "preset", "reset", "restore", "dismiss", "unzoom", "wall", "other-chart"),
    *("more-settings", "corner-code", "toggle-export-switch", "share", "close-share"),
    *("axis-x", "axis-y", "scale-x", "scale-y", "enlarge", "add-orbit", "clear-orbits"),
    *("export-data", "export-figure", "export-grid", "export-preview", "export-script"),
]
# After 40 in 30 s, the page writes its address too slowly for `wait_for_address`.
_MAX_RECENT_HISTORY_WRITES = 20

_WATCH_USE = """(undoableActions) => {
  window.use = { isUndoable: true, historyWriteTimes: [] };
  const spoil = () => { use.isUndoable = false; };
  addEventListener("click", ({ target }) => {
    const action = target.closest("[data-action]")?.dataset.action;
    if (action && !undoableActions.includes(action)) spoil();
  }, true);
  addEventListener("change", ({ target }) => {
    if (!target.closest(".control, #pins, #export-width")) spoil();
  }, true);
  addEventListener("beforeprint", spoil);
  navigation.addEventListener("currententrychange", () => {
    if (history.state) use.historyWriteTimes.push(performance.now()); // `go` writes no state
  });
}"""
# A busy page's replies would reach the next test. The Paper and Model tabs stay in the page once
# opened, and Dash then takes longer over every link. An editor keeps its text through any link.
_IS_REUSABLE = """(maxWrites) => Boolean(window.use?.isUndoable)
  && use.historyWriteTimes.filter((time) => performance.now() - time < 30000).length <= maxWrites
  && document.querySelector("#charts[aria-busy=false]") !== null
  && !document.querySelector("dialog[open]:not(#share), .reading h2, body.offline, #editor > *")
  && (document.getElementById("moment")?.textContent ?? "In the end") === "In the end"
"""
_UNDO_CHOICES = """() => {
  document.getElementById("share").close();
  document.getElementById("export-width-captioned").click();
  for (const toggle of document.querySelectorAll(
    ":is(#more-settings, #show-corner-code, [data-action=toggle-export-switch])[aria-pressed=true]",
  )) {
    toggle.click();
  }
}"""
# Like Back, a link keeps present mode as it is.
_PREPARE_FOR_LINK = """(isPresenting) => {
  if (isPresenting !== (document.documentElement.dataset.present === "1")) {
    document.getElementById("present").click();
  }
  document.getElementById("controls").scrollTo(0, 0);
  scrollTo(0, 0);
}"""


def can_open_without_loading(link):
    """Say whether a loaded page can open this link. Only a page that starts can enter a class."""
    return urlsplit(link).path == "" and not {"class", "teach"} & _query(link).keys()


def _query(link):
    return parse_qs(urlsplit(link).query)


class Tab:
    """One page in a browser context of its own, which a test gets through `visit`."""

    def __init__(self, browser, **options):
        self.options = options
        context_options = {name: value for name, value in options.items() if name != "fake_clock"}
        context = browser.new_context(**context_options)
        context.set_default_timeout(TIMEOUT * 1000)
        if options.get("fake_clock"):
            context.clock.install()
        self.page = context.new_page()
        self.has_shared_page = False
        self._listeners = []  # pairs of an event's name and a function

    def listen(self, event, listener):
        """Call a function on each such event of the page, until the tab is reset."""
        self.page.on(event, listener)
        self._listeners.append((event, listener))

    def load(self, address):
        """Load a page that only this test will use."""
        self.page.goto(address)
        settle(self.page)

    def open_in_shared_page(self, address):
        """Open a link in the page that an earlier test left, or load one for later tests too."""
        if not self.has_shared_page:
            self.load(address)
            self.page.evaluate(_WATCH_USE, _UNDOABLE_ACTIONS)
            self.has_shared_page = True
            return
        query = _query(address)
        self.page.evaluate(_PREPARE_FOR_LINK, query.get("present") == ["1"])
        if "lesson" in query and query["lesson"] == _query(self.page.url).get("lesson"):
            go(self.page, "?")  # or the page would take the link for a move within its lesson
        go(self.page, address)

    def reset(self):
        """Undo whatever a test has done. A page that the next link cannot restore is unloaded."""
        page = self.page
        page.evaluate(
            "localStorage.clear(), sessionStorage.clear()"
        )  # its reply comes after all the test's events
        while self._listeners:
            page.remove_listener(*self._listeners.pop())
        page.unroute_all(behavior="ignoreErrors")
        page.mouse.up()
        if self.has_shared_page and page.evaluate(_IS_REUSABLE, _MAX_RECENT_HISTORY_WRITES):
            page.evaluate(_UNDO_CHOICES)
            page.mouse.click(0, 0)  # closes menus, drops the focus, and ends any double click
            self._clear_history()
        else:
            self.unload()
            page.mouse.move(0, 0)

    def unload(self):
        self.has_shared_page = False
        self.page.goto("about:blank")
        self._clear_history()

    def close(self):
        self.page.context.close()

    def _clear_history(self):
        with devtools(self.page) as session:
            session.send("Page.resetNavigationHistory")


class TabPool:
    """The tabs that no test is using. Each test process has one pool."""

    def __init__(self, browser):
        self._browser = browser
        self._idle = []

    def take(self, *, wants_shared_page, **options):
        """Return a tab with these options. It is blank, unless a shared page is wanted."""
        suitable = [tab for tab in reversed(self._idle) if tab.options == options]
        if not suitable:
            return Tab(self._browser, **options)
        best = [tab for tab in suitable if tab.has_shared_page == wants_shared_page]
        tab = (best or suitable)[0]
        self._idle.remove(tab)
        if tab.has_shared_page and not wants_shared_page:
            tab.unload()
        return tab

    def give_back(self, tab):
        """Keep the tab for the next test, unless it is beyond resetting."""
        try:
            tab.reset()
        except Error:
            tab.close()
        else:
            self._idle.append(tab)
