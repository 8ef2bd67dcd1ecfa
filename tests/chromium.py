"""Real Chromium, a user's gestures in it, and ways to wait for the page."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import Error, sync_playwright

from tests.student import body

# These keep the browser from calling out.
_QUIET_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-proxy-server",
]
# Milliseconds, a little over the page's own delays.
DOUBLE_CLICK_MS = 450
_ADDRESS_DELAY_MS = 300
_HOVER_DELAY_MS = 120

_IS_IDLE = """() => document.documentElement.dataset.tab
  && document.querySelector("#charts[aria-busy=false]") !== null"""
# Called once a frame, with the same `seen` each time. A gesture takes a frame or two to become
# a request, and a reply as long to be laid out.
_HAS_SETTLED = f"""(seen) => {{
  const isIdle = ({_IS_IDLE})();
  seen.idleFrames = isIdle && scrollY === seen.scrollY ? seen.idleFrames + 1 : 0;
  seen.scrollY = scrollY;
  return seen.idleFrames >= 5;
}}"""

# Dash's renderer visits every component many times for each callback, which is half the cost of a
# link. So the page's request for this one link is posted straight to the same callback. Clicks,
# typing and the first link still go through the renderer.
_OPEN_LINK = """({ link, dashRequest }) => {
  const { root } = JSON.parse(document.getElementById("config").textContent);
  async function postEdit(edit) {
    dashRequest.inputs[0].value = edit;
    const reply = await fetch(`${root}_dash-update-component`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(dashRequest),
    });
    if (!reply.ok) throw new Error(`The link ${link} got the status ${reply.status}.`);
    const detail = (await reply.json()).response["edit-reply"].data;
    dispatchEvent(new CustomEvent("edit-reply", { detail }));
  }
  const setProps = dash_clientside.set_props;
  dash_clientside.set_props = (store, props) =>
    store === "edit-request" ? postEdit(props.data) : setProps(store, props);
  history.pushState(null, "", link);
  dispatchEvent(new Event("popstate"));
  dash_clientside.set_props = setProps;
}"""


def launch_options():
    """Return Playwright's options for the system's Chromium, or failing that for its own."""
    program = shutil.which("chromium") or shutil.which("google-chrome")
    return {"executable_path": program, "args": _QUIET_FLAGS}


@contextmanager
def chromium(*flags):
    """Launch the lightest Chromium at hand, with these further command-line flags."""
    options = launch_options()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            # The same engine without the browser's own windows, which cost two seconds a tab.
            executable_path=shutil.which("chromium-headless-shell") or options["executable_path"],
            args=[*options["args"], "--disable-gpu", *flags],  # an emulated GPU is slower than none
        )
        yield browser
        browser.close()


def settle(page):
    """Wait until the page has all its replies, has drawn them, and has stopped scrolling."""
    page.wait_for_function(_IS_IDLE, polling=50)  # costs less than asking for frames meanwhile
    page.wait_for_function(_HAS_SETTLED, arg={"idleFrames": 0})


def outlast_timers(page, milliseconds):
    """Wait until every timer that the page has set for at most this long has fired.

    Timers fire in order, so this holds however busy the machine is, which a sleep would not.
    """
    page.evaluate("(delay) => new Promise((resolve) => setTimeout(resolve, delay))", milliseconds)


def wait_for_address(page):
    """Wait until the address, which is written with a delay, shows the page's state."""
    settle(page)
    outlast_timers(page, _ADDRESS_DELAY_MS)


@contextmanager
def stopped_clock(page):
    """Stop the time in a page with a fake clock. Only `page.clock` then moves it."""

    def pause():
        page.clock.pause_at(page.evaluate("Date.now() / 1000") + 1)

    try:
        pause()
    except Error:  # that second had already passed, but the clock has stopped all the same
        pause()
    try:
        yield
    finally:
        page.clock.resume()


@contextmanager
def held_requests(page, pattern):
    """Keep back the page's matching requests, and let them go on at the end of the block."""
    routes = []
    page.route(pattern, lambda route: routes.append(route))
    yield
    while routes:
        routes.pop(0).continue_()
    page.unroute(pattern)


@contextmanager
def devtools(page):
    """Open a session of Chromium's own protocol. Most of its effects end with it."""
    session = page.context.new_cdp_session(page)
    try:
        yield session
    finally:
        session.detach()


@contextmanager
def network_latency(page, milliseconds):
    """Delay each of the page's requests."""
    unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    with devtools(page) as session:
        session.send("Network.enable")
        session.send("Network.emulateNetworkConditions", {"latency": milliseconds, **unlimited})
        yield


@contextmanager
def font_size(page, pixels):
    """Change the font size in the browser's settings."""
    with devtools(page) as session:
        session.send("Page.enable")
        session.send("Page.setFontSizes", {"fontSizes": {"standard": pixels, "fixed": pixels}})
        try:
            yield
        finally:  # the setting would outlast the session
            session.send("Page.setFontSizes", {"fontSizes": {"standard": 16, "fixed": 13}})


def go(page, link):
    """Open a link as Back would, which is far quicker than loading the page."""
    page.evaluate(_OPEN_LINK, {"link": link or "?", "dashRequest": body("edit", None)})
    settle(page)


def type_in(page, name, text):
    """Enter text in a parameter's field, and wait for the result."""
    page.fill(f"#field-{name}", text)
    page.press(f"#field-{name}", "Enter")
    settle(page)


def thumb(page, name):
    """Return the locator of a parameter's slider."""
    return page.locator(f"#slider-{name} [role=slider]")


def thumb_centre(page, name):
    """Return where in the window the middle of a slider's thumb is."""
    return thumb(page, name).evaluate(
        """(input) => {
          const { x, y, width, height } = input.getBoundingClientRect();
          const size = parseFloat(getComputedStyle(input).fontSize);
          return [x + size / 2 + (input.value / input.max) * (width - size), y + height / 2];
        }"""
    )


@contextmanager
def grabbed(page, name):
    """Hold a slider's thumb. Yields a function that moves it to a share of the slider's length."""
    track = thumb(page, name).bounding_box()
    thumb_width = 16

    def move_to(share, steps=1):
        x = track["x"] + thumb_width / 2 + share * (track["width"] - thumb_width)
        page.mouse.move(x, track["y"], steps=steps)

    page.mouse.move(*thumb_centre(page, name))
    page.mouse.down()
    yield move_to
    page.mouse.up()


def drag(page, name, share):
    """Drag a slider to a share of its length."""
    with grabbed(page, name) as move_to:
        move_to(share, steps=12)


def plotted(page, chart, expression):
    """Evaluate JavaScript in which `plot` is the chart's Plotly graph."""
    return page.evaluate(
        f"(plot => {expression})(document.querySelector('#{chart} .js-plotly-plot'))"
    )


def pixel(page, chart, x, y):
    """Return where in the window a chart shows this point of its data."""
    return plotted(
        page,
        chart,
        f"""[plot.getBoundingClientRect().x + plot._fullLayout.xaxis._offset
               + plot._fullLayout.xaxis.d2p({x}),
             plot.getBoundingClientRect().y + plot._fullLayout.yaxis._offset
               + plot._fullLayout.yaxis.d2p({y})]""",
    )


def click_at(page, chart, x, y):
    """Click on this point of a chart's data, and wait for the result."""
    page.mouse.move(*pixel(page, chart, x, y))
    outlast_timers(page, _HOVER_DELAY_MS)  # Plotly clicks what it last saw hovered
    page.mouse.down()
    page.mouse.up()
    settle(page)


def swipe(page, start, right=0, down=0):
    """Move a finger by so many pixels from a place in the window, and wait for the result."""
    x, y = start
    steps = 8
    with devtools(page) as session:

        def touch(kind, points):
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

        touch("touchStart", [{"x": x, "y": y}])
        for step in range(1, steps + 1):
            touch("touchMove", [{"x": x + right * step / steps, "y": y + down * step / steps}])
        outlast_timers(page, 150)  # a finger that rests before it lifts does not fling the page
        touch("touchEnd", [])
    settle(page)
