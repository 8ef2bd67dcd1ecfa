"""What these tests cannot reach through a documented import or a command, as plain data.

When the product's modules move, update this file and leave the tests as they are.
"""

import sys
from functools import cache
from unittest.mock import patch

from app.cli import main
from app.inputs.pins import read_pins
from app.inputs.settings import read_settings
from app.lessons.catalog import LessonCatalog
from app.models import load_site
from app.views import edits, page
from app.views.lessons.screens import find_screen
from app.views.page_schema import page_schema

SITE = load_site()


@cache
def _catalog(lessons_dir):
    """Return a folder's catalog. It is cached, as reading lessons solves every hive in them."""
    return LessonCatalog(SITE.lesson_reader, lessons_dir)


def parameter_names():
    return set(SITE.schema.models.parameters)


def open_link(query, lessons_dir=None):
    """Return the page's value for each link key, its pins, and the problems that it reports.

    Parameters are numbers, and all else is text as in a link. Outside a lesson, `lesson`, `step`
    and `guess` are empty.
    """
    opened = edits.open_link(SITE, _catalog(lessons_dir), query)
    values = dict(opened["changes"])
    del values["stepDisplay"]
    pins, problems = read_pins(SITE.schema.models, values.pop("pin"))
    return {
        "values": values,
        "pins": [_pin(pin) for pin in pins],
        "problems": opened["problems"] + problems,
    }


def link_settings(query, lessons_dir=None):
    """Return what open_link does, but without the lower chart that a lesson step switches to."""
    pairs = edits.read_link(SITE, _catalog(lessons_dir), query)
    position, lesson_problems = _catalog(lessons_dir).find(dict(pairs))
    start = SITE.schema.default_state if position is None else position.state
    state, problems = SITE.schema.update_state(start, pairs)
    screen = find_screen(SITE, _catalog(lessons_dir), dict(pairs)).values
    return {
        "values": {**state.values, **state.options},
        "pins": [_pin(pin) for pin in state.pins],
        "screen": {key: screen[key] for key in ("lesson", "step", "guess")},
        "problems": lesson_problems + problems,
    }


def _pin(pin):
    values = SITE.schema.default_state.showing_pin(pin).values
    return {"number": pin.number, "name": pin.name, "values": values}


def read_lesson(name, lessons_dir=None):
    """Return a lesson under the keys of its file, with its defaults and facts filled in.

    A step's settings are left out, as its links give them.
    """
    lesson = _catalog(lessons_dir).current().lessons[name]
    return {
        "title": lesson.title,
        "summary": lesson.summary,
        "beginner": lesson.is_for_beginners,
        "model": lesson.topic.name,
        "steps": [_step(step) for step in lesson.steps],
    }


def _step(step):
    return {
        "ask": step.question,
        "choices": step.choices,
        "answer": step.answer,
        "explain": step.explanation,
        "chart": step.charts,
        "controls": step.controls,
        "hide": step.hidden_charts,
        "goal": step.goal,
    }


def server_settings(environment):
    """Return the settings that a server would start with, given only these variables."""
    settings = read_settings(environment)
    return {
        "host": settings.host,
        "port": settings.port,
        "url_prefix": settings.url_prefix,
        "embed_origins": list(settings.embed_origins),
        "access_log": settings.access_log,
        "workers": settings.workers,
        "threads": settings.threads,
        "jobs": settings.jobs,
        "queue": settings.queue,
        "max_grid": settings.max_grid,
        "cache_dir": settings.cache_dir,
        "cache_mb": settings.cache_mb,
        "lessons_dir": settings.lessons_dir,
        "start_method": settings.start_method,
    }


def element_ids():
    """Return the ids in the page's layout, and those of the sliders that its scripts are to build.

    tests/browser/test_sliders.py checks that they do.
    """
    controls = page_schema(SITE, SITE.schema.models)["parameters"].values()
    sliders = {f"slider-{control['name']}" for control in controls}
    return set(page.layout(SITE, read_settings({}))) | sliders


def exit_code(arguments):
    """Run the installed command's entry point, which turns errors into exit codes."""
    with patch.object(sys, "argv", ["beehive", *arguments]):
        try:
            main()
        except SystemExit as stop:
            return stop.code
    return 0
