"""On a slow network a drag's requests overlap. tests/scripts/net/ has the rules in full."""

import pytest
from playwright.sync_api import expect

from tests.chromium import grabbed, held_requests, outlast_timers, settle, type_in

CONCURRENCY_WINDOW = 4
# Delays each reply on one live route, and puts the request's number into it. What the server says
# of its load is replaced, so that a busy test machine does not count as a busy server.
SLOW_NETWORK = """({ route, concurrencyWindow }) => {
  const realFetch = window.fetch;
  const network = { addresses: [], inFlight: 0, mostInFlight: 0, shown: [] };
  window.network = network;
  let newestAnswered = -1;

  async function travel(address, options) {
    const number = network.addresses.push(address) - 1;
    const response = await realFetch(address, options);
    const answer = await response.json();
    await new Promise((resolve) => setTimeout(resolve, 250));
    if (route === "hive") answer.verdict = String(number);
    else answer.layout.meta.notes = String(number);
    const headers = new Headers(response.headers);
    headers.set("Server-Timing", "beehive;dur=0");
    headers.set("Beehive-Allowance", concurrencyWindow);
    newestAnswered = Math.max(newestAnswered, number);
    return new Response(JSON.stringify(answer), { status: response.status, headers });
  }

  window.fetch = async (address, options) => {
    if (!String(address).includes(`/${route}?`)) return realFetch(address, options);
    network.inFlight += 1;
    // A request that a newer answer has overtaken no longer counts against the page's limit.
    const awaited = Math.min(network.inFlight, network.addresses.length - newestAnswered);
    network.mostInFlight = Math.max(network.mostInFlight, awaited);
    try {
      return await travel(address, options);
    } finally {
      network.inFlight -= 1;
    }
  };
  const element = document.getElementById(route === "hive" ? "verdict" : "map-notes");
  new MutationObserver(() => network.shown.push(Number(element.textContent))).observe(element, {
    subtree: true,
    childList: true,
    characterData: true,
  });
}"""


def drag_slowly(page, name, *, start, end, steps):
    with grabbed(page, name) as move_to:
        for step in range(steps + 1):
            move_to(start + (end - start) * step / steps)
            outlast_timers(page, 30)
    settle(page)


@pytest.mark.parametrize(("route", "slider"), [("hive", "eps_w"), ("map", "u_q")])
def test_requests_overlap_on_a_slow_network(visit, route, slider):
    page = visit(own_page=True)
    page.evaluate(SLOW_NETWORK, {"route": route, "concurrencyWindow": CONCURRENCY_WINDOW})
    drag_slowly(page, slider, start=0.1, end=0.3, steps=15)  # the page measures the network
    page.evaluate("network.mostInFlight = 0")
    drag_slowly(page, slider, start=0.3, end=0.9, steps=40)

    network = page.evaluate("network")
    assert 2 <= network["mostInFlight"] <= CONCURRENCY_WINDOW
    assert network["shown"] == sorted(network["shown"])
    last_value = page.input_value(f"#field-{slider}")
    assert f"{slider}={last_value}&" in network["addresses"][network["shown"][-1]] + "&"
    expect(page.locator("#offline")).to_be_empty()


def test_a_preview_of_settings_that_were_left_is_abandoned(visit):
    page = visit("?tab=seasons")
    with held_requests(page, "**/map?*amplitude=2*n=101"):
        with page.expect_request("**/map?*n=101") as held:
            page.fill("#field-amplitude", "2")
            page.press("#field-amplitude", "Enter")
        type_in(page, "amplitude", "0.5")
        assert held.value.failure == "net::ERR_ABORTED"
    expect(page.locator("#grid-status")).to_have_text("201 × 201 estimate")
