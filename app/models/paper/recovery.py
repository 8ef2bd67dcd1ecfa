"""How a hive returns to rest after a small push, in the words that the phase portrait shows."""

import math

from app.results.wording import format_number, with_noun
from beehive_core.stability import sides_of_equilibrium

from .outcome import PaperOutcome


def describe_recovery(hive: PaperOutcome) -> tuple[str, str]:
    """Say whether the hive returns directly or in a spiral and how fast, or why it does neither.

    It takes two lines, each short enough for a phone.
    """
    if hive.is_on_edge:
        return "The hive is on the very edge of life,", "so a push need not fade."
    if not hive.thrives:
        return "The hive dies out,", "so it has no size to return to."

    sides = sides_of_equilibrium(hive.params)
    slow_eigenvalues = [side.eigenvalues[0] for side in sides]  # the other's part fades sooner
    is_on_kink = len(sides) > 1
    direct_eigenvalues = [value for value in slow_eigenvalues if value.imag == 0]
    if direct_eigenvalues:
        # If the other side of a kink spirals, half a turn there brings the hive here to stay.
        way = "Returns to rest directly."
        if is_on_kink:
            way = "Returns directly to where limits meet."
        speed = _describe_halving(direct_eigenvalues)
    else:
        # On a kink, each side takes half of the turn at its own pace.
        turn = sum(2 * math.pi / value.imag for value in slow_eigenvalues) / len(sides)
        way = f"Spirals back to rest, {_format_steps(turn)} a turn."
        speed = _describe_halving(slow_eigenvalues)
    return way, speed


def _describe_halving(eigenvalues: list[complex]) -> str:
    """Give the half-life of a perturbation, or on a kink the times between which it lies."""
    times = [math.log(2) / -value.real for value in eigenvalues]
    shortest = _format_time(min(times))
    longest = _format_time(max(times))
    if shortest == longest:
        return f"Its gap to rest halves every {_format_steps(max(times))}."
    return f"Its gap halves in {shortest} to {longest} steps."


def _format_time(time: float) -> str:
    """Write two significant digits, or a whole number from 100 up."""
    return format_number(float(f"{time:.2g}") if time < 100 else time)


def _format_steps(time: float) -> str:
    return with_noun(_format_time(time), "step")
