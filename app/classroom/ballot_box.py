"""Decides whether a student's vote counts, and tells her why if it does not."""

import sqlite3

from app.inputs.requests import text_field
from beehive_core.table import ParameterError, quoted

from . import classes, ordering, roster, voting
from .classes import LiveClass
from .fields import Body, Sender, whole_number_field
from .voting import Vote, VotingRound

_UNKNOWN_QUESTION = "Your answer was not counted, as its question is no longer in the lesson."

# These complete the sentence of `_not_counted`.
_CLOSED = "that vote had already closed"
_CLOSED_AFTER_HER_VOTE = f"{_CLOSED}. Your earlier answer stands"
_FINAL = "you had answered it before, and your first answer stands"
_REPLACED = "you have answered again since"


def cast(
    connection: sqlite3.Connection,
    live_class: LiveClass,
    sender: Sender,
    body: Body,
    *,
    is_own_pace: bool,
) -> str:
    """Count the request's vote if it may count. Return why it does not, or "" if it does.

    At her own pace a vote is for whichever round is open, and is final.
    """
    fingerprint = text_field(body, "fingerprint")
    voting_round = voting.find(connection, code=sender.code, fingerprint=fingerprint)
    if voting_round is None:
        return _UNKNOWN_QUESTION
    vote = _read_vote(body, voting_round)
    round_number = voting_round.number if is_own_pace else whole_number_field(body, "round")
    her_votes = voting.votes_of(connection, voting_round, student=sender.member)
    is_in_tally = her_votes.get(round_number) == vote

    subject = ordering.question_subject(voting_round.question_id)
    receipt = ordering.superseding_receipt(connection, sender, subject=subject)
    if receipt is None:
        obstacle = _obstacle(connection, live_class, voting_round, sender, round_number)
        if not obstacle:
            _store(connection, voting_round, sender, vote=vote, is_final=is_own_pace)
        reason = "" if is_in_tally else obstacle
        if reason == _CLOSED and her_votes:
            # A reveal marks her earlier answer as her pick, and she could take it for this one.
            reason = _CLOSED_AFTER_HER_VOTE
        ordering.record(connection, sender, subject=subject, reason=reason)
    elif receipt.serial == sender.serial:
        # A retry gets the first try's answer, so a vote that she was told had not counted cannot
        # slip in later, and one whose reply was lost is not called late.
        reason = receipt.reason
    else:
        reason = "" if is_in_tally else _REPLACED
    return _not_counted(voting_round, reason=reason) if reason else ""


def _read_vote(body: Body, voting_round: VotingRound) -> Vote:
    """Return the request's `choice`, which for a numeric question is the text that she typed."""
    wording = voting_round.wording
    if wording.number is not None:
        return wording.number.read(text_field(body, "choice")).text
    choice = whole_number_field(body, "choice")
    choice_count = len(wording.choices)
    if not 1 <= choice <= choice_count:
        raise ParameterError(f"choice must be from 1 to {choice_count}, not {quoted(choice)}.")
    return choice


def _obstacle(
    connection: sqlite3.Connection,
    live_class: LiveClass,
    voting_round: VotingRound,
    sender: Sender,
    round_number: int,
) -> str:
    """Return why she cannot vote in this round now, or "" if she can."""
    screen = live_class.screen
    is_answer_on_show = screen.is_revealed and screen.fingerprint == voting_round.fingerprint
    if voting_round.is_closed or is_answer_on_show or round_number != voting_round.number:
        return _CLOSED
    return _FINAL if voting.is_final(connection, voting_round, student=sender.member) else ""


def _store(
    connection: sqlite3.Connection,
    voting_round: VotingRound,
    sender: Sender,
    *,
    vote: Vote,
    is_final: bool,
) -> None:
    # Those who leave keep their votes, so the roster's size alone would be no limit.
    other_voters = voting.count_other_voters(connection, voting_round, student=sender.member)
    if other_voters >= roster.MAX_STUDENTS:
        raise roster.class_is_full()
    voting.store_vote(connection, voting_round, student=sender.member, vote=vote)
    if is_final:
        voting.make_final(connection, voting_round, student=sender.member)
    classes.note_activity(connection, sender.code)


def _not_counted(voting_round: VotingRound, *, reason: str) -> str:
    """Name the question, as her page may show another by the time that she reads this."""
    wording = voting_round.wording
    question = f"step {wording.step_number} of “{wording.lesson_title}”"
    return f"Your answer to {question} was not counted, as {reason}."
