"""Figures for a journal: their size, their type, their metadata, and the offer of the full grid."""

from dataclasses import asdict
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from app.results.exports import PRODUCT
from beehive_core import Params
from beehive_core.seasons import Seasons
from tests.browser.dashboard import assert_accessible, export, full_grid, wait_for_job
from tests.browser.figure_files import PINS, SVG, drawn_texts, quick_svg, zoom_in
from tests.browser.print_checks import WIDTHS, assert_fit_for_print
from tests.chromium import go, held_requests, settle
from tests.live import paused, until
from tests.student import SLOW

FIELD = "{urn:beehive-altruism:figure}"


def choose_width(page, width):
    page.click("#export summary")
    page.locator("#export").get_by_text(f"{width} mm").click()
    page.keyboard.press("Escape")


def open_offer(page, suffix="svg"):
    page.click("#export summary")
    page.click(f"#export-map-{suffix}")
    expect(page.locator("#full-grid-offer")).to_be_visible()


def saved_after(page, button):
    """Press a button, and return the name and the path of the file that it leads to."""
    with page.expect_download() as download:
        page.click(button)
    return download.value.suggested_filename, download.value.path()


def export_preview(page, suffix="svg"):
    open_offer(page, suffix)
    return saved_after(page, "#offer-preview")


def svg_field(path, name):
    return ElementTree.parse(path).findtext(f"{SVG}metadata/{FIELD}figure/{FIELD}{name}")


def read_parameters(text):
    pairs = (pair.split("=") for pair in text.split(", "))
    return {name: float(value) for name, value in pairs}


def test_a_zoom_stays_and_its_long_ticks_have_room(visit):
    page = visit()
    zoom_in(page, "map", x=(0.4, 0.5), y=(0.4, 0.5))
    path = quick_svg(page, "map", 85)
    assert_fit_for_print(page, path, 85)
    assert "0.44" in drawn_texts(path)


def test_the_screen_makes_no_difference(visit):
    laptop = visit(f"?{PINS}")
    dark_phone = visit(f"?{PINS}", size=(390, 844), color_scheme="dark")
    for chart in "map", "timeseries", "lower-chart":
        on_phone = quick_svg(dark_phone, chart, 85).read_text()
        assert on_phone == quick_svg(laptop, chart, 85).read_text()


def test_the_legend_stays_and_the_caption_moves_into_the_metadata(visit):
    page = visit(f"?eps_q=0.123456789012&k=15000&{PINS}")
    choose_width(page, 85)
    name, path = export(page, "timeseries-svg")
    assert name == "beehive-timeseries_eps_q=0.123457_eps_w=0.5_k=15000_85mm.svg"
    assert {"Workers", "equilibrium", "Pin 2: <i>Ours</i>"} <= set(drawn_texts(path))
    params = Params(eps_q=0.123456789012, k=15_000)
    assert read_parameters(svg_field(path, "parameters")) == asdict(params)
    assert svg_field(path, "software") == PRODUCT
    svg = ElementTree.parse(path)
    assert svg.findtext(f"{SVG}title") == page.text_content("#timeseries-export-name")
    assert "\nPin 1: ε_q = 0.2, ε_w = 0.91" in svg.findtext(f"{SVG}desc")


@pytest.mark.parametrize("width", WIDTHS)
def test_a_png_opens_at_its_width_and_has_the_metadata(visit, width):
    page = visit("?tab=seasons&eps_w=0.6&warmth=900")
    page.click("#export summary")
    page.click("#export-dark")
    choose_width(page, width)
    name, path = export_preview(page, "png")
    assert name.endswith(f"_{width}mm.png")
    with Image.open(path) as image:
        image.verify()  # the checksums
    with Image.open(path) as image:
        across, down = image.info["dpi"]
        assert across == down >= 600
        assert image.width / across * 25.4 == pytest.approx(width, abs=0.01)
        assert image.convert("RGBA").getpixel((-1, -1)) == (0x24, 0x21, 0x1C, 255)
        expected = asdict(Params(eps_w=0.6)) | asdict(Seasons(warmth=900))
        assert read_parameters(image.text["Parameters"]) == expected
        assert image.text["Description"].startswith("Fate, 201 × 201 cells, estimated: ")
        assert image.text["Software"] == PRODUCT


def test_the_metadata_has_the_values_that_were_drawn(visit):
    page = visit("?k=15000")
    choose_width(page, 175)
    with held_requests(page, "**/_live/**"):
        page.fill("#field-k", "16000")
        with page.expect_request("**/_live/**"):
            page.press("#field-k", "Enter")
        for _, path in export(page, "timeseries-svg"), export_preview(page):
            assert read_parameters(svg_field(path, "parameters")) == asdict(Params(k=15_000))


def test_a_bred_run_needs_no_offer_and_states_its_moment(visit):
    page = visit("?tab=evolution&generations=50&seed=7", reduced_motion="reduce")
    page.click("#breed")
    expect(page.locator("#map-legend")).to_contain_text("bred hives")
    settle(page)
    for width in WIDTHS:
        for chart in "timeseries", "map":
            path = quick_svg(page, chart, width)
            assert_fit_for_print(page, path, width)
            assert read_parameters(svg_field(path, "parameters"))["seed"] == 7
    assert "\nMoment shown: " in svg_field(path, "description")


def test_a_preview_offers_the_full_grid_first(visit):
    page = visit("?k=12500")
    assert export(page, "map-svg")[0] == "beehive-map-total-101x101_k=12500.svg"
    choose_width(page, 85)
    open_offer(page)
    expect(page.locator("#offer-text")).to_contain_text("101 × 101")
    assert_accessible(page)
    name, path = saved_after(page, "#offer-full-grid")
    assert name == "beehive-map-total-401x401_k=12500_85mm.svg"
    assert "401 × 401 hives" in svg_field(path, "description")
    expect(page.locator("#full-grid-offer")).to_be_hidden()
    assert export(page, "map-svg")[0] == name


def test_nothing_is_saved_after_a_cancel_a_failure_or_other_settings(visit, server):
    page = visit(f"?{SLOW}")
    saved = []

    def record(download):
        saved.append(download.suggested_filename)

    page.on("download", record)
    page.select_option("#grid-size", "1001")
    choose_width(page, 85)

    def start_job():
        page.click("#offer-full-grid")
        return wait_for_job(page, server)

    open_offer(page)
    with paused(start_job()):
        expect(page.locator("#offer-status")).to_have_text("Computing 1001 × 1001…")
        expect(page.locator("#offer-bar")).to_be_visible()
        page.keyboard.press("Escape")
        expect(page.locator("#grid-status")).to_contain_text("Cancelled.")
    until(lambda: not server.jobs)

    open_offer(page)
    job = start_job()
    with paused(job):
        job.kill()
    expect(page.locator("#offer-status")).to_contain_text("try again")

    with paused(start_job()):
        go(page, "?k=13000")  # as Back would
        expect(page.locator("#notice")).to_contain_text("was not exported")
        expect(page.locator("#full-grid-offer")).to_be_hidden()
    until(lambda: not server.jobs)

    name, _ = export_preview(page)
    page.remove_listener("download", record)
    assert saved == [name] == ["beehive-map-total-101x101_k=13000_85mm.svg"]


def test_a_full_grid_of_earlier_settings_is_not_saved_unasked(visit):
    page = visit("?k=3100")
    full_grid(page, 3100)
    choose_width(page, 85)
    with held_requests(page, "**/map?*"):
        page.fill("#field-k", "2000")
        page.press("#field-k", "Enter")
        open_offer(page)
    expect(page.locator("#offer-text")).to_contain_text("It has 101 × 101 cells.")
    go(page, "?k=5000")
    expect(page.locator("#full-grid-offer")).to_be_hidden()
    expect(page.locator("#notice")).to_contain_text("The settings changed")


def test_cells_of_whole_numbers_do_not_blur_into_each_other(visit):
    page = visit("?tab=seasons&x=years&y=swarm_size&outcome=swarms")
    choose_width(page, 85)
    _, path = export_preview(page, "png")
    image = Image.open(path).convert("RGB")
    across_the_map = range(round(0.3 * image.width), round(0.8 * image.width))
    colours = {image.getpixel((x, round(0.65 * image.height))) for x in across_the_map}
    assert 10 < len(colours) <= 20  # one for each year
