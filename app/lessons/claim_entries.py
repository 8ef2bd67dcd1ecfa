"""Reads the claims of `expect` and `goal` as their author typed them, or says why it cannot."""

import re
from collections.abc import Collection

from beehive_core.table import ParameterError, quoted

from .amounts import Amount, read_amount
from .claims import UnreadableClaimError, evaluate_claim, read_plain_number
from .facts import BEFORE, FactValues, LessonTopic
from .names import VALUES, Names

_TYPED_OPERATOR = re.compile("(<=|>=|==|[<>=≤≥≈])")
_PLAIN_OPERATORS = {"<=": "≤", ">=": "≥", "==": "=", "≈": "="}
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")
_WORDS_FOR_TIMES = ("of", "times", "x")


def readings_of_claim(text: str, values: FactValues, *, topic: LessonTopic) -> list[str]:
    """Return each claim that the text could mean, in the spelling that `evaluate_claim` reads.

    "total > 10.000" gives "total > 10" and "total > 10000". A text that is in that spelling stays
    exactly as it is, since a goal's text is a part of its step's fingerprint.
    """
    try:
        left, typed_operator, right = _TYPED_OPERATOR.split(text)
    except ValueError:
        return [text]
    operator = _PLAIN_OPERATORS.get(typed_operator, typed_operator)
    lefts = _readings_of_side(left, values, topic, other_side=right)
    rights = _readings_of_side(right, values, topic, other_side=left)
    if lefts == [left] and rights == [right] and operator == typed_operator:
        return [text]
    return [f"{one.strip()} {operator} {other.strip()}" for one in lefts for other in rights]


def true_reading(
    text: str, readings: list[str], values: FactValues, *, names: Names, is_goal: bool
) -> str:
    """Return the reading that the solver bears out, or raise if it is false or in doubt."""
    words = names.topic.material.words
    try:
        claims = [evaluate_claim(reading, values, words=words) for reading in readings]
    except UnreadableClaimError as error:
        reason = _why_unreadable(text, values, names) or error.remedy
        raise ParameterError(f"cannot read {quoted(text)}. {reason}") from None
    true_readings = [
        reading for reading, claim in zip(readings, claims, strict=True) if claim.holds
    ]
    first = claims[0]
    if not true_readings:
        sides = f"{first.left} and {first.right}".replace("nan", "no value")
        remedy = "`after` must reach the goal." if is_goal else "Correct it, or the step's `after`."
        raise ParameterError(f"{quoted(text)} is false: the solver gives {sides}. {remedy}")

    # An equation is not true by chance. Nor does it matter which was meant if all are true,
    # except in a goal, where the student must reach the number.
    is_true_either_way = true_readings == readings and not is_goal
    if len(readings) == 1 or first.operator == "=" or is_true_either_way:
        return true_readings[0]
    listed = " or ".join(quoted(reading) for reading in readings)
    raise ParameterError(f"{quoted(text)} could mean {listed}. Type the one you mean.")


def _readings_of_side(
    side: str, values: FactValues, topic: LessonTopic, *, other_side: str
) -> list[str]:
    if side.strip().startswith("$") and _subject(side, values):
        return [side.replace("$", "")]
    amounts = _amounts(side, values, topic, other_side=other_side)
    if not amounts or _is_spelled_plainly(side, amounts):
        return [side]
    return [amount.text for amount in amounts]


def _amounts(side: str, values: FactValues, topic: LessonTopic, *, other_side: str) -> list[Amount]:
    """Read one side. The other says if it may be a percentage, and which unit it may have.

    As for a flag, the range of a parameter on the other side may rule a reading out.
    """
    subject = _subject(other_side, values)
    limits = topic.specs.get(subject)
    amounts = read_amount(
        side, facts=values, allow_percent=topic.takes_percent(subject), unit=topic.unit(subject)
    )
    possible = [each for each in amounts if not limits or each.fact or limits.allows(each.number)]
    return possible or amounts


def _subject(side: str, values: Collection[str]) -> str:
    """Return the fact or the parameter that is all of a side, or else ""."""
    name = side.strip().removeprefix("$")
    return name.removesuffix(BEFORE) if name in values else ""


def _is_spelled_plainly(side: str, amounts: list[Amount]) -> bool:
    """Tell whether `evaluate_claim` reads the side, as it stands, as this one amount."""
    amount, *others = amounts
    words = side.split()
    if others or (amount.fact and words.pop() != amount.fact):
        return False
    try:
        return read_plain_number(" ".join(words) or "1") == amount.number
    except ValueError:
        return False


def _why_unreadable(text: str, values: FactValues, names: Names) -> str:
    """Return the cause and its remedy, or "" if the text is nothing like a claim."""
    if re.search("!=|≠|<>|=<|=>", text):
        return "Compare with <, >, =, <= or >=."
    parts = _TYPED_OPERATOR.split(text)
    if len(parts) == 1 or not all(part.strip() for part in parts):
        return ""
    if len(parts) > 3:
        return 'A claim is one comparison. List each, as in ["total > 100", "total < 200"].'
    left, _, right = parts
    words = names.topic.material.words
    for side in left, right:
        if isinstance(values.get(_subject(side, values)), str):
            return f"{side.strip()} is no number. Compare it by = with one of {', '.join(words)}."
    for side, other_side in (left, right), (right, left):
        if not _amounts(side, values, names.topic, other_side=other_side):
            return _why_no_amount(side.strip(), values, names, other_side=other_side.strip())
    return ""


def _why_no_amount(side: str, values: FactValues, names: Names, *, other_side: str) -> str:
    if side in names.topic.material.words:
        return f"{side} is no number, so it cannot be compared with {other_side}."
    if read_amount(side):
        subject = _subject(other_side, values)
        example = f", or a share of a fact, as in '{side} of {subject}{BEFORE}'" if subject else ""
        return f"{other_side} is no share, so it takes no percentage. Write a number{example}."
    for name in _NAME.findall(side):
        if name not in values and name not in _WORDS_FOR_TIMES:
            reason = names.why_unknown(name, known=values, wanted=VALUES)
            return f"{reason} If it is a unit, leave it out." if side[0].isdigit() else reason
    return f"{quoted(side)} must be a number, a fact, or a multiple such as '2 total'."
