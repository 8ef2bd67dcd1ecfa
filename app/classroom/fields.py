"""Reads the parts of a request about a class, checking each."""

import sys
from dataclasses import dataclass
from typing import Any

from app.inputs.model_set import ModelSet
from app.inputs.requests import text_field
from beehive_core.table import ParameterError, quoted

from . import codes
from .roster import HiveReport

_MAX_SCREEN_ID_LENGTH = 40  # characters
_MAX_VALUES = 100  # of one hive
_MAX_SERIAL = 2**53 - 1  # a script cannot count further

# The JSON object that a page has posted.
Body = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Sender:
    """Who a request says that it is from."""

    code: str
    ticket: str
    member: str  # the hash of the browser's token
    serial: int | None  # the request's place among all that this browser has sent


def read_token(body: Body) -> str:
    return text_field(body, "key")


def read_sender(body: Body) -> Sender:
    code = codes.normalize_code(text_field(body, "code"))
    return Sender(
        code=code,
        ticket=codes.normalize_code(text_field(body, "ticket")),
        member=codes.member_id(code=code, token=read_token(body)),
        serial=_read_serial(body),
    )


def _read_serial(body: Body) -> int | None:
    if "serial" not in body:
        return None
    serial = whole_number_field(body, "serial")
    if not 1 <= serial <= _MAX_SERIAL:
        raise ParameterError(f"serial must be from 1 to {_MAX_SERIAL}, not {quoted(serial)}.")
    return serial


def whole_number_field(body: Body, name: str) -> int:
    value = body.get(name)
    if not isinstance(value, int) or isinstance(value, bool):
        raise ParameterError(f"{name} must be a whole number, not {quoted(value)}.")
    return value


def read_hive_report(body: Body, *, models: ModelSet) -> HiveReport | None:
    """Return the hive that a student's request reports, if it reports one.

    Only numbers pass, so no student can put words on the projector. A definition is reported by its
    checksum. None is read here, on the event loop, so any name that one could have is accepted.
    """
    report = body.get("hive")
    if report is None:
        return None
    screen_id = text_field(report, "screen")
    if not screen_id.isidentifier() and not screen_id.isalnum():
        raise ParameterError(f"screen must be a tab or a fingerprint, not {quoted(screen_id)}.")
    values = report.get("values")
    if not isinstance(values, dict):
        raise ParameterError(f"values must be an object, not {quoted(values)}.")
    if len(values) > _MAX_VALUES:
        raise ParameterError(f"A hive can have {_MAX_VALUES} values at most, not {len(values)}.")
    for name, value in values.items():
        is_known = name in models.parameters or name in models.readers or models.is_own_key(name)
        if not is_known or not _is_finite_number(value):
            raise ParameterError(f"A hive cannot have {quoted(name)} = {quoted(value)}.")
    return HiveReport(
        screen_id=screen_id[:_MAX_SCREEN_ID_LENGTH],
        values={name: float(value) for name, value in values.items()},
        is_at_goal=report.get("isAtGoal") is True,
        has_reached_goal=report.get("hasReachedGoal") is True,
    )


def _is_finite_number(value: object) -> bool:
    # Unlike math.isfinite, this also copes with a whole number that is too large for a float.
    return isinstance(value, int | float) and abs(value) <= sys.float_info.max
