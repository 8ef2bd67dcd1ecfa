"""Writes a class's tallies as CSV. docs/formats.md describes the file."""

import csv
import io
import re
import sqlite3

from app.results.exports import PRODUCT

from . import polls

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
_FORMULA_STARTS = ("=", "+", "-", "@")
_SIGNED_NUMBER = re.compile(r"[+-][\d.,]+ ?%?")


def write_tallies(connection: sqlite3.Connection, code: str) -> bytes:
    """Return a row for each choice, in each round that has votes."""
    file = io.StringIO()
    writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
    writer.writeheader()
    for poll in polls.all_of_class(connection, code):
        for round_number in range(1, poll.round + 1):
            counts = polls.tally(connection, poll, round_number=round_number)
            if sum(counts) > 0:
                writer.writerows(_rows(poll.wording, counts, round_number=round_number))
    return file.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles ε and ü


def _rows(
    wording: polls.Wording, counts: list[int], *, round_number: int
) -> list[dict[str, str | int]]:
    return [
        {
            "lesson": _as_text(wording.lesson_title),
            "step": wording.step_number,
            "question": _as_text(wording.question),
            "round": round_number,
            "letter": choice.letter,
            "choice": _as_text(choice.text),
            "is_right": int(choice.number == wording.answer),
            "votes": count,
            "version": PRODUCT,
        }
        for choice, count in zip(wording.choices, counts, strict=True)
    ]


def _as_text(text: str) -> str:
    """Keep a spreadsheet from running a teacher's words as a formula."""
    if text.lstrip().startswith(_FORMULA_STARTS) and not _SIGNED_NUMBER.fullmatch(text):
        return f"'{text}"
    return text
