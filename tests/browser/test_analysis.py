"""The phase plane says how a hive returns to rest, and Slices ranks what matters most."""

import pytest
from playwright.sync_api import expect

from beehive_core import Params, optimum
from tests.browser.dashboard import export
from tests.chromium import grabbed, settle, wait_for_address

ON_A_KINK = f"eps_q={optimum(Params()).eps_q}&eps_w=1"  # which has the longest words
_TEXTS_OUTSIDE = """(frame) => {
  const { left, right, top } = frame.getBoundingClientRect();
  const texts = frame.querySelectorAll(".annotation text, .drawing text");
  return [...texts].filter((text) => text.checkVisibility()).map((text) => {
    const box = text.getBoundingClientRect();
    return box.left < left - 1 || box.right > right + 1 || box.top < top - 1;
  });
}"""


def test_the_phase_plane_tells_the_way_back_at_rest_in_a_drag_and_in_an_export(visit):
    page = visit("?view=phase")
    expect(page.locator("#lower-chart .annotation")).to_contain_text("halves every 1.2 steps")
    expect(page.locator("#lower-chart-minor-legend")).to_have_text("Eigenvalues: −0.57 and −2.37")
    exported = export(page, "lower-chart-svg")[1].read_text()
    assert "Returns to rest directly." in exported
    assert "−0.57 and −2.37" in exported
    with grabbed(page, "eps_w") as move_to:
        move_to(0, steps=5)
        expect(page.locator("#lower-chart .sketch")).to_contain_text("The hive dies out")


def test_the_change_menu_ranks_the_settings(visit):
    page = visit("?view=slices")
    page.locator(".chart-menu > summary:visible").click()
    page.get_by_role("button", name="What matters most").click()
    wait_for_address(page)
    assert "along=ranking" in page.url
    drawing = page.locator("#lower-chart-frame .drawing")
    expect(drawing).to_contain_text("Carrying capacity+1.00%Worker lifespan+0.30%")
    assert "Worker lifespan" in export(page, "lower-chart-svg")[1].read_text()
    with grabbed(page, "eps_w") as move_to:
        move_to(0, steps=5)
        expect(drawing).to_contain_text("nothing to rank")


@pytest.mark.parametrize("view", ["phase", "slices&along=ranking"])
@pytest.mark.parametrize(("size", "present"), [((390, 660), 0), ((1280, 720), 1)])
def test_the_words_fit_a_phone_and_a_projector(visit, view, size, present):
    page = visit(f"?view={view}&{ON_A_KINK}&present={present}", size=size)
    frame = page.locator("#lower-chart-frame")
    frame.scroll_into_view_if_needed()
    settle(page)
    assert set(frame.evaluate(_TEXTS_OUTSIDE)) == {False}
