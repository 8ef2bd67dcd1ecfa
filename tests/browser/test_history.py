"""The address, shared links and reloads survive Safari's limit on writes to the history."""

from playwright.sync_api import expect

from tests.chromium import held_requests, settle, stopped_clock, type_in

# Like Safari, throws at each write past the limit in 30 s. `limit.refusals` counts those.
IMITATE_SAFARI = """(maxWrites) => {
  window.limit = { maxWrites, start: performance.now(), writes: 0, refusals: 0 };
  for (const name of ["pushState", "replaceState"]) {
    const write = history[name].bind(history);
    history[name] = (...values) => {
      if (performance.now() - limit.start > 30000) {
        Object.assign(limit, { start: performance.now(), writes: 0 });
      }
      if (limit.writes >= limit.maxWrites) {
        limit.refusals += 1;
        throw new DOMException("Too many writes", "SecurityError");
      }
      limit.writes += 1;
      write(...values);
    };
  }
}"""
# A switch changes the address, but asks nothing of the server.
FLIP_SWITCH = "document.querySelector('[data-switch=linked]').click()"


def test_quick_changes_stay_under_the_limit(visit):
    page = visit(own_page=True, fake_clock=True)
    with stopped_clock(page):
        page.evaluate(IMITATE_SAFARI, 100)
        for _ in range(111):
            page.evaluate(FLIP_SWITCH)
            page.clock.fast_forward(210)
        page.clock.fast_forward(1000)
        assert "linked=" in page.evaluate("location.search")
        assert page.evaluate("limit.refusals") == 0


def test_a_refused_write_loses_nothing(visit, server):
    page = visit(own_page=True)
    page.evaluate(IMITATE_SAFARI, 0)
    type_in(page, "k", "500")
    page.get_by_role("button", name="Seasons").click()
    page.click("#copy-link")
    link = page.inner_text("#share-link")
    assert "k=500" in link
    assert "tab=seasons" in link
    assert page.url == server.url
    page.evaluate("limit.maxWrites = 100")
    expect(page).to_have_url(link)


def test_an_update_reloads_the_present_state_though_the_address_lags(visit):
    page = visit("?k=700", own_page=True)
    page.evaluate(IMITATE_SAFARI, 0)
    type_in(page, "k", "500")
    with page.expect_navigation():
        page.evaluate("dispatchEvent(new Event('updated'))")
    settle(page)
    assert page.input_value("#field-k") == "500"


def test_the_code_of_an_earlier_link_is_never_shown(visit):
    page = visit(own_page=True, errors_expected=True)
    code = page.locator("#share-code")
    page.click("#copy-link")
    expect(code).to_be_visible()
    page.keyboard.press("Escape")
    type_in(page, "k", "500")
    with held_requests(page, "**/_qr.svg?*"):
        page.click("#copy-link")
        expect(page.locator("#share-link")).to_contain_text("k=500")
        assert code.is_hidden()
    expect(code).to_be_visible()

    page.keyboard.press("Escape")
    type_in(page, "k", "600")
    page.route("**/_qr.svg?*", lambda route: route.abort())
    page.click("#copy-link")
    expect(page.locator("#share-status")).to_contain_text("There is no QR code")
