"""Writes a class's tallies as CSV. docs/formats.md describes the file."""

import csv
import io
import sqlite3
from collections import Counter
from typing import NamedTuple

from app.formulas.inline import plain_text
from app.results.csv_text import BYTE_ORDER_MARK, guard_formula
from app.results.exports import PRODUCT
from beehive_core.table import exact_text

from . import voting

COLUMNS = [
    "lesson",
    "step",
    "question",
    "round",
    "letter",
    "choice",
    "is_right",
    "votes",
    "version",
]


class _Answer(NamedTuple):
    """One choice, or one number that was typed, with its votes in a round."""

    letter: str
    text: str
    is_right: bool
    votes: int


def write_tallies(connection: sqlite3.Connection, code: str) -> bytes:
    """Return a row for each choice or different number, in each round that has votes."""
    file = io.StringIO()
    writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for voting_round in voting.all_of_class(connection, code):
        for round_number in range(1, voting_round.number + 1):
            answers = _answers(connection, voting_round, round_number=round_number)
            if any(answer.votes for answer in answers):
                writer.writerows(_rows(voting_round.wording, answers, round_number=round_number))
    return BYTE_ORDER_MARK + file.getvalue().encode()


def _answers(
    connection: sqlite3.Connection, voting_round: voting.VotingRound, *, round_number: int
) -> list[_Answer]:
    wording = voting_round.wording
    if wording.number is not None:
        values = Counter(voting.numbers(connection, voting_round, round_number=round_number))
        return [
            _Answer("", exact_text(value), wording.number.is_right(value), count)
            for value, count in values.items()
        ]
    counts = voting.tally(connection, voting_round, round_number=round_number)
    return [
        _Answer(choice.letter, choice.text, choice.number == wording.answer, count)
        for choice, count in zip(wording.choices, counts, strict=True)
    ]


def _rows(
    wording: voting.Wording, answers: list[_Answer], *, round_number: int
) -> list[dict[str, str | int]]:
    def cell(text: str) -> str:
        return guard_formula(plain_text(text) if wording.has_formulas else text)

    return [
        {
            "lesson": guard_formula(wording.lesson_title),
            "step": wording.step_number,
            "question": cell(wording.question),
            "round": round_number,
            "letter": answer.letter,
            "choice": cell(answer.text),
            "is_right": int(answer.is_right),
            "votes": answer.votes,
            "version": PRODUCT,
        }
        for answer in answers
    ]
