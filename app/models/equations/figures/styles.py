"""The colour and line of each name in a text. A caste keeps its own, which no other takes."""

from app.figures.theme import Style, Theme
from beehive_core.equations.reader.syntax import TOTAL

from ..vocabulary import CASTES, Vocabulary

_CASTES_BY_SUBSCRIPT = {**CASTES, "q": "queen"}
# There are as many pairs of these as a text may have states.
_OTHER_COLOURS = ("gain", "loss", "muted")
_OTHER_DASHES = ("solid", "dash", "dashdot", "dot")


def colour_of(name: str, words: Vocabulary) -> str | None:
    """Return the colour of a state, or of a name such as E_q that belongs to a caste."""
    others = _other_states(words)
    if name in others:
        return _OTHER_COLOURS[others.index(name) % len(_OTHER_COLOURS)]
    if not words.is_hive:
        return None
    _, has_subscript, subscript = name.partition("_")
    if has_subscript:
        return _CASTES_BY_SUBSCRIPT.get(subscript)
    return CASTES.get(name.removesuffix("0"))


def name_colours(words: Vocabulary, theme: Theme) -> dict[str, str]:
    """Return the CSS colour of each name in the text that has one."""
    colours = {name: colour_of(name, words) for name in (*words.labels, *words.typed.parameters)}
    return {name: theme.colour(colour) for name, colour in colours.items() if colour is not None}


def line_of(name: str, words: Vocabulary, theme: Theme) -> Style:
    if name == TOTAL:
        return theme.line("ink", width=3)
    if words.is_hive and name in CASTES:
        return theme.caste_line(CASTES[name])
    others = _other_states(words)
    dash = _OTHER_DASHES[others.index(name) % len(_OTHER_DASHES)] if name in others else "solid"
    return theme.line(colour_of(name, words) or "ink", dash=dash)


def _other_states(words: Vocabulary) -> list[str]:
    return [name for name in words.typed.states if not (words.is_hive and name in CASTES)]
