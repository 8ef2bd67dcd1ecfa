"""On a slow network a drag's requests overlap, and their answers still show in order."""

import pytest
from playwright.sync_api import expect

from tests.chromium import grabbed, held_requests, outlast_timers, settle, thumb, type_in

# Stands in for the network on one live route. Each request takes the next of `delays`, in which
# null is a request that fails and -1 is one that never returns. What the server says of its
# load is replaced, so that a busy test machine does not count as a busy server. Each answer is
# given its number.
FAKE_NETWORK = """({ route, delays, serverShare, allowance }) => {
  const realFetch = window.fetch;
  const network = { addresses: [], inFlight: 0, mostInFlight: 0, shown: [] };
  window.network = network;
  let newestAnswered = -1;

  async function travel(address, options) {
    const number = network.addresses.push(address) - 1;
    const delay = delays[number % delays.length];
    if (delay === null) throw new TypeError("Failed to fetch");
    if (delay === -1) {
      await new Promise((_, reject) => options.signal.addEventListener("abort", reject));
    }
    const response = await realFetch(address, options);
    const answer = await response.json();
    await new Promise((resolve) => setTimeout(resolve, delay));
    if (route === "hive") answer.verdict = String(number);
    else answer.layout.meta.notes = String(number);
    const headers = new Headers(response.headers);
    headers.set("Server-Timing", `beehive;dur=${serverShare * delay}`);
    headers.set("Beehive-Allowance", allowance);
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
SLIDERS = {"hive": "eps_w", "map": "u_q"}


def use_network(page, route, *, delays, server_share=0, allowance=4):
    load = {"serverShare": server_share, "allowance": allowance}
    page.evaluate(FAKE_NETWORK, {"route": route, "delays": delays, **load})


def drag_through(page, name, shares):
    with grabbed(page, name) as move_to:
        for share in shares:
            move_to(share)
            outlast_timers(page, 30)
    settle(page)


def steps(start, end, count=40):
    return [start + (end - start) * step / count for step in range(count + 1)]


def assert_in_order_and_up_to_date(page, route):
    network = page.evaluate("network")
    assert network["shown"] == sorted(network["shown"])
    name = SLIDERS[route]
    last_value = page.input_value(f"#field-{name}")
    assert f"{name}={last_value}&" in network["addresses"][network["shown"][-1]] + "&"
    expect(page.locator("#offline")).to_be_empty()


@pytest.mark.parametrize("route", SLIDERS)
def test_requests_overlap_on_a_slow_network(visit, route):
    page = visit(own_page=True)
    use_network(page, route, delays=[250], allowance=4)
    drag_through(page, SLIDERS[route], steps(0.1, 0.3, count=15))  # the page learns of both
    page.evaluate("network.mostInFlight = 0")
    drag_through(page, SLIDERS[route], steps(0.3, 0.9))
    assert 2 <= page.evaluate("network.mostInFlight") <= 4
    assert_in_order_and_up_to_date(page, route)


@pytest.mark.parametrize("route", SLIDERS)
def test_jitter_and_lost_requests_never_show_an_older_answer(visit, route):
    page = visit(own_page=True)
    use_network(page, route, delays=[200, 200, 200, 200, 700, 150, None, 200, 600, 150])
    drag_through(page, SLIDERS[route], steps(0.1, 0.9) + steps(0.9, 0.3))
    shown = page.evaluate("network.shown")
    assert 4 not in shown or 8 not in shown, "no answer was overtaken, so nothing was tested"
    assert_in_order_and_up_to_date(page, route)


def test_a_request_that_never_returns_does_not_hold_up_a_drag(visit):
    page = visit(own_page=True)
    use_network(page, "hive", delays=[150] * 5 + [-1] + [150] * 500)
    drag_through(page, "eps_w", steps(0.1, 0.9, count=60))
    assert page.evaluate("network.shown.at(-1)") > 5
    assert_in_order_and_up_to_date(page, "hive")
    page.wait_for_function("() => network.inFlight === 0", timeout=5000)  # its connection is free


def test_a_return_to_the_value_on_show_is_not_undone_by_a_late_answer(visit):
    page = visit(own_page=True)
    use_network(page, "hive", delays=[200])
    drag_through(page, "eps_w", steps(0.1, 0.3, count=30))
    thumb(page, "eps_w").press("ArrowRight")
    thumb(page, "eps_w").press("ArrowLeft")
    settle(page)
    assert_in_order_and_up_to_date(page, "hive")


@pytest.mark.parametrize("load", [{"server_share": 0.9}, {"allowance": 1}], ids=str)
def test_requests_take_turns_when_the_server_is_the_limit(visit, load):
    page = visit(own_page=True)
    use_network(page, "hive", delays=[150], **load)
    drag_through(page, "eps_w", steps(0.1, 0.4))  # the page learns of it
    page.evaluate("network.mostInFlight = 0")
    drag_through(page, "eps_w", steps(0.4, 0.9))
    assert page.evaluate("network.mostInFlight") == 1
    assert_in_order_and_up_to_date(page, "hive")


def test_a_preview_of_settings_that_were_left_is_abandoned(visit):
    page = visit("?tab=seasons")
    with held_requests(page, "**/map?*amplitude=2*n=101"):
        with page.expect_request("**/map?*n=101") as held:
            page.fill("#field-amplitude", "2")
            page.press("#field-amplitude", "Enter")
        type_in(page, "amplitude", "0.5")
        assert held.value.failure == "net::ERR_ABORTED"
    expect(page.locator("#grid-status")).to_have_text("201 × 201 estimate")


def test_a_failed_last_value_is_retried_without_waiting_for_a_lost_request(visit):
    page = visit(own_page=True)
    use_network(page, "hive", delays=[150] * 3 + [-1, None] + [150] * 50)
    for _ in range(3):  # the page learns that the network is slow
        thumb(page, "eps_w").press("ArrowRight")
        settle(page)
    with grabbed(page, "eps_w") as move_to:
        move_to(0.7)
        move_to(0.8)
    page.wait_for_function("() => network.shown.includes(5)", timeout=10_000)  # silence takes 20 s
    settle(page)
    assert_in_order_and_up_to_date(page, "hive")


MOST_IN_FLIGHT_AFTER = """async (roundTrips) => {
  const addresses = performance.getEntriesByType("resource").map((entry) => entry.name);
  const { Pace } = await import(addresses.find((address) => address.includes("/pace.mjs")));
  const pace = new Pace();
  for (const totalMs of roundTrips) pace.record({ totalMs, serverMs: 3, allowance: 6 });
  return pace.limits(1).mostInFlight;
}"""


def test_a_slow_network_is_told_from_slow_drawing_and_from_cached_replies(visit):
    page = visit(own_page=True)
    assert page.evaluate(MOST_IN_FLIGHT_AFTER, [25, 60, 30, 55, 70]) == 1
    assert page.evaluate(MOST_IN_FLIGHT_AFTER, [105, 110, 2, 3, 2, 25, 120]) == 6
