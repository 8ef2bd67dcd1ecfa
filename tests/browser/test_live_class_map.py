"""The students' hives on the teacher's map."""

import itertools
import math

from playwright.sync_api import expect

from app.classroom.roster import MAX_STUDENTS
from app.lessons.catalog import LessonCatalog
from app.models import load_site
from beehive_core import Params
from beehive_core.evolution import Evolution, evolve
from tests.browser.live_class import PHONE, PROJECTOR, STILL, expect_count, start_class
from tests.chromium import go, held_requests, outlast_timers, pixel, plotted, settle, type_in
from tests.class_members import ClassStudent, posting_to_port
from tests.live import until

GOAL = "?lesson=queen&step=4"
GOALS = {
    f"?lesson={name}&step={number}": step
    for name, lesson in LessonCatalog(load_site().lesson_reader).current().lessons.items()
    for number, step in enumerate(lesson.steps, start=1)
    if step.goal and not step.has_editor  # an edit moves no dot
}
STILL_PROJECTOR = PROJECTOR | STILL


def dots(page):
    """Return the middle and the width of each dot, in the window."""
    return page.evaluate(
        """[...document.querySelectorAll(".hive-dot .cell")].map((cell) => {
             const { x, y, width, height } = cell.getBoundingClientRect();
             return { middle: [x + width / 2, y + height / 2], width };
           })"""
    )


def wait_for_dot_at(page, x, y):
    def is_there():
        place = pixel(page, "map", x, y)
        return any(math.dist(dot["middle"], place) < 1.5 for dot in dots(page))

    settle(page)
    until(is_there)


def test_a_dot_follows_its_hive_and_the_goal_is_counted(visit):
    teacher = visit(f"{GOAL}&present=1", **STILL_PROJECTOR)
    query = start_class(teacher)
    student = visit(query, **PHONE)
    visit(query, **PHONE)
    expect(teacher.locator(".hive-dot")).to_have_count(2)
    expect_count(teacher, "0 of 2 reached the goal")
    expect(student.locator("#map-card")).to_be_hidden()  # it would still give the answer away

    type_in(student, "eps_w", "1")
    wait_for_dot_at(teacher, 0.6, 1)
    type_in(student, "eps_q", "0.13")
    wait_for_dot_at(teacher, 0.13, 1)
    expect(teacher.locator(".hive-dot.at-goal")).to_have_count(1)
    expect_count(teacher, "1 of 2 reached the goal")

    type_in(student, "eps_q", "0.9")
    wait_for_dot_at(teacher, 0.9, 1)
    expect(teacher.locator(".hive-dot.at-goal")).to_have_count(0)
    teacher.click("#reveal")
    expect(student.locator("#field-eps_q")).to_have_value("0.13")
    teacher.set_viewport_size({"width": 1024, "height": 768})
    wait_for_dot_at(teacher, 0.9, 1)  # being shown the answer moves no dot
    expect_count(teacher, "1 of 2 reached the goal")


def test_on_every_built_in_goal_solving_it_moves_the_dot(visit):
    teacher = visit("?lesson=energy&present=1", **STILL_PROJECTOR)
    student = visit(start_class(teacher), **PHONE)
    for link, step in GOALS.items():
        go(teacher, link)
        expect(student.locator("#question")).to_have_text(teacher.text_content("#question"))
        expect_count(teacher, "0 of 1 reached the goal")
        expect(teacher.locator(".hive-dot.plain")).to_be_visible()
        settle(teacher)
        (start,) = dots(teacher)
        for name in step.controls:
            if student.locator(f"#field-{name}").is_visible():
                type_in(student, name, f"{step.after.values[name]:g}")
        expect(teacher.locator(".hive-dot.at-goal")).to_be_visible()
        (end,) = dots(teacher)
        assert math.dist(start["middle"], end["middle"]) > start["width"], link


def test_under_evolution_a_dot_lies_where_its_hive_comes_to_rest(visit):
    teacher = visit("?lesson=energy&present=1", **STILL_PROJECTOR)
    student = visit(start_class(teacher))
    teacher.get_by_role("button", name="Evolution").click()
    expect(student.locator("#field-policing")).to_be_visible()
    type_in(student, "policing", "0.2")
    path = evolve(Params(), Evolution(policing=0.2))
    wait_for_dot_at(teacher, path.eps_q[-1], path.eps_w[-1])
    expect(teacher.locator("#class-legend")).to_contain_text("where a student's hive ends")

    # Back under Explore, no report may carry that end while the new hive is on its way.
    student.requests.clear()
    with held_requests(student, "**/hive?*"):
        teacher.get_by_role("button", name="Explore").click()
        expect(student.locator("#field-policing")).to_be_hidden()
        outlast_timers(student, 1500)
    wait_for_dot_at(teacher, Params().eps_q, Params().eps_w)
    bodies = [request.post_data_json for request in student.requests if "follow" in request.url]
    hives = [body["hive"] for body in bodies if body.get("hive", {}).get("screen") == "explore"]
    assert [hive["values"] for hive in hives] == [{}]


def test_the_largest_class_packs_into_a_corner_and_no_dot_hides_another(visit, server):
    size, eps_q, eps_w = MAX_STUDENTS, 0, 1
    teacher = visit(f"{GOAL}&present=1", **STILL_PROJECTOR)
    start_class(teacher)
    post = posting_to_port(server.port)
    code = teacher.inner_text("#class-code")
    students = [ClassStudent(post, code) for _ in range(size)]
    for student in students:
        student.move_hive(eps_q=eps_q, eps_w=eps_w)
    expect(teacher.locator(".hive-dot")).to_have_count(size)
    wait_for_dot_at(teacher, eps_q, eps_w)

    found = dots(teacher)
    for first, second in itertools.combinations(found, 2):
        assert math.dist(first["middle"], second["middle"]) >= 0.99 * first["width"]
    low, high = plotted(teacher, "map", "plot.layout.xaxis.range")  # y has the same
    left, top = pixel(teacher, "map", low, high)
    right, bottom = pixel(teacher, "map", high, low)
    for x, y in (dot["middle"] for dot in found):
        assert left - 1 <= x <= right + 1
        assert top - 1 <= y <= bottom + 1

    # The last to stay moves in from the edge of the crowd.
    for student in students[:-1]:
        student.send("leave")
    expect(teacher.locator(".hive-dot")).to_have_count(1)
    wait_for_dot_at(teacher, eps_q, eps_w)
