"""Answers a teacher's page, as it starts a class, steers it, watches it and ends it.

On a bad network the page may send a request twice. All but `start` then change nothing more.
"""

import sqlite3
import time
from dataclasses import replace
from typing import Any

from app.inputs.requests import text_field
from app.lessons.lesson import LessonPosition
from app.results.nodes import rich_text_nodes

from . import classes, polls, seats
from .classes import LiveClass
from .database import Database
from .fields import Body, Sender, read_sender, whole_field
from .places import ClassPlace, PlaceFinder
from .tally_file import write_tallies

_SEEN_AT_PRECISION = 10  # seconds; most requests then need not write


class TeacherRequests:
    """Each public method answers the route of the same name."""

    def __init__(self, database: Database, places: PlaceFinder) -> None:
        self._database = database
        self._places = places

    def start(self, body: Body) -> dict[str, Any]:
        place = self._places.read_link(text_field(body, "link"))
        step = self._step_at(place)
        with self._database.writing() as connection:
            live_class = classes.create(connection, key=text_field(body, "key"), place=place)
            _move(connection, live_class, place, step=step)
        return {"code": live_class.code, "ticket": live_class.ticket, "isTeacher": True}

    def watch(self, body: Body) -> dict[str, Any]:
        """Say how the class stands. This is also where an edit to its lesson is noticed."""
        sender = read_sender(body)
        with self._database.reading() as connection:
            live_class = _find_class(connection, sender)
            news = _news(connection, live_class)
        place = self._places.after_edits(live_class.place)
        was_seen_lately = time.time() - live_class.teacher_seen_at < _SEEN_AT_PRECISION
        if place == live_class.place and was_seen_lately:
            return news

        step = self._step_at(place)
        with self._database.writing() as connection:
            latest = _find_class(connection, sender)
            classes.note_teacher_seen(connection, sender.code)
            has_moved_meanwhile = latest.place != live_class.place  # in another tab of hers
            if place != latest.place and not has_moved_meanwhile:
                latest = _move(connection, latest, place, step=step)
            return _news(connection, latest)

    def go(self, body: Body) -> dict[str, Any]:
        """Take the class to her screen. A link to an answer reveals it, and closes the vote."""
        sender = read_sender(body)
        place = self._places.read_link(text_field(body, "link"))
        step = self._step_at(place)
        with self._database.writing() as connection:
            live_class = _steer(connection, sender)
            return _news(connection, _move(connection, live_class, place, step=step))

    def set_pace(self, body: Body) -> dict[str, Any]:
        sender = read_sender(body)
        is_own_pace = body.get("isOwnPace") is True
        with self._database.writing() as connection:
            live_class = _steer(connection, sender)
            classes.set_own_pace(connection, sender.code, is_own_pace=is_own_pace)
            return _news(connection, replace(live_class, is_own_pace=is_own_pace))

    def show_tally(self, body: Body) -> dict[str, Any]:
        sender = read_sender(body)
        with self._database.writing() as connection:
            live_class = _steer(connection, sender)
            poll = _poll_meant(connection, body, code=sender.code)
            if poll is not None:
                polls.show_tally(connection, poll, is_shown=body.get("isShown") is True)
            return _news(connection, live_class)

    def vote_again(self, body: Body) -> dict[str, Any]:
        sender = read_sender(body)
        with self._database.writing() as connection:
            live_class = _steer(connection, sender)
            poll = _poll_meant(connection, body, code=sender.code)
            if poll is not None:
                polls.start_next_round(connection, poll)
            return _news(connection, live_class)

    def tallies(self, body: Body) -> bytes:
        sender = read_sender(body)
        with self._database.reading() as connection:
            _find_class(connection, sender)
            return write_tallies(connection, sender.code)

    def end(self, body: Body) -> dict[str, Any]:
        sender = read_sender(body)
        with self._database.writing() as connection:
            _find_class(connection, sender)
            classes.delete(connection, sender.code)
        return {}

    def _step_at(self, place: ClassPlace) -> LessonPosition | None:
        """This may read lesson files, and so must be called outside a transaction."""
        return self._places.find_step(lesson=place.lesson, fingerprint=place.fingerprint)


def _find_class(connection: sqlite3.Connection, sender: Sender) -> LiveClass:
    """Return the class, but only to its teacher."""
    live_class = classes.find(connection, sender.code)
    if live_class is None or live_class.teacher != sender.member:
        raise classes.ended()
    return live_class


def _steer(connection: sqlite3.Connection, sender: Sender) -> LiveClass:
    """Return the class that its teacher is about to change."""
    live_class = _find_class(connection, sender)
    classes.note_activity(connection, sender.code)
    return live_class


def _move(
    connection: sqlite3.Connection,
    live_class: LiveClass,
    place: ClassPlace,
    *,
    step: LessonPosition | None,
) -> LiveClass:
    classes.set_place(connection, live_class.code, place)
    if step is not None:
        polls.add(connection, step, code=live_class.code)
    poll = polls.find(connection, code=live_class.code, fingerprint=place.fingerprint)
    if poll is not None and place.is_revealed:
        polls.close(connection, poll)
    return replace(live_class, place=place)


def _poll_meant(connection: sqlite3.Connection, body: Body, *, code: str) -> polls.Poll | None:
    """Return the poll that the request names, unless it has gone on to another round."""
    round_number = whole_field(body, "round")
    poll = polls.find(connection, code=code, fingerprint=text_field(body, "fingerprint"))
    return poll if poll is not None and poll.round == round_number else None


def _news(connection: sqlite3.Connection, live_class: LiveClass) -> dict[str, Any]:
    """Return the scripts' `TeacherNews`."""
    code = live_class.code
    place = live_class.place
    present = seats.present(connection, code)
    poll = polls.find(connection, code=code, fingerprint=place.fingerprint)
    return {
        "place": place.for_scripts(),
        "isOwnPace": live_class.is_own_pace,
        "size": len(present),
        "hives": seats.hives_on(connection, code=code, screen=place.screen),
        "poll": None if poll is None else _poll_news(connection, poll, present=present),
    }


def _poll_news(
    connection: sqlite3.Connection, poll: polls.Poll, *, present: set[str]
) -> dict[str, Any]:
    """Return the scripts' `TeacherPoll`."""
    voters = polls.voters(connection, poll)
    tallies = [
        {"round": number, "counts": polls.tally(connection, poll, round_number=number)}
        for number in _rounds_on_show(poll, has_votes=bool(voters))
    ]
    choices = [
        {
            "letter": choice.letter,
            "text": rich_text_nodes(choice.text),
            "isRight": choice.number == poll.wording.answer,
        }
        for choice in poll.wording.choices
    ]
    return {
        "round": poll.round,
        "isClosed": poll.is_closed,
        "voted": len(voters),
        "outOf": len(present | voters),
        "choices": choices,
        "tallies": tallies,
    }


def _rounds_on_show(poll: polls.Poll, *, has_votes: bool) -> list[int]:
    """A hidden tally is not sent, as her page is on the projector."""
    if not poll.is_tally_shown:
        return []
    if poll.round == 1:
        return [1]
    return [poll.round - 1, poll.round] if has_votes else [poll.round - 1]
