"""Suggests what a name that we do not know may have been meant as."""

from collections.abc import Collection
from difflib import get_close_matches

from .spelling import shortened
from .syntax import FUNCTIONS

_SIMILAR = 0.6  # of difflib's scale, on which 1 is the same name
_LONGEST_COMPARED = 60  # characters; comparing takes time as the square of the length

_FUNCTIONS_OF_OTHER_PROGRAMS = {
    "pow": "w^2",
    "power": "w^2",
    "tan": "sin(w) / cos(w)",
    "sinh": "(exp(w) - exp(-w)) / 2",
    "cosh": "(exp(w) + exp(-w)) / 2",
    "log2": "ln(w) / ln(2)",
    "minimum": "min(w, d)",
    "maximum": "max(w, d)",
    **dict.fromkeys(("heav", "heaviside", "step", "if"), "(1 + tanh(100 * w)) / 2, for a switch"),
    "sign": "tanh(100 * w), for a smooth one",
    **dict.fromkeys(("mod", "floor", "ceil", "round"), "a cycle with sin, as in sin(2 * pi * t)"),
}


def function_hint(name: str, *, is_called: bool) -> str | None:
    """Return a message if a name that is followed by a value seems to be meant as a function."""
    if name.lower() == "log":
        return "log has two meanings. Write ln(w) for the natural logarithm, or log10(w)."
    if not is_called:
        return None
    if name.lower() in _FUNCTIONS_OF_OTHER_PROGRAMS:
        spelling = _FUNCTIONS_OF_OTHER_PROGRAMS[name.lower()]
        return (
            f"There is no function {name}. Write {spelling}. If {name} is your own name, add a *."
        )
    # A short name before a bracket is far more likely to be a factor.
    function = _nearest(name, FUNCTIONS) if len(name) > 2 or name.lower() in FUNCTIONS else None
    if function is None:
        return None
    return (
        f"There is no function {name}. Did you mean {function}? For a product, write {name} * (w)."
    )


def name_hint(name: str, known: Collection[str]) -> str:
    """Return a question about the nearest known spelling, or nothing if none is near."""
    if name == "e":
        return "For Euler's number, write exp(1), and exp(w) for its power."
    for candidate in known:
        if loosely(candidate) == loosely(name):
            return f"Did you mean {shortened(candidate)}?"
    candidates = _as_product(name, known), _nearest(name, known)
    spellings = [shortened(spelling) for spelling in candidates if spelling]
    return f"Did you mean {' or '.join(spellings)}?" if spellings else ""


def loosely(name: str) -> str:
    """Return a spelling that names share if they differ only in ways that are easily missed."""
    return name.lower().replace("_", "").replace("epsilon", "eps")


def _nearest(name: str, known: Collection[str]) -> str | None:
    if len(name) > _LONGEST_COMPARED:
        return None
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    matches = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=_SIMILAR)
    return by_lower_case[matches[0]] if matches else None


def _as_product(name: str, known: Collection[str]) -> str | None:
    """Return the name as known names that were written side by side, if it is such."""
    if len(name) > _LONGEST_COMPARED:
        return None
    splits: dict[int, list[str]] = {0: []}  # the factors of each start of the name, by its length
    for end in range(1, len(name) + 1):
        for start in splits:
            if name[start:end] in known:
                splits[end] = [*splits[start], name[start:end]]
                break
    return " * ".join(splits[len(name)]) if len(name) in splits else None
