"""Readings, actions and checks on the dashboard that several browser tests need."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.chromium import pixel, plotted, settle
from tests.live import until

LARGEST_TOTAL = 3.447907  # on the grid of 401 × 401, in multiples of k
# The library's own call would also send back all that passed, which takes longer than the check.
_AXE_VIOLATIONS = """async () => {
  const { violations } = await axe.run({ resultTypes: ["violations"] });
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
}"""


def value(page, name):
    """Return the number in a parameter's field."""
    return float(page.input_value(f"#field-{name}"))


def final_total(page):
    """Return the number of bees at the end of the time series."""
    return plotted(page, "timeseries", "plot._fullData.find(t => t.name === 'Total').y.at(-1)")


def requests_to(page, name):
    """Return the page's requests to the live route or the callback of this name."""
    return [
        request
        for request in page.requests
        if f"/{name}?" in request.url or f'"{name}-request"' in (request.post_data or "")
    ]


def requested_map_sizes(page):
    """Return the size of each map that the page has asked for, in order."""
    return [int(request.url.rpartition("n=")[2]) for request in requests_to(page, "map")]


def assert_marker_at(page, eps_q, eps_w):
    """Check where the map shows this hive."""
    box = page.locator("#map .overlay path").last.bounding_box()
    centre = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    assert centre == pytest.approx(pixel(page, "map", eps_q, eps_w), abs=1.5)


def assert_map_shows(page, n, k):
    """Check that the map is a grid of n × n for this carrying capacity."""
    assert plotted(page, "map", "plot.calcdata[0][0].z.length") == n
    assert plotted(page, "map", "plot._fullData[0].zmax") == pytest.approx(LARGEST_TOTAL * k)


def assert_accessible(page):
    """Check the page against all of axe's rules."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(f"() => {{ {Axe().axe_script} }}")
    assert page.evaluate(_AXE_VIOLATIONS) == []


def full_grid(page, k, n=401):
    """Compute the grid of n × n, and check that it is right for this carrying capacity."""
    page.select_option("#grid-size", str(n))
    page.click("#compute-grid")
    expect(page.locator("#grid-status")).to_have_text(f"{n} × {n} hives")
    settle(page)
    assert_map_shows(page, n, k)


def wait_for_job(page, server):
    """Wait until the page shows that its job has made progress, and return the job's process."""
    page.wait_for_function("() => document.getElementById('grid-bar').value > 0")
    until(lambda: len(server.jobs) == 1)  # an earlier one may still be ending
    return server.jobs[0]


def cancel_job(page):
    """Press Cancel, and check that both the user and the server are told."""
    with page.expect_response(lambda response: "cancelJob=" in response.url):
        page.click("#cancel-grid")
    expect(page.locator("#grid-status")).to_contain_text("Cancelled.")


def export(page, button):
    """Choose an entry of the Export menu, and return the file's name and its path."""
    page.click("#export summary")
    with page.expect_download() as download:
        page.click(f"#export-{button}")
    return download.value.suggested_filename, download.value.path()


def export_coarse_grid(page, button):
    """Choose a grid's data in the Export menu, and decline the offer of the full grid."""
    page.click("#export summary")
    page.click(f"#export-{button}")
    with page.expect_download() as download:
        page.click("#offer-preview")
    return download.value.suggested_filename, download.value.path()


def choose(page, chart, label):
    """Pick an entry from the menu in the title of a chart's card, and wait for the result."""
    card = page.locator(f"#{chart}-card")
    card.locator(".card-title > summary:visible").click()
    card.get_by_role("button", name=label, exact=True).click()
    settle(page)
