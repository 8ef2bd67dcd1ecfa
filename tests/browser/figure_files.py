"""What the tests of exported figures share: the charts, a zoom, and a quick way to their files."""

from xml.etree import ElementTree

from playwright.sync_api import expect

from tests.chromium import outlast_timers, pixel, settle

DOWNLOAD_SPACING_MS = 110  # Chromium silently drops any download after the tenth in a second
SVG = "{http://www.w3.org/2000/svg}"
# Three pins in one place, which is also a region's letter. One name is as wide as a name can be.
PINS = (
    f"pin=eps_q:0.2;eps_w:0.91;name:{'W' * 30}"
    "&pin=eps_q:0.2;eps_w:0.91;k:10100;name:%3Ci%3EOurs%3C/i%3E"
    "&pin=eps_q:0.2;eps_w:0.91;k:10200"
)
# Each link, and the charts that it shows for the first time.
CHARTS = {
    "explore": {
        "?": ["map", "timeseries", "lower-chart"],
        f"?layer=ratio&published=1&log=1&view=phase&{PINS}": ["map", "timeseries", "lower-chart"],
        "?layer=regions&view=slices": ["map", "lower-chart"],
        "?layer=paper-error&view=slices&along=k": ["map", "lower-chart"],
        "?k=1e7&view=phase": ["map", "timeseries", "lower-chart"],
        "?view=picture": ["lower-chart"],
        "?x=k&y=lambda&view=slices&along=ranking": ["map", "lower-chart"],
        "?x=w0&y=t_end&k=100&layer=time&eps_q=0.25&eps_w=0.2&view=phase": ["map", "lower-chart"],
    },
    "seasons": {
        "?tab=seasons": ["map", "timeseries", "lower-chart"],
        "?tab=seasons&outcome=low&inside=climate": ["map", "lower-chart"],
        "?tab=seasons&outcome=swarms&eps_w=0.02": ["map"],
        "?tab=seasons&x=swarm_size&y=years": ["map"],
    },
    "evolution": {
        "?tab=evolution": ["map", "timeseries", "lower-chart"],
        "?tab=evolution&why=policing": ["lower-chart"],
    },
}

_PRESS_ALL = """(ids) => {
  ids.forEach((id) => document.getElementById(id).click());
  if (document.getElementById("full-grid-offer").open) {
    document.getElementById("offer-preview").click();
  }
}"""


def press(page, *ids):
    """Press buttons of the Export menu unopened, as real clicks would take most of the time."""
    page.evaluate(_PRESS_ALL, ids)


def quick_svg(page, chart, width):
    """Export a chart as it shows, at a journal's width or "captioned", and return its path."""
    outlast_timers(page, DOWNLOAD_SPACING_MS)
    with page.expect_download() as download:
        press(page, f"export-width-{width}", f"export-{chart}-svg")
    return download.value.path()


def zoom_in(page, chart, *, x, y):
    """Drag a box over these two ranges of a chart's data."""
    page.mouse.move(*pixel(page, chart, x[0], y[0]))
    page.mouse.down()
    page.mouse.move(*pixel(page, chart, x[1], y[1]), steps=4)
    page.mouse.up()
    expect(page.locator(f"#{chart}-unzoom")).to_be_visible()
    settle(page)


def drawn_texts(path):
    return ["".join(text.itertext()) for text in ElementTree.parse(path).iter(f"{SVG}text")]
