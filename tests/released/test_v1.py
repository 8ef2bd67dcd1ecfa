import json
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from app import cli

from . import product
from .frozen import without_later_parameters

V1 = Path(__file__).parent / "v1"
DEFAULTS, LINKS, STEPS, EGGS = (
    json.loads((V1 / f"{name}.json").read_text()) for name in ("defaults", "links", "steps", "eggs")
)


def opened(link):
    """Return what the link changes, among the keys that version 1 had."""
    found = product.link_settings(link, V1)
    assert found["problems"] == []
    values = found["values"] | {"pins": [changed(pin["values"]) for pin in found["pins"]]}
    assert values.keys() >= DEFAULTS.keys()
    return changed(values) | {key: value for key, value in found["screen"].items() if value}


def changed(values):
    return {key: values[key] for key in DEFAULTS if values.get(key) not in (None, DEFAULTS[key])}


def test_the_defaults_that_links_leave_out():
    start = product.link_settings("")["values"] | {"pins": []}
    assert {key: start[key] for key in DEFAULTS} == DEFAULTS


@pytest.mark.parametrize("link", LINKS)
def test_a_link_opens_the_same_state(link):
    assert opened(link) == LINKS[link]


@pytest.mark.parametrize("link", STEPS)
def test_a_built_in_step_keeps_its_settings_and_its_answer(link):
    screen, frozen = dict(parse_qsl(link.removeprefix("?"))), STEPS[link]
    assert opened(link) == frozen["before"] | screen
    assert opened(f"{link}&guess=1") == frozen["after"] | screen | {"guess": "1"}
    step = product.read_lesson(screen["lesson"], V1)["steps"][int(screen["step"]) - 1]
    assert (len(step["choices"]), step["answer"]) == (frozen["choices"], frozen["answer"])


def test_a_teachers_lesson_file():
    def settings(link):
        return {key: value for key, value in opened(link).items() if key in DEFAULTS}

    lesson = product.read_lesson("eggs", V1)
    steps = []
    for number, step in enumerate(lesson["steps"], start=1):
        link = f"lesson=eggs&step={number}"
        texts = {key: step[key] for key in ("ask", "choices", "answer", "explain")}
        steps.append(texts | {"before": settings(link), "after": settings(f"{link}&guess=0")})
    assert {"title": lesson["title"], "summary": lesson["summary"], "steps": steps} == EGGS


@pytest.mark.parametrize(("suffix", "read"), [("csv", pd.read_csv), ("npz", np.load)])
@pytest.mark.parametrize(
    ("name", "command"),
    [("timeseries", "simulate --eps-q 0.2 --k 15000 --t-end 1"), ("grid", "sweep -n 4 --u-d 0.7")],
)
def test_an_export_has_the_same_names_shapes_and_numbers(tmp_path, name, command, suffix, read):
    path = tmp_path / f"{name}.{suffix}"
    assert CliRunner().invoke(cli.beehive, [*command.split(), "-o", path]).exit_code == 0
    old, new = read(V1 / path.name), read(path)
    assert without_later_parameters(new) == list(old)
    for key in set(old) - {"version"}:
        # Other CPUs round differently.
        np.testing.assert_allclose(new[key], old[key], rtol=1e-6, atol=1e-9, strict=True)
