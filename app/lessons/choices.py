"""The order in which a step's choices are shown.

Authors tend to write the right choice last, and students notice. So the right choices of a lesson
are spread evenly over the positions. Links and ids keep each choice's number in the file.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from string import ascii_uppercase

# A choice that has a letter or a number of its own, such as "b) It dies", or that names one.
_HAS_OWN_LABEL = re.compile(r"^\(?\w[.):]\s|^[^\W\d]$|\b[A-H] (and|or|&) [A-H]\b")
# Words that point to a choice by its position, such as "the second answer" or "option B".
_NAMES_A_POSITION = re.compile(
    r"\b(first|second|third|fourth|last) (choice|answer|option)"
    r"|\b(choice|answer|option) [1-9b-h]\b",
    re.IGNORECASE,
)
# A choice that makes sense only after the others.
_COMES_LAST = re.compile(
    r"^(both|neither|not sure|i don.t know)\b|^(all|none) of (the above|these)\b", re.IGNORECASE
)


@dataclass(frozen=True, kw_only=True)
class Question:
    """What `choice_orders` needs to know of a step."""

    choices: list[str]
    answer: int  # counted from 1
    other_text: str = ""  # what it asks and explains, which may point to a choice by its position


@dataclass(frozen=True, kw_only=True)
class Choice:
    """One choice as a student sees it."""

    number: int  # in the file, counted from 1, which is also its `guess` in links
    letter: str
    text: str


def choice_letter(position: int) -> str:
    """Return A for the first position. Beyond Z, the positions are numbered."""
    return ascii_uppercase[position] if position < len(ascii_uppercase) else str(position + 1)


def choice_orders(questions: Sequence[Question]) -> list[list[int]]:
    """Return the numbers of each question's choices, in the order in which to show them.

    The same choices give the same orders, so a projector, the phones and a worksheet all agree.
    """
    random = Random(repr([question.choices for question in questions]))
    unused_positions: dict[int, list[int]] = {}  # by the number of choices
    orders: list[list[int]] = []
    for question in questions:
        count = len(question.choices)
        if count == 0:
            orders.append([])
            continue
        if not unused_positions.get(count):
            unused_positions[count] = random.sample(range(count), count)
        orders.append(_order(question, position=unused_positions[count].pop()))
    return orders


def _order(question: Question, *, position: int) -> list[int]:
    """Put the right choice at this position, or as near to it as the choices' own order allows."""
    choices = question.choices
    answer = question.answer
    numbers = list(range(1, len(choices) + 1))
    has_own_labels = any(_HAS_OWN_LABEL.search(choice) for choice in choices)
    if has_own_labels or _NAMES_A_POSITION.search(question.other_text):
        return numbers
    if all(re.search(r"\d", choice) for choice in choices):
        # A scale may run up or down, but must not jump about.
        return min(numbers, numbers[::-1], key=lambda order: abs(order.index(answer) - position))

    closing = [number for number in numbers if _COMES_LAST.search(choices[number - 1])]
    order = [number for number in numbers if number not in closing]
    if answer in order:
        order.remove(answer)
        order.insert(position, answer)
    return order + closing
