"""Answers a student's page, as it enters a class, follows it, votes and leaves."""

import secrets
import sqlite3
from http import HTTPStatus
from typing import Any

from app.inputs.model_set import ModelSet
from app.inputs.requests import text_field
from app.lessons.lesson import NO_GUESS
from beehive_core.table import quoted

from . import ballot_box, classes, codes, ordering, roster, voting
from .classes import LiveClass
from .database import Database
from .fields import Body, Sender, read_hive_report, read_sender
from .refusals import ClassRefusalError
from .screens import ScreenFinder

_TOO_MANY_WRONG_CODES = (
    "Too many wrong codes have come from this network. "
    "Scan the QR code, or type the code again in a minute."
)


class StudentRequests:
    """Handles students' requests. Each public method answers the route of the same name."""

    def __init__(self, database: Database, screens: ScreenFinder, *, models: ModelSet) -> None:
        self._database = database
        self._screens = screens
        self._models = models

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
            if live_class is not None:
                _overtake_any_leaving(connection, sender)
                return {"code": sender.code, "ticket": live_class.ticket, "isTeacher": is_teacher}
            codes.count_wrong_code(connection, address)
            refusal = _no_such_class(connection, sender)
        raise refusal  # out here, as it would otherwise undo the count

    def follow(self, body: Body) -> dict[str, Any]:
        """Store her hive if the request reports it, and return a snapshot of the class.

        Every phone polls this each second, so the gateway runs it on its event loop. It must
        therefore never read a lesson's file or call a solver.
        """
        sender = read_sender(body)
        report = read_hive_report(body, models=self._models)
        if report is None:
            with self._database.reading() as connection:
                live_class = _find_class(connection, sender)
                entry = roster.find(connection, code=sender.code, student=sender.member)
                is_preview = sender.member == live_class.teacher  # it must be noted at every poll
                if entry is not None and not entry.is_seen_at_stale and not is_preview:
                    return _snapshot(connection, live_class, student=sender.member)

        with self._database.writing() as connection:
            live_class = _check_in(connection, sender)
            if report is not None and ordering.accept(connection, sender, subject=ordering.HIVE):
                roster.store_hive(connection, report, code=sender.code, student=sender.member)
                classes.note_activity(connection, sender.code)
            return _snapshot(connection, live_class, student=sender.member)

    def vote(self, body: Body) -> dict[str, Any]:
        """Count a choice or a number. Sending it twice, or from two tabs, still makes one vote."""
        sender = read_sender(body)
        with self._database.writing() as connection:
            live_class = _check_in(connection, sender)
            refusal = ballot_box.cast(connection, live_class, sender, body, is_own_pace=False)
            snapshot = _snapshot(connection, live_class, student=sender.member)
        if refusal:  # raised out here, as it would otherwise undo the receipt
            raise ClassRefusalError(refusal, status=HTTPStatus.CONFLICT)
        return snapshot

    def vote_at_own_pace(self, body: Body) -> dict[str, Any]:
        """Count her first choice on any step. It is final, as her page shows the answer at once.

        A second answer is an ordinary part of revising, and no failed request. So if one does not
        count, the reply is still a snapshot, with the reason under "notCounted".
        """
        sender = read_sender(body)
        fingerprint = text_field(body, "fingerprint")
        step = self._screens.find_step(lesson=text_field(body, "lesson"), fingerprint=fingerprint)
        with self._database.writing() as connection:
            live_class = _check_in(connection, sender)
            if step is not None:
                voting.add_question(connection, step, code=sender.code)
            refusal = ballot_box.cast(connection, live_class, sender, body, is_own_pace=True)
            snapshot = _snapshot(connection, live_class, student=sender.member)
        return snapshot | {"notCounted": refusal}

    def leave(self, body: Body) -> dict[str, Any]:
        sender = read_sender(body)
        with self._database.writing() as connection:
            live_class = classes.find(connection, sender.code)
            is_admitted = live_class is not None and _has_ticket(sender, live_class)
            if is_admitted and ordering.accept(connection, sender, subject=ordering.PRESENCE):
                roster.remove(connection, code=sender.code, student=sender.member)
        return {}


def _no_such_class(connection: sqlite3.Connection, sender: Sender) -> ClassRefusalError:
    if codes.is_from_another_database(connection, sender.ticket):
        return classes.not_found(connection, ticket=sender.ticket)
    if len(sender.code) != codes.CODE_LENGTH:
        cause = f"A code has {codes.CODE_LENGTH} letters."
    else:
        cause = "It may have ended, or be on another server."
    remedy = "Check the code, or take the lessons by yourself."
    message = f"There is no class {quoted(sender.code)} here. {cause} {remedy}"
    return ClassRefusalError(message, status=HTTPStatus.GONE)


def _overtake_any_leaving(connection: sqlite3.Connection, sender: Sender) -> None:
    """Note a student's return, as her request to leave may still be on its way."""
    if roster.find(connection, code=sender.code, student=sender.member) is not None:
        ordering.accept(connection, sender, subject=ordering.PRESENCE)


def _has_ticket(sender: Sender, live_class: LiveClass) -> bool:
    return secrets.compare_digest(sender.ticket.encode(), live_class.ticket.encode())


def _find_class(connection: sqlite3.Connection, sender: Sender) -> LiveClass:
    live_class = classes.find(connection, sender.code)
    if live_class is None or not _has_ticket(sender, live_class):
        raise classes.not_found(connection, ticket=sender.ticket)
    return live_class


def _check_in(connection: sqlite3.Connection, sender: Sender) -> LiveClass:
    """Note that the student is present, and return her class.

    She is added to the roster if need be, unless she has left since she sent this request.
    """
    live_class = _find_class(connection, sender)
    if roster.find(connection, code=sender.code, student=sender.member) is not None:
        roster.note_seen(connection, code=sender.code, student=sender.member)
    elif ordering.accept(connection, sender, subject=ordering.PRESENCE):
        roster.add(connection, code=sender.code, student=sender.member)
        classes.note_activity(connection, sender.code)
    return live_class


def _snapshot(
    connection: sqlite3.Connection, live_class: LiveClass, *, student: str
) -> dict[str, Any]:
    """Return the scripts' `StudentSnapshot`. It tells nothing of anyone else's vote.

    A number comes back as she typed it, since the reading that was chosen depends on the answer.
    """
    code = live_class.code
    entry = roster.find(connection, code=code, student=student)
    snapshot = {
        "place": live_class.screen.to_json(),
        "isOwnPace": live_class.is_own_pace,
        "lastSerial": ordering.last_serial(connection, code=code, member=student),
        "seatsTaken": roster.count(connection, code),
        "hasHive": entry is not None and entry.has_hive,
        "poll": None,
    }
    voting_round = voting.find(connection, code=code, fingerprint=live_class.screen.fingerprint)
    if voting_round is not None:
        votes = voting.votes_of(connection, voting_round, student=student)
        is_final = voting.is_final(connection, voting_round, student=student)
        snapshot["poll"] = {
            "round": voting_round.number,
            "isClosed": voting_round.is_closed or is_final,
            "choice": votes.get(voting_round.number, NO_GUESS),
            "latestChoice": votes[max(votes)] if votes else NO_GUESS,
        }
    return snapshot
