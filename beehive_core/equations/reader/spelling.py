"""Gives one plain spelling to what people paste from papers and type on phones."""

import re
import unicodedata

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"

_LOOKALIKES = {
    "-": "−–‐‑‒",
    "*": "×·⋅∙•∗\N{INVISIBLE TIMES}",
    "/": "÷∕",
    "'": "′’‘ʹʼ´`",
    "''": "″",
    "^": "ˆ",
    "=": "≔",
    "Δ": "∆",
}
_PLAIN = {mark: plain for plain, marks in _LOOKALIKES.items() for mark in marks}
# Unicode's tags for another shape of the same character. A raised or a circled one means more.
_SAME_MEANING_TAGS = ("<font>", "<wide>", "<small>")
_INVISIBLE = "Cf"  # Unicode's category of byte order marks, zero-width spaces and the like
# A lone Greek letter. One beside another is part of a Greek word.
_GREEK_LETTER = re.compile(r"(?<![Ά-ώ])[Α-ΡΣ-Ωα-ρσ-ω](?![Ά-ώ])")
_OUR_LETTER_NAMES = {"epsilon": "eps", "lamda": "lambda"}  # the second is Unicode's own spelling
_LINE_BREAK = re.compile("\r\n|[\n\r\x85\u2028\u2029]")


def split_lines(text: str) -> list[str]:
    """Return the lines as an editor shows them."""
    return _LINE_BREAK.split(text.removeprefix("\N{ZERO WIDTH NO-BREAK SPACE}"))


def plain_character(character: str) -> str:
    """Return what a character of a formula stands for, which is nothing if it is invisible."""
    if character.isspace():
        return " "
    if character.isascii() or character in _PLAIN:
        return _PLAIN.get(character, character)
    if unicodedata.category(character) == _INVISIBLE:
        return ""
    if character.isdecimal():
        return str(unicodedata.decimal(character))
    if unicodedata.decomposition(character).startswith(_SAME_MEANING_TAGS):
        return unicodedata.normalize("NFKC", character)
    return character


def starts_name(character: str) -> bool:
    is_raised = unicodedata.decomposition(character).startswith("<super>")
    return character == "_" or (character.isalpha() and not is_raised)


def continues_name(character: str) -> bool:
    is_accent = unicodedata.category(character) in ("Mn", "Mc")
    return starts_name(character) or character in "0123456789₀₁₂₃₄₅₆₇₈₉" or is_accent


def plain_name(name: str) -> str:
    """Return a name with its Greek letters spelled out, so that ε_q is eps_q and w₀ is w0."""
    if name.isascii():
        return name
    normal = unicodedata.normalize("NFKC", name).replace("ɛ", "ε")
    return _GREEK_LETTER.sub(lambda found: _letter_name(found[0]), normal)


def _letter_name(letter: str) -> str:
    name = unicodedata.name(letter).split()[-1].lower()
    name = _OUR_LETTER_NAMES.get(name, name)
    return name.capitalize() if letter.isupper() else name


def shortened(text: str, limit: int = 60) -> str:
    """Return a piece of the user's text, short enough for a message."""
    return text if len(text) <= limit else text[:limit] + "…"
