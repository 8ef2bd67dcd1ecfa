"""The screens of the Lessons tab: where their links lead, and that their charts fit their words."""

import re
from dataclasses import replace

import pytest

from app.figures.theme import COLOURS, Theme
from app.lessons.catalog import LessonCatalog
from app.models import load_site
from app.views.answers import hive_answer
from app.views.edits import open_link
from app.views.lessons.cards import opening_cards
from tests.app.lessons.test_lessons import EXAMPLE

SITE = load_site()
CATALOG = LessonCatalog(SITE.lesson_reader)
LESSONS = CATALOG.current().lessons
STEPS = [(name, number) for name in LESSONS for number in range(1, len(LESSONS[name].steps) + 1)]


def display(link, catalog=CATALOG):
    opened = open_link(SITE, catalog, link)
    assert opened["problems"] == []
    return opened["changes"]["stepDisplay"]


def text_of(nodes):
    return " ".join(
        content if isinstance(content, str) else text_of(content) for _, _, content in nodes
    )


def answer_to(name, number, *, guess):
    """Return what the page gets for its charts in this step."""
    position, _ = CATALOG.find({"lesson": name, "step": str(number), "guess": guess})
    context = position.step.context(is_answered=position.is_answered)
    state = replace(position.state_with_chart, lesson=context)
    return hive_answer(SITE.model_tabs_by_name[position.lesson.topic.name], state, Theme())


def lower_drawing(name, number, *, guess):
    return text_of(answer_to(name, number, guess=guess)["figures"]["lower-chart"]["drawing"])


def screens_from(link):
    """Follow Show me and Next until they leave the lessons. Return the text of each screen."""
    texts = []
    while "lesson" in link:
        screen = display(link)
        texts.append(text_of(screen["panel"]))
        link = screen["ways"]["reveal"] or screen["ways"]["next"]
    assert link == "?tab=explore"
    return texts


def test_next_leads_through_every_screen_of_the_main_track_and_none_has_greek():
    texts = screens_from("?lesson=meet-the-bees")
    main_steps = [name for name, _ in STEPS if not LESSONS[name].track]
    assert len(texts) == len(opening_cards(SITE)) + 2 * len(main_steps) + 1
    assert not re.search("[α-ω]|nullcline", " ".join(texts))


def test_the_calculus_track_has_a_chain_and_a_summary_of_its_own():
    _, names = CATALOG.current().tracks.values()
    assert names == ["nullclines", "linearise", "bifurcation"]
    *steps, summary = screens_from("?lesson=nullclines")
    assert len(steps) == 2 * sum(len(LESSONS[name].steps) for name in names)
    assert [name for name, lesson in LESSONS.items() if lesson.title in summary] == names
    assert "our own analysis" in summary


def screen_at(link, catalog):
    changes = open_link(SITE, catalog, link)["changes"]
    return [changes[key] for key in ("tab", "lesson", "step", "guess")]


@pytest.mark.parametrize("start", ["?lesson=meet-the-bees", "?lesson=nullclines"])
def test_back_undoes_every_step_forward_from_the_list_to_the_summary(start, tmp_path):
    (tmp_path / "eggs.toml").write_text(EXAMPLE)
    catalog = LessonCatalog(SITE.lesson_reader, tmp_path)
    earlier, link = "?tab=lessons", start
    while "lesson=" in link:
        ways = display(link, catalog)["ways"]
        assert screen_at(ways["previousScreen"], catalog) == screen_at(earlier, catalog), link
        earlier, link = link, ways["reveal"] or ways["next"]
    assert "what-you-found" in earlier


def test_each_summary_leads_to_the_other_track():
    def other_tracks(link):
        panel = display(link)["panel"]
        (line,) = [
            parts for _, attributes, parts in panel if attributes.get("id") == "other-tracks"
        ]
        return [attributes["href"] for tag, attributes, _ in line if tag == "a"]

    assert other_tracks("?lesson=what-you-found") == ["?lesson=nullclines"]
    assert other_tracks("?lesson=what-you-found&step=2") == ["?lesson=energy"]


def test_a_teachers_lesson_comes_before_the_summary_and_is_in_it(tmp_path):
    for name in "eggs", "queen":
        (tmp_path / f"{name}.toml").write_text(EXAMPLE)
    catalog = LessonCatalog(SITE.lesson_reader, tmp_path)
    assert display("?lesson=rules&step=3", catalog)["ways"]["next"] == "?lesson=eggs"
    summary = text_of(display(display("?lesson=eggs", catalog)["ways"]["next"], catalog)["panel"])
    assert summary.count("Cheaper eggs One step, as an example.") == 2
    assert "Only the tightest limit" in summary


def test_a_teachers_file_keeps_a_name_that_the_cards_have_too(tmp_path):
    (tmp_path / "meet-the-bees.toml").write_text(EXAMPLE)
    catalog = LessonCatalog(SITE.lesson_reader, tmp_path)
    assert display("?lesson=meet-the-bees", catalog)["kind"] == "prediction"
    assert display("?lesson=energy", catalog)["ways"]["previousScreen"] == "?tab=lessons"


def test_a_card_that_does_not_exist_is_named():
    opened = open_link(SITE, CATALOG, "?lesson=meet-the-bees&step=9")
    assert opened["changes"]["step"] == "1"
    assert "'9'" in opened["problems"][0]


def test_every_built_in_lesson_has_its_sentence_in_the_summary():
    assert {name for model in SITE.model_tabs for name in model.takeaways} == set(LESSONS)


def test_half_the_cost_is_twice_the_bar():
    assert "100 ◄ the limit" in lower_drawing("limits", 1, guess="")
    assert re.search(r"100 → +200 ◄ the limit", lower_drawing("limits", 1, guess="1"))

    def length_of_limit(guess):
        """Return the length of the binding bar, the last shape in the drones' full colour."""
        (drawing,) = answer_to("limits", 1, guess=guess)["figures"]["lower-chart"]["drawing"]
        shapes = [attributes for _, attributes, _ in drawing[2][0][2]]
        solid = [shape for shape in shapes if shape["fill-opacity"] == 1]
        bar = [shape for shape in solid if shape["fill"] == COLOURS["drones"].light][-1]
        start, _, _, _, _, _, end, *_ = map(int, re.findall(r"\d+", bar["d"]))
        return end - start

    assert length_of_limit("1") == pytest.approx(2 * length_of_limit(""), abs=2)


@pytest.mark.parametrize(
    ("name", "number", "direction"),
    [
        ("kinship", 1, "more"),
        ("kinship", 2, "less"),
        ("commons", 2, "more"),
        ("commons", 4, "more"),
    ],
)
def test_the_sum_of_selection_points_to_the_answer(name, number, direction):
    sign = r"\+" if direction == "more" else "−"
    assert re.search(f"Sum: she gives {direction} +{sign}", lower_drawing(name, number, guess="0"))


@pytest.mark.parametrize(("name", "number"), STEPS)
def test_the_earlier_hive_is_thinner_than_the_present_one(name, number):
    traces = answer_to(name, number, guess="0")["figures"]["timeseries"]["data"]
    own = [trace["line"]["width"] for trace in traces if trace["name"] in ("Workers", "Total")]
    earlier = [trace["line"]["width"] for trace in traces if trace["name"].endswith(" before")]
    assert max(earlier) < min(own)


def test_a_map_in_a_lesson_explains_its_hives_letter_and_marks_only_what_moved():
    def legend(name, number):
        return [entry.name for entry in answer_to(name, number, guess="0")["markers"]["legend"]]

    region = "its region, F: thrives, short of drones (drone energy to spare)"
    assert legend("scale", 1) == ["this hive", region]
    assert {"best hive before", "edge before"} <= set(legend("sterile", 3))
