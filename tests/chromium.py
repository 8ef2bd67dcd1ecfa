"""Real Chromium, and a user's gestures in it."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

_QUIET = ("background-networking", "component-update", "sync", "quic")
_IDLE = "() => document.documentElement.dataset.tab && document.querySelector('[aria-busy=false]')"


def launch_options(*flags):
    """The system's Chromium if there is one, or else Playwright's."""
    args = [*(f"--disable-{feature}" for feature in _QUIET), "--no-proxy-server", *flags]
    return {
        "executable_path": shutil.which("chromium") or shutil.which("google-chrome"),
        "args": args,
    }


@contextmanager
def chromium(*flags):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(**launch_options(*flags))
        yield browser
        browser.close()


def settle(page):
    for _ in range(2):  # a gesture takes a frame or two to become a request
        page.wait_for_timeout(80)
        page.wait_for_function(_IDLE)


def type_in(page, name, text):
    page.fill(f"#field-{name}", text)
    page.press(f"#field-{name}", "Enter")
    settle(page)


def thumb(page, name):
    return page.locator(f"#slider-{name} [role=slider]")


def knob(page, name):
    """The centre of a slider's thumb."""
    return thumb(page, name).evaluate(
        """(input) => {
          const { x, y, width, height } = input.getBoundingClientRect();
          const size = parseFloat(getComputedStyle(input).fontSize);
          return [x + size / 2 + (input.value / input.max) * (width - size), y + height / 2];
        }"""
    )


def drag(page, name, *shares, steps=12):
    """Drag a slider through these shares of its length."""
    track = thumb(page, name).bounding_box()
    page.mouse.move(*knob(page, name))
    page.mouse.down()
    for share in shares:
        page.mouse.move(track["x"] + 8 + share * (track["width"] - 16), track["y"], steps=steps)
    page.mouse.up()


def plotted(page, chart, expression):
    return page.evaluate(
        f"(plot => {expression})(document.querySelector('#{chart} .js-plotly-plot'))"
    )


def pixel(page, chart, x, y):
    return plotted(
        page,
        chart,
        f"""[plot.getBoundingClientRect().x + plot._fullLayout.xaxis._offset
               + plot._fullLayout.xaxis.d2p({x}),
             plot.getBoundingClientRect().y + plot._fullLayout.yaxis._offset
               + plot._fullLayout.yaxis.d2p({y})]""",
    )


def click_at(page, chart, x, y):
    page.mouse.move(*pixel(page, chart, x, y))
    page.wait_for_timeout(120)  # Plotly clicks what it last saw hovered
    page.mouse.down()
    page.mouse.up()
    page.wait_for_timeout(450)  # or the next click would be a double one
    settle(page)


def add_latency(page, milliseconds):
    session = page.context.new_cdp_session(page)
    session.send("Network.enable")
    unlimited = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
    session.send("Network.emulateNetworkConditions", {"latency": milliseconds, **unlimited})


def swiped(page, x, y, right, down):
    session = page.context.new_cdp_session(page)
    for kind, i in ("touchStart", 0), *(("touchMove", i) for i in range(1, 9)):
        at = [{"x": x + right * i / 8, "y": y + down * i / 8}]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": at})
        page.wait_for_timeout(40)
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    page.wait_for_timeout(600)


def go(page, link):
    """Opens a link as Back would, which is far quicker than a new page."""
    script = "link => (history.pushState(null, '', link), dispatchEvent(new Event('popstate')))"
    page.evaluate(script, link or "?")
    settle(page)
