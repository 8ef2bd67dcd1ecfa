"""What matters most ranks the settings."""

import pytest
from playwright.sync_api import expect

from beehive_core import Params, optimum
from tests.browser.dashboard import choose, export
from tests.chromium import grabbed, settle, wait_for_address

ON_A_KINK = f"eps_q={optimum(Params()).eps_q}&eps_w=1"  # which has the longest words
_TEXTS_OUTSIDE = """(frame) => {
  const { left, right, top } = frame.getBoundingClientRect();
  const texts = frame.querySelectorAll(".drawing text");
  return [...texts].filter((text) => text.checkVisibility()).map((text) => {
    const box = text.getBoundingClientRect();
    return box.left < left - 1 || box.right > right + 1 || box.top < top - 1;
  });
}"""


def test_the_cards_menu_ranks_the_settings(visit):
    page = visit()
    choose(page, "lower-chart", "What matters most")
    wait_for_address(page)
    assert page.url.endswith("?view=ranking")
    drawing = page.locator("#lower-chart-frame .drawing")
    expect(drawing).to_contain_text("Carrying capacity+1.00%Worker lifespan+0.30%")
    assert "Worker lifespan" in export(page, "lower-chart-svg")[1].read_text()
    with grabbed(page, "eps_w") as move_to:
        move_to(0, steps=5)
        expect(drawing).to_contain_text("nothing to rank")


@pytest.mark.parametrize(("size", "present"), [((390, 660), 0), ((1280, 720), 1)])
def test_the_words_fit_a_phone_and_a_projector(visit, size, present):
    page = visit(f"?view=ranking&{ON_A_KINK}&present={present}", size=size)
    frame = page.locator("#lower-chart-frame")
    frame.scroll_into_view_if_needed()
    settle(page)
    assert set(frame.evaluate(_TEXTS_OUTSIDE)) == {False}
