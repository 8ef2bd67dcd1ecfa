"""The order in which a step's choices are shown.

Authors tend to write the right choice last, and students notice. So the right choices of a lesson
are dealt out evenly over the places. Links and ids keep each choice's number in the file.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from random import Random
from string import ascii_uppercase

# A choice that makes sense only after the others.
_REFERS_BACK = re.compile(r"^(both|neither)\W*$|\bof (the above|these|them)\b", re.IGNORECASE)
_BARE_NUMBER = re.compile(r"[-−\d\s.,%]+")


@dataclass(frozen=True, kw_only=True)
class Choice:
    """One choice as a student sees it."""

    number: int  # in the file, counted from 1, which is also its `guess` in links
    letter: str
    text: str


def choice_letter(place: int) -> str:
    """Return A for the first place. Beyond Z, the places are numbered."""
    return ascii_uppercase[place] if place < len(ascii_uppercase) else str(place + 1)


def choice_orders(questions: Sequence[tuple[list[str], int]], *, seed: str) -> list[list[int]]:
    """Order the numbers of each question's choices. A question is its choices and its answer.

    The same seed gives the same orders, so a projector, the phones and a worksheet all agree.
    """
    random = Random(seed)
    unused_places: dict[int, list[int]] = {}  # by the number of choices
    orders: list[list[int]] = []
    for choices, answer in questions:
        count = len(choices)
        if count == 0:
            orders.append([])
            continue
        if not unused_places.get(count):
            unused_places[count] = random.sample(range(count), count)
        orders.append(_order(choices, answer=answer, place=unused_places[count].pop()))
    return orders


def _order(choices: list[str], *, answer: int, place: int) -> list[int]:
    """Put the right choice at this place, or as near to it as the choices' own order allows."""
    numbers = list(range(1, len(choices) + 1))
    if all(len(choice) == 1 and choice.isalpha() for choice in choices):
        return numbers  # "A" must not be lettered B
    if all(_BARE_NUMBER.fullmatch(choice) for choice in choices):
        # A scale may run up or down, but must not jump about.
        return min(numbers, numbers[::-1], key=lambda order: abs(order.index(answer) - place))

    closing = [number for number in numbers if _REFERS_BACK.search(choices[number - 1])]
    order = [number for number in numbers if number not in closing]
    if answer in order:
        order.remove(answer)
        order.insert(place, answer)
    return order + closing
