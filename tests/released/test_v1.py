import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from app import cli
from app.inputs.links import parse_query, repair_link
from app.lessons.catalog import LessonCatalog
from app.views.lessons import NOWHERE, for_page
from app.views.tabs import SITE

V1 = Path(__file__).parent / "v1"
DEFAULTS, LINKS, STEPS, EGGS = (
    json.loads((V1 / f"{name}.json").read_text()) for name in ("defaults", "links", "steps", "eggs")
)
COURSE = LessonCatalog(SITE.schema, V1)
LESSONS = COURSE.now().lessons


def opened(link):
    """What the link changes, among the keys that version 1 had."""
    pairs = parse_query(repair_link(link))
    found, lost = COURSE.find(dict(pairs))
    place = {key: for_page(found)[key] for key in NOWHERE}
    state, problems = SITE.schema.update_state(
        found.state if found else SITE.schema.default_state, pairs
    )
    assert lost + problems == []
    return changed(state) | {key: value for key, value in place.items() if value}


def changed(state):
    def own(values):
        return {
            key: values[key] for key in DEFAULTS if values.get(key) not in (None, DEFAULTS[key])
        }

    pins = [own(vars(pin.params)) for pin in state.pins]
    values = {**vars(state.params), **state.options, "pins": pins}
    assert values.keys() >= DEFAULTS.keys()
    return own(values)


def test_the_defaults_that_links_leave_out():
    start = SITE.schema.default_state.link_values() | {"pins": []}
    assert {key: start[key] for key in DEFAULTS} == DEFAULTS


@pytest.mark.parametrize("link", LINKS)
def test_a_link_opens_the_same_state(link):
    assert opened(link) == LINKS[link]


@pytest.mark.parametrize("link", STEPS)
def test_a_built_in_step_keeps_its_settings_and_its_answer(link):
    place, frozen = dict(parse_query(link)), STEPS[link]
    assert opened(link) == frozen["before"] | place
    assert opened(f"{link}&guess=1") == frozen["after"] | place | {"guess": "1"}
    step = LESSONS[place["lesson"]].steps[int(place["step"]) - 1]
    assert (len(step.choices), step.answer) == (frozen["choices"], frozen["answer"])


def test_a_teachers_lesson_file():
    lesson = LESSONS["eggs"]
    steps = [
        {key: getattr(step, key) for key in ("ask", "choices", "answer", "explain")}
        | {"before": changed(step.before), "after": changed(step.after)}
        for step in lesson.steps
    ]
    assert {"title": lesson.title, "summary": lesson.summary, "steps": steps} == EGGS


@pytest.mark.parametrize(("suffix", "read"), [("csv", pd.read_csv), ("npz", np.load)])
@pytest.mark.parametrize(
    ("name", "command"),
    [("timeseries", "simulate --eps-q 0.2 --k 15000 --t-end 1"), ("grid", "sweep -n 4 --u-d 0.7")],
)
def test_an_export_has_the_same_names_shapes_and_numbers(tmp_path, name, command, suffix, read):
    path = tmp_path / f"{name}.{suffix}"
    assert CliRunner().invoke(cli.beehive, [*command.split(), "-o", path]).exit_code == 0
    old, new = read(V1 / path.name), read(path)
    assert list(new) == list(old)
    for key in set(old) - {"version"}:
        # Other CPUs round differently.
        np.testing.assert_allclose(new[key], old[key], rtol=1e-6, atol=1e-9, strict=True)
