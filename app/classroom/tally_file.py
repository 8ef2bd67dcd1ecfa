"""Writes a class's tallies as CSV. docs/formats.md describes the file."""

import csv
import io
import sqlite3

from app.results.csv_text import BYTE_ORDER_MARK, guard_formula
from app.results.exports import PRODUCT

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


def write_tallies(connection: sqlite3.Connection, code: str) -> bytes:
    """Return a row for each choice, in each round that has votes."""
    file = io.StringIO()
    writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for voting_round in voting.all_of_class(connection, code):
        for round_number in range(1, voting_round.number + 1):
            counts = voting.tally(connection, voting_round, round_number=round_number)
            if sum(counts) > 0:
                writer.writerows(_rows(voting_round.wording, counts, round_number=round_number))
    return BYTE_ORDER_MARK + file.getvalue().encode()


def _rows(
    wording: voting.Wording, counts: list[int], *, round_number: int
) -> list[dict[str, str | int]]:
    return [
        {
            "lesson": guard_formula(wording.lesson_title),
            "step": wording.step_number,
            "question": guard_formula(wording.question),
            "round": round_number,
            "letter": choice.letter,
            "choice": guard_formula(choice.text),
            "is_right": int(choice.number == wording.answer),
            "votes": count,
            "version": PRODUCT,
        }
        for choice, count in zip(wording.choices, counts, strict=True)
    ]
