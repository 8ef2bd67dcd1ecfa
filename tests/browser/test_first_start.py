"""What a visitor sees of a server that starts without some of its kernels."""

from playwright.sync_api import expect

from tests.browser.dashboard import value
from tests.chromium import settle
from tests.kernel_cache import copy_kernels, delete_kernels
from tests.live import Server, listens, until

PREPARING = "still preparing this part"


def test_each_page_says_what_it_waits_for_and_goes_on_by_itself(tmp_path, open_tab):
    explore = open_tab(new_tab=True).page
    lesson, lesson_list = (explore.context.new_page() for _ in range(2))
    cache = copy_kernels(tmp_path / "numba")
    delete_kernels(cache, "beehive_core_*/kernel.advance_states*")  # one of Explore's
    delete_kernels(cache, "*/selection_kernel*")  # one of Evolution's
    server = Server(tmp_path, NUMBA_CACHE_DIR=cache).launch()
    try:
        until(lambda: listens(server.port))
        assert explore.goto(server.url + "?eps_w=0.6#top").status == 503
        expect(explore.locator("h1")).to_contain_text("is starting")

        compiler = until(lambda: server.compiler)
        compiler.suspend()  # so all that follows happens without the other models
        expect(explore.locator("#verdict")).not_to_be_empty()
        settle(explore)
        assert value(explore, "eps_w") == 0.6
        expect(explore.locator("#offline")).to_be_empty()

        seasons = explore  # the same tab goes on to a model that is not ready
        seasons.goto(server.url + "?tab=seasons")
        lesson.goto(server.url + "?lesson=energy")
        lesson_list.goto(server.url + "?tab=lessons")
        for page in seasons, lesson, lesson_list:
            expect(page.locator("#offline")).to_contain_text(PREPARING)
            expect(page.locator("#offline")).to_be_visible()

        compiler.resume()
        expect(seasons.locator("#verdict")).not_to_be_empty()
        expect(lesson.locator("#question")).to_be_visible()
        expect(lesson_list.locator("#lesson-list h2")).to_be_visible()
        for page in seasons, lesson, lesson_list:
            expect(page.locator("#offline")).to_be_empty()
        until(lambda: not server.is_preparing)
    finally:
        server.stop()
    assert "[WARNING]" not in server.log
    assert "Traceback" not in server.log
