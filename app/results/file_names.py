"""Names a file after its subject and its hive, so that two different files seldom share a name."""

import os
from collections.abc import Collection, Sequence
from zlib import crc32

from app.inputs.axes import AXIS_KEYS, Axis, parameters_along
from app.inputs.hive import Hive
from app.inputs.model import Model
from app.inputs.parameters import Values

LONGEST_STEM = 240  # bytes; file systems allow 255


def file_stem(subject: str, hive: Hive, *, varied: Collection[str] = ()) -> str:
    """Name a file by its subject and its hive's notable values, unless they vary within it."""
    shown = {name: value for name, value in hive.notable_values.items() if name not in varied}
    if hive.model.reader is not None:  # two definitions may have the same parameters
        subject += f"_text={crc32(hive.model.definition.encode()):08x}"
    return stem_with_values(subject, shown)


def stem_with_values(subject: str, values: Values) -> str:
    parts = [f"{name}={_short_text(value)}" for name, value in values.items()]
    stem = "_".join([f"beehive-{subject}", *parts])[:LONGEST_STEM]
    while len(os.fsencode(stem)) > LONGEST_STEM:
        stem = stem[:-1]
    return stem


def grid_file_stem(subject: str, hive: Hive, *, n: int, axes: Sequence[Axis]) -> str:
    subject = grid_subject(subject, hive.model, n=n, axes=axes)
    return file_stem(subject, hive, varied=parameters_along(axes, n))


def grid_subject(subject: str, model: Model, *, n: int, axes: Sequence[Axis]) -> str:
    """Name a grid by its size, and by its axes unless the model's files take them for granted."""
    subject += "-" + "x".join(str(axis.values(n).size) for axis in axes)
    if model.are_default_axes_implied and tuple(axes) == model.default_axes:
        return subject
    for key, axis in zip(AXIS_KEYS, axes, strict=False):
        subject += f"_{key}={axis.name}"
        if (axis.low, axis.high) != (axis.spec.stops[0], axis.spec.stops[-1]):
            subject += f"_from={_short_text(axis.low)}_to={_short_text(axis.high)}"
    return subject


def _short_text(value: float) -> str:
    if isinstance(value, int):
        return str(value)
    return f"{value:.6g}".replace("+", "")
