"""Answers a student's page, as it enters a class, follows it, votes and leaves."""

import secrets
import sqlite3
from collections.abc import Collection
from http import HTTPStatus
from typing import Any

from app.inputs.requests import text_field
from app.lessons.lesson import NO_GUESS
from beehive_core.table import ParameterError, quoted

from . import classes, codes, polls, seats
from .classes import LiveClass
from .database import Database
from .fields import Body, Sender, read_hive_report, read_sender, whole_field
from .places import PlaceFinder
from .refusals import ClassRefusalError

_TOO_MANY_WRONG_CODES = (
    "Too many wrong codes have come from this network. "
    "Scan the QR code, or type the code again in a minute."
)


class StudentRequests:
    """Each public method answers the route of the same name."""

    def __init__(
        self, database: Database, places: PlaceFinder, *, parameter_names: Collection[str]
    ) -> None:
        self._database = database
        self._places = places
        self._parameter_names = parameter_names

    def enter(self, body: Body, *, address: str) -> dict[str, Any]:
        """Check a code, and hand out its ticket. A teacher who returns comes this way too."""
        sender = read_sender(body)
        with self._database.writing() as connection:
            live_class = classes.find(connection, sender.code)
            is_teacher = live_class is not None and live_class.teacher == sender.member
            has_proof = is_teacher or (live_class is not None and _has_ticket(sender, live_class))
            # A right code is refused too, or the refusals would tell a guesser which were wrong.
            if codes.has_too_many_wrong_codes(connection, address) and not has_proof:
                raise ClassRefusalError(_TOO_MANY_WRONG_CODES, status=HTTPStatus.TOO_MANY_REQUESTS)
            if live_class is None:
                codes.count_wrong_code(connection, address)
        if live_class is None:  # raised out here, as it would otherwise undo the count
            raise _no_such_class(sender.code)
        return {"code": live_class.code, "ticket": live_class.ticket, "isTeacher": is_teacher}

    def follow(self, body: Body) -> dict[str, Any]:
        """Take any news of her hive, and say where the class is.

        Every phone asks this each second, so the gateway runs it on its event loop. It must
        therefore never read a lesson's file or call a solver.
        """
        sender = read_sender(body)
        report = read_hive_report(body, parameter_names=self._parameter_names)
        if report is None:
            with self._database.reading() as connection:
                live_class = _find_class(connection, sender)
                seat = seats.find(connection, code=sender.code, student=sender.member)
                if seat is not None and not seat.needs_renewing:
                    return _news(connection, live_class, student=sender.member)

        with self._database.writing() as connection:
            live_class = _attend(connection, sender)
            if report is not None:
                seats.store_hive(connection, report, code=sender.code, student=sender.member)
                classes.note_activity(connection, sender.code)
            return _news(connection, live_class, student=sender.member)

    def vote(self, body: Body) -> dict[str, Any]:
        """Count a choice. Sending it twice, or from two tabs, still makes one vote."""
        sender = read_sender(body)
        fingerprint = text_field(body, "fingerprint")
        choice = whole_field(body, "choice")
        round_number = whole_field(body, "round")
        with self._database.writing() as connection:
            live_class = _attend(connection, sender)
            poll = polls.find(connection, code=sender.code, fingerprint=fingerprint)
            if poll is None:
                raise _too_late()
            if poll.round == round_number and _may_vote(connection, live_class, poll, sender):
                _check_and_store_vote(connection, poll, sender, choice=choice)
            else:
                # A vote whose reply was lost comes again, perhaps after the reveal.
                votes = polls.votes_of(connection, poll, student=sender.member)
                if votes.get(round_number) != choice:
                    raise _too_late()
            return _news(connection, live_class, student=sender.member)

    def vote_at_own_pace(self, body: Body) -> dict[str, Any]:
        """Count her first choice on any step. It is final, as her page shows the answer at once."""
        sender = read_sender(body)
        fingerprint = text_field(body, "fingerprint")
        choice = whole_field(body, "choice")
        step = self._places.find_step(lesson=text_field(body, "lesson"), fingerprint=fingerprint)
        with self._database.writing() as connection:
            live_class = _attend(connection, sender)
            if step is not None:
                polls.add(connection, step, code=sender.code)
            poll = polls.find(connection, code=sender.code, fingerprint=fingerprint)
            if poll is not None and _may_vote(connection, live_class, poll, sender):
                _check_and_store_vote(connection, poll, sender, choice=choice)
                polls.make_final(connection, poll, student=sender.member)
            return _news(connection, live_class, student=sender.member)

    def leave(self, body: Body) -> dict[str, Any]:
        sender = read_sender(body)
        with self._database.writing() as connection:
            seats.give_up(connection, code=sender.code, student=sender.member)
        return {}


def _no_such_class(code: str) -> ClassRefusalError:
    has_right_length = len(code) == codes.CODE_LENGTH
    cause = "It may have ended." if has_right_length else f"A code has {codes.CODE_LENGTH} letters."
    remedy = "Check the code, or take the lessons by yourself."
    message = f"There is no class {quoted(code)}. {cause} {remedy}"
    return ClassRefusalError(message, status=HTTPStatus.GONE)


def _too_late() -> ClassRefusalError:
    message = "That vote had already closed, so your choice was not counted."
    return ClassRefusalError(message, status=HTTPStatus.CONFLICT)


def _has_ticket(sender: Sender, live_class: LiveClass) -> bool:
    return secrets.compare_digest(sender.ticket.encode(), live_class.ticket.encode())


def _find_class(connection: sqlite3.Connection, sender: Sender) -> LiveClass:
    live_class = classes.find(connection, sender.code)
    if live_class is None or not _has_ticket(sender, live_class):
        raise classes.ended()
    return live_class


def _attend(connection: sqlite3.Connection, sender: Sender) -> LiveClass:
    """Return her class, having noted that she is present."""
    live_class = _find_class(connection, sender)
    if seats.find(connection, code=sender.code, student=sender.member) is None:
        seats.take(connection, code=sender.code, student=sender.member)
        classes.note_activity(connection, sender.code)
    else:
        seats.renew(connection, code=sender.code, student=sender.member)
    return live_class


def _may_vote(
    connection: sqlite3.Connection, live_class: LiveClass, poll: polls.Poll, sender: Sender
) -> bool:
    place = live_class.place
    is_answer_on_show = place.is_revealed and place.fingerprint == poll.fingerprint
    if poll.is_closed or is_answer_on_show:
        return False
    return not polls.is_final(connection, poll, student=sender.member)


def _check_and_store_vote(
    connection: sqlite3.Connection, poll: polls.Poll, sender: Sender, *, choice: int
) -> None:
    choice_count = len(poll.wording.choices)
    if not 1 <= choice <= choice_count:
        raise ParameterError(f"choice must be from 1 to {choice_count}, not {quoted(choice)}.")
    # Those who leave keep their votes, so the number of seats alone would be no limit.
    if polls.count_other_voters(connection, poll, student=sender.member) >= seats.MAX_STUDENTS:
        raise seats.class_is_full()
    polls.store_vote(connection, poll, student=sender.member, choice=choice)
    classes.note_activity(connection, sender.code)


def _news(connection: sqlite3.Connection, live_class: LiveClass, *, student: str) -> dict[str, Any]:
    """Return the scripts' `StudentNews`. It tells nothing of anyone else's vote."""
    code = live_class.code
    seat = seats.find(connection, code=code, student=student)
    news = {
        "place": live_class.place.for_scripts(),
        "isOwnPace": live_class.is_own_pace,
        "seatsTaken": seats.count(connection, code),
        "hasHive": seat is not None and seat.has_hive,
        "poll": None,
    }
    poll = polls.find(connection, code=code, fingerprint=live_class.place.fingerprint)
    if poll is not None:
        votes = polls.votes_of(connection, poll, student=student)
        news["poll"] = {
            "round": poll.round,
            "isClosed": poll.is_closed or polls.is_final(connection, poll, student=student),
            "choice": votes.get(poll.round, NO_GUESS),
            "latestChoice": votes[max(votes)] if votes else NO_GUESS,
        }
    return news
