"""The flags that choose a command's axes, such as --x k --x-range 1e3:1e6."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import click

from app.inputs.axes import AXIS_KEYS, Axis
from app.inputs.values import read_value
from beehive_core.table import ParameterError, exact_text, quoted

from .flags import CommandFunction, Flags, add_options

_SCALES = ("linear", "log")


def axis_flags(function: CommandFunction) -> CommandFunction:
    """Add the flags that `read_axes` reads to a command."""
    helps = {
        "x": "A parameter to vary, such as k or eps_q. lambda moves both lifespans.",
        "y": "A second one, for a map.",
    }
    options = []
    for letter in AXIS_KEYS:
        options += [
            click.option(f"--{letter}", metavar="NAME", help=helps[letter]),
            click.option(f"--{letter}-range", metavar="FROM:TO", help="[default: its slider's]"),
            click.option(
                f"--{letter}-scale",
                type=click.Choice(_SCALES, case_sensitive=False),
                help="[default: its slider's]",
            ),
        ]
    return add_options(function, options)


def has_axis_flags(flags: Flags) -> bool:
    endings = ("", "_range", "_scale")
    return any(flags[letter + ending] is not None for letter in AXIS_KEYS for ending in endings)


def read_axes(
    flags: Flags, offered: Mapping[str, Axis], *, default_names: Sequence[str]
) -> list[Axis]:
    """Return the one or two axes that the flags name, or the default ones if they name none."""
    names = {letter: flags[letter] for letter in AXIS_KEYS}
    if all(name is None for name in names.values()):
        names.update(zip(AXIS_KEYS, default_names, strict=False))

    axes = []
    for letter, name in names.items():
        range_text, scale = flags[f"{letter}_range"], flags[f"{letter}_scale"]
        if name is not None:
            axis = _find_axis(name, offered, flag=f"--{letter}")
            axis = _with_range(axis, range_text, flag=f"--{letter}-range")
            axes.append(_with_scale(axis, scale, letter=letter))
        elif range_text is not None or scale is not None:
            raise ParameterError(
                f"A range or a scale for {letter} needs --{letter}, as in --{letter} k."
            )
    if len(axes) == 2 and axes[0].overlaps(axes[1]):
        raise ParameterError(
            f"--x {axes[0].name} and --y {axes[1].name} vary the same parameter. "
            "Choose two different ones."
        )
    return axes


def _find_axis(text: str, offered: Mapping[str, Axis], *, flag: str) -> Axis:
    name = text if text in offered else text.strip().lower().replace("-", "_")
    if name not in offered:
        raise ParameterError(f"{flag} must be one of {', '.join(offered)}, not {quoted(text)}.")
    return offered[name]


def _with_range(axis: Axis, text: str | None, *, flag: str) -> Axis:
    if text is None:
        return axis
    example = f"{exact_text(axis.low)}:{exact_text(axis.high)}"
    ends = text.split(":")
    if len(ends) != 2:
        raise ParameterError(f"{flag} must look like {example}, not {quoted(text)}.")
    try:
        low, high = (read_value(axis.name, axis.spec, end.strip()) for end in ends)
    except ParameterError as error:
        raise ParameterError(f"{flag}: {error}") from None
    if low >= high:
        raise ParameterError(f"{flag} must rise, as {example} does, and {quoted(text)} does not.")
    return replace(axis, low=low, high=high)


def _with_scale(axis: Axis, scale: str | None, *, letter: str) -> Axis:
    if scale is None:
        return axis
    if scale == "log" and axis.low <= 0:
        raise ParameterError(
            f"A log scale cannot start at {exact_text(axis.low)}, as {axis.name} does here. "
            f"Give --{letter}-range a start above 0, or use --{letter}-scale linear."
        )
    return replace(axis, is_logarithmic=scale == "log")
