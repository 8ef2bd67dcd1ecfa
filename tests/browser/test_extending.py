"""The models and the callbacks that tests/toy.py and tests/marsh.py add work on the real page."""

import sys
from urllib.parse import parse_qsl, urlencode, urlsplit

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.browser.dashboard import export
from tests.browser.live_class import PROJECTOR, STILL, start_class
from tests.chromium import (
    devtools,
    go,
    grabbed,
    held_requests,
    plotted,
    settle,
    thumb,
    type_in,
    wait_for_address,
)
from tests.live import Server
from tests.student import Student

GUNICORN = [
    sys.executable,
    "-m",
    "gunicorn",
    "--config",
    "python:app.gunicorn_conf",
]


# Evolution has a seed too, and the paper a k.
CLASHING = "K = 0.1 (frogs)\nk = 0.1 (eggs)\nseed = 0.1 (tadpoles)"
FROG_EATERS = "a = 0.1 (frogs); b = 0.1 (frogs)"
MIXED_EATERS = "a = 0.1 (frogs); b = 0.1 (eggs)"
_REDEFINE = """async (threats) => {
  const main = document.querySelector("script[src$='main.mjs']").src;
  const { sendEdit } = await import(new URL("state/edits.mjs", main));
  const fields = new URLSearchParams({ threats }).toString();
  await new Promise((resolve) => sendEdit({ fields }, resolve));
}"""


@pytest.fixture(scope="module")
def toy_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("toy"), [*GUNICORN, "tests.marsh:server()"]) as server:
        yield server
        assert "Traceback" not in server.log


@pytest.fixture
def visit_pond(toy_server, visit):
    def visit_pond(link, **options):
        return visit(link, at=toy_server.url, **STILL, **options)

    return visit_pond


def link_to(threats, **values):
    return "?" + urlencode({"tab": "pond", "threats": threats, **values})


def redefine(page, threats):
    """Change the definition without touching the focus, as an editor on the page would."""
    page.evaluate(_REDEFINE, threats)


def shown_controls(page):
    return page.locator(".control:visible input[type=text]").evaluate_all(
        "(fields) => fields.map((field) => field.id.replace('field-', ''))"
    )


def address(page):
    wait_for_address(page)
    return dict(parse_qsl(urlsplit(page.url).query))


def last_cell(page):
    return plotted(page, "map", "plot.calcdata[0][0].z.at(-1).at(-1)")


def test_a_link_brings_its_own_sliders_map_pins_and_files(visit_pond):
    page = visit_pond(link_to(CLASHING))
    assert shown_controls(page) == ["K", "k", "seed"]
    expect(page.locator("#verdict")).to_have_text("125 frogs")
    page.click("#pin")
    thumb(page, "K").press("End")
    type_in(page, "seed", "30 %")
    expect(page.locator("#verdict")).to_have_text("21 frogs")
    expect(page.locator("#pins tr", has_text="Frogs").locator("td")).to_have_text(["21", "125"])
    page.click("#axis-y summary")
    page.click("#axis-y [data-value='threats.seed']")
    expected = {
        "tab": "pond",
        "threats": CLASHING,
        "threats.K": "0.5",
        "threats.seed": "0.3",
        "x": "threats.K",
        "y": "threats.seed",
        "pin": "threats.K:0.1;threats.k:0.1;threats.seed:0.1",
    }
    assert address(page) == expected
    assert last_cell(page) == pytest.approx(5 / 0.6**2)
    _, path = export(page, "ponds-csv")
    table = pd.read_csv(path)
    assert (list(table)[:2], table.pond[0]) == (["K", "seed"], CLASHING)

    # The other tabs keep their own k and seed, and a reload there loses nothing of the pond.
    page.get_by_role("button", name="Evolution").click()
    expect(page.locator("#field-seed")).to_have_value("1")
    type_in(page, "k", "500")
    wait_for_address(page)
    page.reload()
    settle(page)
    page.get_by_role("button", name="Pond").click()
    assert address(page) == expected | {"k": "500"}
    expect(page.locator("#field-k")).to_have_value("0.1")
    page.click("#reset")
    expect(page.locator("#verdict")).to_have_text("125 frogs")


def test_a_new_definition_keeps_the_focus_the_typing_and_the_drag(visit_pond):
    page = visit_pond(link_to(FROG_EATERS))
    page.fill("#field-a", "0.")
    redefine(page, "c = 0.1 (eggs); b = 0.1 (eggs); a = 0.1 (frogs)")
    page.keyboard.type("3\n")
    expect(page.locator("#verdict")).to_have_text("83 frogs")
    assert shown_controls(page) == ["c", "b", "a"]

    settle(page)
    with grabbed(page, "c") as move_to:
        move_to(0.5, steps=3)
        redefine(page, "b = 0.1 (eggs); c = 0.8 (eggs)")  # its slider now ends at 0.8
        move_to(1, steps=3)
    expect(page.locator("#field-c")).to_have_value("0.8")
    expect(thumb(page, "c")).to_be_focused()

    page.fill("#field-c", "0.")
    redefine(page, FROG_EATERS)
    expect(page.locator("#more-settings")).to_be_focused()
    assert address(page) == {"tab": "pond", "threats": FROG_EATERS}
    expect(page.locator("#notice")).to_be_empty()


def test_a_map_whose_axes_have_gone_can_be_touched_until_the_new_one_comes(visit_pond):
    page = visit_pond(link_to(FROG_EATERS))
    with held_requests(page, "**/_live/**"):
        redefine(page, CLASHING)
        thumb(page, "K").press("ArrowRight")
        page.press("#marker", "ArrowRight")
        page.click("#map")
    assert address(page) == {"tab": "pond", "threats": CLASHING, "threats.K": "0.105"}
    expect(page.locator("#axis-x summary")).to_have_text("Threat K")


def test_rebuilding_the_controls_leaves_nothing_behind(visit_pond):
    page = visit_pond(link_to(FROG_EATERS))

    def live_objects_after(definitions):
        with held_requests(page, "**/_live/**"):  # so that the charts add and drop nothing
            for threats in definitions:
                redefine(page, threats)
        settle(page)
        with devtools(page) as session:
            session.send("HeapProfiler.collectGarbage")
            counters = session.send("Memory.getDOMCounters")
        return counters["jsEventListeners"], counters["nodes"]

    def definitions(numbers):
        return [*(f"a = 0.1 (eggs); n{number} = 0.1 (eggs)" for number in numbers), FROG_EATERS]

    listeners, nodes = live_objects_after(definitions(range(3)))
    later_listeners, later_nodes = live_objects_after(definitions(range(3, 23)))
    # One control that stayed would keep six listeners and over twenty nodes.
    assert later_listeners - listeners < 6
    assert later_nodes - nodes < 20


def test_its_lesson_works_alone_and_in_a_class(visit_pond):
    page = visit_pond("?lesson=otters")
    page.get_by_role("link", name="Twice as many").click()
    expect(page.locator("#answer")).to_contain_text("Right.")
    expect(page.locator("#verdict")).to_have_text("500 frogs")
    page.get_by_role("link", name="Next", exact=True).click()
    assert address(page) == {"lesson": "otters", "step": "2"}
    expect(page.locator("#goal")).to_contain_text("○ Frogs at rest")

    student = visit_pond(start_class(page), **PROJECTOR)
    expect(page.locator(".hive-dot.plain")).to_have_count(1)
    thumb(student, "Otter").press("End")
    expect(student.locator("#goal")).to_contain_text("✓ Frogs at rest")
    expect(page.locator(".hive-dot.at-goal")).to_have_count(1)


def test_in_free_play_a_student_with_other_equations_is_marked_as_elsewhere(visit_pond):
    teacher = visit_pond("?lesson=otters")
    student = visit_pond(start_class(teacher))
    teacher.click("#class-menu summary")
    teacher.click("#free-play")
    expect(student.locator("html")).to_have_attribute("data-tab", "pond")
    expect(thumb(student, "Otter")).to_be_visible()
    expect(teacher.locator(".hive-dot.plain")).to_have_count(1)
    redefine(student, MIXED_EATERS)
    expect(teacher.locator(".hive-dot.elsewhere")).to_have_count(1)


def test_in_a_lesson_the_address_follows_a_new_default(visit_pond):
    page = visit_pond("?lesson=otters&step=2")
    redefine(page, "Otter = 0.2 (frogs); pike = 0.1 (tadpoles)")
    type_in(page, "Otter", "0.1")
    assert address(page)["threats.Otter"] == "0.1"


def test_a_file_is_named_after_a_greek_parameter(visit_pond):
    page = visit_pond(link_to("ε = 0.1 (eggs); b = 0.1 (eggs)"))
    name, _ = export(page, "animals-csv")
    assert name == "beehive-animals_text=c7ca1829_ε=0.1_b=0.1.csv"


def test_a_link_that_is_too_long_says_so(visit_pond):
    page = visit_pond("?tab=pond")
    go(page, link_to(";".join(f"a{number} = 0.1 (eggs)" for number in range(3000))))
    expect(page.locator("#notice")).to_contain_text("Only the first 60000 characters of the link")


def test_a_model_can_share_some_parameters_and_have_a_long_run(visit_pond):
    page = visit_pond("?tab=marsh&marsh=20&k=1000")
    assert shown_controls(page) == ["size", "seed", "k", "lambda_d", "w0"]
    expect(page.locator("#grid-status")).to_have_text("Try a size of 20:")
    page.click("#wait")
    expect(page.locator("#grid-status")).to_have_text("It ends at 20001.")
    page.click("#new-marsh")
    expect(page.locator("#grid-status")).to_have_text("It ends at 20002.")

    page.click("#axis-x summary")
    page.get_by_role("button", name="Use a linear scale").click()
    shared = {"tab": "marsh", "marsh": "20", "k": "1000"}
    assert address(page) == shared | {"marsh.seed": "2", "x_scale": "linear"}


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_each_definition_gets_a_job_of_its_own_and_ordinary_callbacks_work(
    visit, lasting, tmp_path, method
):
    server = lasting(
        Server(tmp_path, [*GUNICORN, "tests.toy:server()"], BEEHIVE_START_METHOD=method)
    )
    page = visit(link_to(FROG_EATERS), at=server.url, **STILL)
    other = Student(server.port)
    other_query = link_to(MIXED_EATERS).removeprefix("?")
    other.press(other_query, 201)
    page.select_option("#grid-size", "201")
    page.click("#compute-grid")
    expect(page.locator("#grid-status")).to_have_text("201 × 201 hives")
    settle(page)
    assert last_cell(page) == pytest.approx(100 / 1.1)
    assert other.wait()["done"]
    assert other.cells(other_query, 201)[-1, -1] == pytest.approx(10 / 0.6**2)

    redefine(page, MIXED_EATERS)
    expect(page.locator("#grid-status")).to_have_text("101 × 101 preview")

    page.click("#go")
    expect(page.locator("#quick")).to_have_text("go")
    expect(page.locator("#slow b")).to_have_text("GO", timeout=60_000)
    assert "Traceback" not in server.log
