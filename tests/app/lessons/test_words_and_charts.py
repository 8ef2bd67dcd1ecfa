"""Whatever a built-in lesson says that a student can see is on the chart beside those words.

A phone and a projector show only a step's first chart, so that one must bear the words out. A
laptop shows the second too, which must not offer something else by the same description.
"""

import re
from base64 import b64decode
from dataclasses import replace

import numpy as np
import pytest

from app.figures.theme import MAP_RED, Theme
from app.views.answers import hive_answer, map_answer
from app.views.lessons.worksheet import worksheet
from tests.app.views.test_lesson_screens import CATALOG, LESSONS, SITE, STEPS, text_of

VISIBLE = re.compile(
    r"\b(solid|dashed|dotted|dash-dot|faint|thick|thin|red|orange|blue|pink|green|grey|black|white"
    r"|yellow|purple|colours?|star|dots?|ring|diamond|arrows?|bars?|lines?|curves?|paths?|segment"
    r"|axis|letters?|labels?|maps?|charts?|picture|comb|(the|on the|top) (left|right|top))\b",
    re.IGNORECASE,
)


class Screen:
    """The charts of one step, before or after its answer, in the order of the page."""

    def __init__(self, name, number, *, is_answered):
        link = {"lesson": name, "step": str(number), "guess": "0" if is_answered else ""}
        position, _ = CATALOG.find(link)
        self.step = step = position.step
        self.state = replace(
            position.state_with_chart, lesson=step.context(is_answered=is_answered)
        )
        self.tab = SITE.model_tabs_by_name[step.topic.name]
        self.answer = hive_answer(self.tab, self.state, Theme())
        hidden = [] if is_answered else step.hidden_charts
        self.charts = [chart for chart in step.charts if chart not in hidden] or ["timeseries"]

    def figure(self, chart):
        if chart != "map":
            return self.answer["figures"][chart if chart == "timeseries" else "lower-chart"]
        grid = self.tab.map_request(self.state, 11).run()
        figure = map_answer(self.tab, self.state, Theme(), grid=grid)
        return figure | {"data": figure["data"] + self.answer["markers"]["traces"]}

    @property
    def first(self):
        return self.figure(self.charts[0])

    def traces(self, name, *, chart=None):
        figure = self.first if chart is None else self.figure(chart)
        return [trace for trace in figure["data"] if trace.get("name") == name]


def numbers(values):
    if isinstance(values, dict):
        return np.frombuffer(b64decode(values["bdata"]), dtype=values["dtype"])
    return np.array(values)


def star_height(screen):
    assert screen.charts[0] == "map"
    (star,) = screen.traces("best hive")
    assert star["marker"]["symbol"] == "star"
    return numbers(star["y"])[0]


def shortest_bar(screen):
    bars = text_of(screen.first["drawing"]).partition("allowed by:")[2]
    found = re.findall(r"(Queen's eggs|Drones' energy|Drones) +(?:[\d,]+ → +)?([\d,]+)", bars)
    assert len(found) == 3
    return min(found, key=lambda bar: int(bar[1].replace(",", "")))[0]


def formulas(screen):
    return re.sub(r"[\s\u2062]", "", text_of(screen.figure("formulas")["drawing"]))


def both_charts_have_a_line_at_the_capacity(before, after):
    (level,) = after.traces("capacity k", chart="timeseries")
    assert set(numbers(level["y"])) == {after.first["picture"]["k"]} == {10_000}


def the_curve_over_the_queens_axis_peaks_there(before, after):
    assert after.first["layout"]["xaxis"]["title"]["text"].startswith("Queen")
    pieces = [each for each in after.first["data"] if each.get("fill") and each["xaxis"] == "x"]
    x, y = (np.concatenate([numbers(piece[axis]) for piece in pieces]) for axis in "xy")
    assert x[np.nanargmax(y)] == pytest.approx(0.129, abs=0.005)


def the_curve_has_letters(before, after):
    assert set(after.traces("regions")[0]["text"]) == set("ACDEFG")


def the_drones_energy_is_the_shortest_bar(before, after):
    assert shortest_bar(before) == shortest_bar(after) == "Drones' energy"


def the_eggs_are_the_shortest_bar(before, after):
    assert shortest_bar(before) == shortest_bar(after) == "Queen's eggs"


def the_hive_is_on_the_star(before, after):
    ring = after.traces("this hive")[-1]
    (star,) = after.traces("best hive")
    assert star_height(after) == numbers(ring["y"])[0]
    assert numbers(star["x"])[0] == pytest.approx(numbers(ring["x"])[0], abs=0.002)


def the_star_drops_from_the_top(before, after):
    assert star_height(after) < star_height(before) == 1


def the_map_is_first(before, after):
    assert before.charts[0] == after.charts[0] == "map"


def only_the_maps_colour_scale_changes(before, after):
    old, new = (screen.first["data"] for screen in (before, after))
    assert new[0]["zmax"] == pytest.approx(2 * old[0]["zmax"])
    for name in "edge of life", "drones run short", "energy matches eggs":
        old_line, new_line = (screen.traces(name)[-1] for screen in (before, after))
        assert (old_line["x"], old_line["y"]) == (new_line["x"], new_line["y"])


def a_red_path_falls_to_the_rest(before, after):
    path = after.traces("path")[-1]
    assert path["line"]["color"] == MAP_RED
    assert numbers(path["y"])[[0, -1]] == pytest.approx([1, 0.236], abs=0.001)


def the_workers_line_ends_in_mites(before, after):
    assert before.charts[0] == "formulas"
    assert re.search("w′=.*mites⋅wd′=", formulas(before))


def the_crowding_has_a_line(before, after):
    assert before.charts[0] == "formulas"
    assert "c=max(" in formulas(before)


def the_drones_line_loses_its_2(before, after):
    assert before.step.has_editor
    assert "d′=Ew+Eq−2Ed" in formulas(before)
    assert "d′=Ew+Eq−Ed" in formulas(after)


def the_workers_nullcline_has_that_label_and_sum(before, after):
    (line,) = after.traces("workers steady")
    assert line["plotLabel"]["shortText"] == "workers steady"
    sums = numbers(line["x"]) + numbers(line["y"])
    assert np.isclose(sums, after.step.number.answer, rtol=1e-3).sum() >= 2


def equilibrium(screen):
    (point,) = screen.traces("equilibrium")
    return numbers(point["x"])[0], numbers(point["y"])[0]


def the_crossing_moves_out_and_down(before, after):
    assert after.first["layout"]["xaxis"]["title"]["text"].startswith("Workers")
    assert sum(equilibrium(after)) > sum(equilibrium(before))
    assert equilibrium(after)[1] < equilibrium(before)[1]


def the_equilibrium_crosses_the_only_dash_dot_line(before, after):
    for screen, is_above in (before, True), (after, False):
        traces = screen.first["data"]
        (line,) = [each for each in traces if each.get("line", {}).get("dash") == "dashdot"]
        assert line["name"] == "drones run short"
        workers, drones = equilibrium(screen)
        assert (drones > np.interp(workers, numbers(line["x"]), numbers(line["y"]))) == is_above


def a_segment_is_at_rest(before, after):
    segment = after.traces("equilibria")[0]
    assert numbers(segment["y"]) == pytest.approx(14 * numbers(segment["x"]), rel=1e-4)


# By step: the words about something visible, and what must hold of the charts.
CHECKS = {
    ("energy", 3): {"The line at 10,000 bees": both_charts_have_a_line_at_the_capacity},
    ("queen", 3): {
        "The queen's curve peaks at 0.129": the_curve_over_the_queens_axis_peaks_there,
        "The curve's letters": the_curve_has_letters,
    },
    ("limits", 1): {"The bars show|the shortest bar": the_drones_energy_is_the_shortest_bar},
    ("limits", 2): {"another bar is the shortest": the_eggs_are_the_shortest_bar},
    ("sterile", 1): {"reaches the map's star": the_hive_is_on_the_star},
    ("sterile", 2): {"The star is|the star go|on the top edge": the_star_drops_from_the_top},
    ("scale", 1): {
        "this map": the_map_is_first,
        "The map's colour scale doubles, but its lines stay": only_the_maps_colour_scale_changes,
    },
    ("commons", 1): {"the map's red path": a_red_path_falls_to_the_rest},
    ("rules", 1): {"The line for w′": the_workers_line_ends_in_mites},
    ("rules", 2): {"rewrote its line": the_crowding_has_a_line},
    ("rules", 3): {"the line for d′": the_drones_line_loses_its_2},
    ("nullclines", 3): {
        "is a line|this line, “workers steady”": the_workers_nullcline_has_that_label_and_sum
    },
    ("nullclines", 6): {"towards the workers' axis": the_crossing_moves_out_and_down},
    ("linearise", 6): {
        "portrait's dash-dot line|portrait's line|On the line": (
            the_equilibrium_crosses_the_only_dash_dot_line
        )
    },
    ("bifurcation", 4): {"a whole segment": a_segment_is_at_rest},
}


@pytest.mark.parametrize(("name", "number"), STEPS)
def test_each_word_about_a_chart_is_true_of_it(name, number):
    step = LESSONS[name].steps[number - 1]
    hints = [] if step.number is None else [hint.text for hint in step.number.hints]
    text = " ".join([step.question, *step.choices, step.explanation, *hints])
    for words, check in CHECKS.get((name, number), {}).items():
        text, count = re.subn(words, "", text)
        assert count > 0
        check(Screen(name, number, is_answered=False), Screen(name, number, is_answered=True))
    assert not VISIBLE.search(text), "Add a check of these words to CHECKS."


def test_a_goal_speaks_of_nothing_that_the_teachers_map_may_lack():
    """In a class she shows a map over the goal's sliders, so any other chart must be named."""
    steps = [step for lesson in LESSONS.values() for step in lesson.steps]
    goals = [step for step in steps if step.goal and not step.has_editor]
    texts = [text for goal in goals for text in (goal.question, goal.explanation)]
    assert [text for text in texts if VISIBLE.search(text) and "portrait" not in text] == []


def test_no_title_or_summary_points_to_a_chart_as_none_is_beside_it():
    takeaways = [text for tab in SITE.model_tabs for text in tab.takeaways.values()]
    headings = [f"{lesson.title} {lesson.summary}" for lesson in LESSONS.values()]
    assert [text for text in takeaways + headings if VISIBLE.search(text)] == []


def test_a_key_says_that_it_describes_the_screen_and_not_the_printed_charts():
    tab = SITE.model_tabs[0]
    sheet = worksheet(LESSONS["queen"], name="queen", model_tab=tab, page_address="", get_grid=None)
    assert sheet["questions"][2]["chart"]["layout"]["meta"]["name"] == "Bees over time"
    assert "on the screen after the answer" in text_of(sheet["answers"])
