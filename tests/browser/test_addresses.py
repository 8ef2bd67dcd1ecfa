"""The page at addresses other than its own: old links that work, and a proxy that is set wrong."""

from playwright.sync_api import expect

from tests.live import until


def test_a_shared_link_with_an_odd_path_opens_its_hive(visit):
    # The browser reports the 404 in its console.
    page = visit("lab/index.html?eps_w=0.6", errors_expected=True)
    expect(page.locator("#field-eps_w")).to_have_value("0.6")
    expect(page.locator("#verdict")).to_contain_text("bees")


def test_a_stripped_prefix_that_the_server_was_not_told_is_logged(server, open_tab):
    shown_at = f"{server.url}bees/"

    def strip_prefix(route):
        if route.request.url.startswith(shown_at):
            route.fulfill(response=route.fetch(url=route.request.url.replace(shown_at, server.url)))
        else:
            route.fulfill(status=404)

    page = open_tab().page
    page.route("**/*", strip_prefix)
    with page.expect_response("**/_misplaced?*"):
        page.goto(shown_at)
    until(lambda: "set BEEHIVE_URL_PREFIX=/bees/ and restart" in server.log)
    page.unroute_all(behavior="ignoreErrors")
