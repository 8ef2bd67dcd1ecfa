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
from app.views import edits, page
from app.views.tabs import SITE


@cache
def _course(lessons_dir):
    """Reading a course solves every hive in it, so each is read once."""
    return LessonCatalog(SITE.schema, lessons_dir)


def open_link(query, lessons_dir=None):
    """The page's value for each link key, its pins, and the problems that it reports.

    Parameters are numbers, and all else is text as in a link. Outside a lesson, `lesson`, `step`
    and `guess` are empty.
    """
    opened = edits.opened(SITE, _course(lessons_dir), query)
    values = dict(opened["changes"])
    del values["scene"]
    pins, problems = read_pins(SITE.schema.tables, values.pop("pin"))
    return {
        "values": values,
        "pins": [_pin(pin) for pin in pins],
        "problems": opened["problems"] + problems,
    }


def _pin(pin):
    values = SITE.schema.default_state.with_setup(pin.setup).numbers
    return {"number": pin.number, "name": pin.name, "values": values}


def read_lesson(name, lessons_dir=None):
    """A lesson under the keys of its file, with its defaults and facts filled in.

    A step's settings are left out, as its links give them.
    """
    lesson = _course(lessons_dir).now().lessons[name]
    return {
        "title": lesson.title,
        "summary": lesson.summary,
        "beginner": lesson.beginner,
        "model": lesson.steps[0].model,
        "steps": [_step(step) for step in lesson.steps],
    }


def _step(step):
    return {
        "ask": step.ask,
        "choices": step.choices,
        "answer": step.answer,
        "explain": step.explain,
        "chart": step.charts,
        "controls": step.controls,
        "hide": step.hidden,
        "goal": step.goal,
    }


def server_settings(environment):
    """The settings that a server would start with, given only these environment variables."""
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
    """The ids in the page's layout."""
    return set(page.layout(SITE, read_settings({})))


def exit_code(arguments):
    """Run the installed command's entry point, which turns errors into exit codes."""
    with patch.object(sys, "argv", ["beehive", *arguments]):
        try:
            main()
        except SystemExit as stop:
            return stop.code
    return 0
