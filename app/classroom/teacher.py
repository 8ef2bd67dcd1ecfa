"""Answers a teacher's page, as it starts a class, leads it, watches it and ends it.

On a bad network a command may arrive twice, or after a later one. It then changes nothing.
"""

import sqlite3
import time
from dataclasses import replace
from http import HTTPStatus
from typing import Any

from app.inputs.requests import text_field
from app.lessons.lesson import LessonPosition
from app.lessons.texts import text_nodes

from . import classes, ordering, roster, voting
from .classes import LiveClass
from .database import Database
from .fields import Body, Sender, read_sender, read_token, whole_number_field
from .number_line import number_line
from .refusals import ClassRefusalError
from .screens import ClassScreen, ScreenFinder
from .tally_file import write_tallies
from .voting import VotingRound

_SEEN_AT_PRECISION = 10  # seconds; most requests then need not write


class TeacherRequests:
    """Handles teachers' requests. Each public method answers the route of the same name."""

    def __init__(self, database: Database, screens: ScreenFinder) -> None:
        self._database = database
        self._screens = screens

    def start(self, body: Body) -> dict[str, Any]:
        screen = self._screens.read_link(text_field(body, "link"))
        step = self._step_at(screen)
        with self._database.writing() as connection:
            live_class = classes.create(connection, token=read_token(body), screen=screen)
            _move(connection, live_class, screen, step=step)
        return {"code": live_class.code, "ticket": live_class.ticket, "isTeacher": True}

    def watch(self, body: Body) -> dict[str, Any]:
        """Return a snapshot of the class. This is also where an edit to its lesson is noticed."""
        sender = read_sender(body)
        with self._database.reading() as connection:
            live_class = _find_class(connection, sender)
            snapshot = _snapshot(connection, live_class)
        screen = self._screens.after_edits(live_class.screen)
        was_seen_lately = time.time() - live_class.teacher_seen_at < _SEEN_AT_PRECISION
        if screen == live_class.screen and was_seen_lately:
            return snapshot

        step = self._step_at(screen)
        with self._database.writing() as connection:
            latest = _find_class(connection, sender)
            classes.note_teacher_seen(connection, sender.code)
            has_moved_meanwhile = latest.screen != live_class.screen  # in another tab of hers
            if screen != latest.screen and not has_moved_meanwhile:
                latest = _move(connection, latest, screen, step=step)
            return _snapshot(connection, latest)

    def go(self, body: Body) -> dict[str, Any]:
        """Take the class to her screen. A link to an answer reveals it, and closes the vote."""
        sender = read_sender(body)
        screen = self._screens.read_link(text_field(body, "link"))
        step = self._step_at(screen)
        with self._database.writing() as connection:
            live_class = _find_class(connection, sender)
            if _accept_command(connection, sender):
                live_class = _move(connection, live_class, screen, step=step)
            return _snapshot(connection, live_class)

    def set_pace(self, body: Body) -> dict[str, Any]:
        sender = read_sender(body)
        is_own_pace = body.get("isOwnPace") is True
        with self._database.writing() as connection:
            live_class = _find_class(connection, sender)
            if _accept_command(connection, sender):
                classes.set_own_pace(connection, sender.code, is_own_pace=is_own_pace)
                live_class = replace(live_class, is_own_pace=is_own_pace)
            return _snapshot(connection, live_class)

    def show_tally(self, body: Body) -> dict[str, Any]:
        sender = read_sender(body)
        with self._database.writing() as connection:
            live_class = _find_class(connection, sender)
            voting_round = _requested_round(connection, body, code=sender.code)
            if _accept_command(connection, sender) and voting_round is not None:
                voting.show_tally(connection, voting_round, is_shown=body.get("isShown") is True)
            return _snapshot(connection, live_class)

    def vote_again(self, body: Body) -> dict[str, Any]:
        sender = read_sender(body)
        with self._database.writing() as connection:
            live_class = _find_class(connection, sender)
            voting_round = _requested_round(connection, body, code=sender.code)
            if _accept_command(connection, sender) and voting_round is not None:
                voting.start_next_round(connection, voting_round)
            return _snapshot(connection, live_class)

    def tallies(self, body: Body) -> bytes:
        sender = read_sender(body)
        with self._database.reading() as connection:
            _find_class(connection, sender)
            return write_tallies(connection, sender.code)

    def end(self, body: Body) -> dict[str, Any]:
        sender = read_sender(body)
        with self._database.writing() as connection:
            _find_class(connection, sender)
            if not _accept_command(connection, sender):
                message = "You have gone on teaching since, so the class was not ended."
                raise ClassRefusalError(message, status=HTTPStatus.CONFLICT)
            classes.delete(connection, sender.code)
        return {}

    def _step_at(self, screen: ClassScreen) -> LessonPosition | None:
        """Return the screen's step. It may read lesson files, so call it outside a transaction."""
        return self._screens.find_step(lesson=screen.lesson, fingerprint=screen.fingerprint)


def _find_class(connection: sqlite3.Connection, sender: Sender) -> LiveClass:
    """Return the class, but only to its teacher."""
    live_class = classes.find(connection, sender.code)
    if live_class is None or live_class.teacher != sender.member:
        raise classes.not_found(connection, ticket=sender.ticket)
    return live_class


def _accept_command(connection: sqlite3.Connection, sender: Sender) -> bool:
    """Return whether this is her newest command, and if so note that she is active."""
    is_newest = ordering.accept(connection, sender, subject=ordering.COMMANDS)
    if is_newest:
        classes.note_activity(connection, sender.code)
    return is_newest


def _move(
    connection: sqlite3.Connection,
    live_class: LiveClass,
    screen: ClassScreen,
    *,
    step: LessonPosition | None,
) -> LiveClass:
    """Move the class to this screen, and open or close the voting on its question."""
    classes.set_screen(connection, live_class.code, screen)
    if step is not None:
        voting.add_question(connection, step, code=live_class.code)
    voting_round = voting.find(connection, code=live_class.code, fingerprint=screen.fingerprint)
    if voting_round is not None and screen.is_revealed:
        voting.close(connection, voting_round)
    return replace(live_class, screen=screen)


def _requested_round(
    connection: sqlite3.Connection, body: Body, *, code: str
) -> VotingRound | None:
    """Return the voting round that the request names, unless a later one has begun."""
    round_number = whole_number_field(body, "round")
    voting_round = voting.find(connection, code=code, fingerprint=text_field(body, "fingerprint"))
    return (
        voting_round if voting_round is not None and voting_round.number == round_number else None
    )


def _snapshot(connection: sqlite3.Connection, live_class: LiveClass) -> dict[str, Any]:
    """Return the scripts' `TeacherSnapshot`."""
    code = live_class.code
    screen = live_class.screen
    present = roster.present(connection, code)
    voting_round = voting.find(connection, code=code, fingerprint=screen.fingerprint)
    round_snapshot = None
    if voting_round is not None:
        round_snapshot = _round_snapshot(
            connection, voting_round, present=present, is_revealed=screen.is_revealed
        )
    return {
        "place": screen.to_json(),
        "isOwnPace": live_class.is_own_pace,
        "lastSerial": ordering.last_command_serial(
            connection, code=code, teacher=live_class.teacher
        ),
        "size": len(present),
        "hives": roster.hives_on(connection, code=code, screen_id=screen.screen_id),
        "poll": round_snapshot,
    }


def _round_snapshot(
    connection: sqlite3.Connection,
    voting_round: VotingRound,
    *,
    present: set[str],
    is_revealed: bool,
) -> dict[str, Any]:
    """Return the scripts' `TeacherVotingRound`."""
    voters = voting.voters(connection, voting_round)
    wording = voting_round.wording
    rounds = _rounds_on_show(voting_round, has_votes=bool(voters))
    tallies = [
        {"round": number, "counts": voting.tally(connection, voting_round, round_number=number)}
        for number in rounds
    ]
    choices = [
        {
            "letter": choice.letter,
            "text": text_nodes(choice.text, has_formulas=wording.has_formulas),
            "isRight": choice.number == wording.answer,
        }
        for choice in wording.choices
    ]
    line = None
    if wording.number is not None and rounds:
        answers = [
            voting.numbers(connection, voting_round, round_number=number) for number in rounds
        ]
        line = number_line(answers, revealed=wording.number if is_revealed else None)
    return {
        "round": voting_round.number,
        "isClosed": voting_round.is_closed,
        "voted": len(voters),
        "outOf": len(present | voters),
        "choices": choices,
        "tallies": tallies,
        "numberLine": line,
    }


def _rounds_on_show(voting_round: VotingRound, *, has_votes: bool) -> list[int]:
    """Return the rounds whose tallies to send: none while hidden, as her page is projected."""
    if not voting_round.is_tally_shown:
        return []
    current = voting_round.number
    if current == 1:
        return [1]
    return [current - 1, current] if has_votes else [current - 1]
