"""The Model tab's list of contents."""

from playwright.sync_api import expect

from tests.chromium import settle, wait_for_address


def test_the_contents_lead_to_each_section_and_stay_in_view(visit, server):
    page = visit("?tab=model&k=500#section-glossary")
    expect(page.locator("#section-glossary")).to_be_in_viewport()
    expect(page.locator("#notice")).to_be_empty()
    links = page.locator("#contents a")
    headings = page.locator("#model h2")
    assert links.count() == headings.count() > 5

    expect(page.locator("[data-tex]:empty")).to_have_count(0)
    for index in links.count() - 1, 1:
        links.nth(index).click()
        settle(page)
        expect(headings.nth(index)).to_be_focused()
        expect(headings.nth(index)).to_be_in_viewport(ratio=1)
        expect(page.locator("#contents")).to_be_in_viewport(ratio=1)
        expect(links.nth(index)).to_have_attribute("aria-current", "location")
    wait_for_address(page)
    assert page.url == f"{server.url}?k=500&tab=model"

    page.go_back()
    expect(headings.last).to_be_in_viewport()
