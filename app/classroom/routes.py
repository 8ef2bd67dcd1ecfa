"""The routes under /_class/. A token travels in a request's body, where no log records it."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from flask import Flask, Response, request
from pydantic_core import to_json

from app.compute.folders import make_private_folder
from app.compute.result_store import ResultStore
from app.inputs.settings import Settings
from app.lessons.catalog import LessonCatalog
from app.views.site import Site
from beehive_core import ParameterError

from . import codes
from .classes import KEPT_IDLE_SECONDS
from .database import Database
from .fields import Body
from .refusals import ClassRefusalError
from .screens import ScreenFinder
from .student import StudentRequests
from .sweeper import Sweeper
from .teacher import TeacherRequests

_FOLDER_NAME = "classes"
_NO_STORE = {"Cache-Control": "no-store"}

Handler = Callable[[Body], dict[str, Any]]


def register(
    server: Flask, *, site: Site, settings: Settings, store: ResultStore, catalog: LessonCatalog
) -> None:
    database = Database(_choose_folder(store))
    database.check()  # a power cut, the usual cause of damage, is followed by a start
    # Classes from before they were turned off must expire too.
    sweeper = Sweeper(database)
    sweeper.sweep()
    server.before_request(sweeper.sweep_if_due)
    if not settings.classes:
        return

    screens = ScreenFinder(site, catalog)
    teacher = TeacherRequests(database, screens)
    student = StudentRequests(database, screens, models=site.schema.models)
    handlers: dict[str, Handler] = {
        "start": teacher.start,
        "watch": teacher.watch,
        "go": teacher.go,
        "set-pace": teacher.set_pace,
        "show-tally": teacher.show_tally,
        "vote-again": teacher.vote_again,
        "end": teacher.end,
        "enter": lambda body: student.enter(body, address=request.remote_addr or ""),
        "follow": student.follow,
        "vote": student.vote,
        "vote-at-own-pace": student.vote_at_own_pace,
        "leave": student.leave,
    }
    for name, handler in handlers.items():
        _add_json_route(server, name, handler)

    @server.post("/_class/tallies", endpoint="class-tallies")
    def send_tallies() -> Response:
        return Response(teacher.tallies(_body()), mimetype="text/csv", headers=_NO_STORE)

    server.add_url_rule("/_class/key", endpoint="class-key", view_func=_send_new_token)
    server.register_error_handler(ClassRefusalError, _send_refusal)


def _choose_folder(store: ResultStore) -> Path:
    """Return the folder for the database: beside the grids, where no eviction looks.

    If the cache is read-only, it is in the runtime folder.
    """
    with suppress(OSError):
        folder = make_private_folder(store.cache_folder / _FOLDER_NAME)
        if os.access(folder, os.W_OK):
            return folder
    return store.runtime_folder / _FOLDER_NAME


def _add_json_route(server: Flask, name: str, handler: Handler) -> None:
    @server.post(f"/_class/{name}", endpoint=f"class-{name}")
    def route() -> Response:
        return Response(to_json(handler(_body())), mimetype="application/json", headers=_NO_STORE)


def _body() -> Body:
    body = request.get_json()
    if not isinstance(body, dict):
        raise ParameterError("The request must be an object.")
    return body


def _send_new_token() -> Response:
    """Give a token to a page that has no local storage. The browser's HTTP cache then keeps it."""
    headers = {"Cache-Control": f"private, max-age={KEPT_IDLE_SECONDS}, immutable"}
    return Response(codes.new_token(), mimetype="text/plain", headers=headers)


def _send_refusal(error: ClassRefusalError) -> Response:
    return Response(f"{error}\n", status=error.status, mimetype="text/plain", headers=_NO_STORE)
