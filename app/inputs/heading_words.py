"""Splits a heading into words, so that ε_q, epsQ, eps.q and $\\varepsilon_q$ all read alike."""

import re
import unicodedata
from functools import lru_cache

_SYNONYMS = {
    "epsilon": "eps",
    "varepsilon": "eps",
    "lam": "lambda",
    "queen": "q",
    "queens": "q",
    "worker": "w",
    "workers": "w",
    "drone": "d",
    "drones": "d",
    "initial": "starting",
    "fertilisation": "fertilization",
    "lifespans": "lifespan",
    "lifetime": "lifespan",
    "longevity": "lifespan",
    "mean": "average",
}
# They change no meaning. Programs write headings such as params.k and Values[k].
_FILLERS = {
    *("of", "the", "number", "value", "values"),
    *("param", "params", "parameter", "parameters", "config"),
}

# Patterns and their replacements, in the order in which they apply.
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r"(<U\+|(^X)?\.U\.)03B5[>.]", "ε"),  # as R writes a letter that its code page lacks
        (r"(<U\+|(^X)?\.U\.)03BB[>.]", "λ"),
        (r"^(X\.+U\.FEFF\.|X\.+|ï\.\.|ï»¿)", ""),  # what R and Excel leave of a # or a mark
        (r"[εɛΕ]|&epsilon;", " eps "),
        (r"[λΛ]", " lambda "),
        (r"(?<=[a-z])(?=[A-Z])", " "),  # camelCase
        (r"(?<=\w\w)['’Õ]s\b", ""),  # Queen's, whose apostrophe in Mac Roman reads as Õ
        (r"(?i)life[ _-]span", "lifespan"),
        (r"(?i)\ba\.u\b|\bn/a\b", " unitless "),
        # The days in a rate must not pass for the days of a time.
        (r"(?i)(\b1 ?/ ?|\bper )(day|d|step)\b|\b(day|d)\^?[-−]1\b", " daily "),
        (r"\[0, ?1\]", " (share) "),
        (r"(?<!\d)0 ?(-|–|\.\.+|to) ?1(?!\d)", " share "),
        (r"(?<!\d)0 ?(-|–|\.\.+|to) ?100(?!\d)", " % "),
    ]
]
# Letters, digits, or any one character that does more than separate or wrap words, such as % or ±.
_WORD = re.compile(r"""[^\W\d_]+|\d+|[^\w\s\-–—.,:;/()\[\]{}$\\#"“”`=|]""")
_MARKUP = re.compile(r"\\(mathrm|mathit|text|rm)\b|</?(sub|i|b)>")  # LaTeX and HTML
_NOTE_START = re.compile(r"[(\[,/×]")
_INVISIBLE = "Cf"  # Unicode's category of byte order marks, zero-width spaces and the like


def plain_heading(heading: str) -> str:
    """Return the heading without markup, styled letters, unseen characters, or quotes around it."""
    normal = _MARKUP.sub(" ", unicodedata.normalize("NFKC", heading))
    visible = "".join(
        character for character in normal if unicodedata.category(character) != _INVISIBLE
    ).strip()
    if len(visible) > 2 and visible[0] in "'‘" and visible[-1] in "'’":
        return visible[1:-1]
    return visible


@lru_cache(maxsize=1024)  # every reader learns the same spellings, and tries each separator
def words_of(text: str) -> tuple[str, ...]:
    """Return the words in lower case, with one spelling for each group of synonyms."""
    text = plain_heading(text)
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    words = _WORD.findall(text.lower())
    return tuple(_SYNONYMS.get(word, word) for word in words if word not in _FILLERS)


def split_off_note(heading: str) -> tuple[str, str]:
    """Return the name and the note after it: "k (bees)" gives "k " and "(bees)"."""
    start = _NOTE_START.search(heading)
    if start is None:
        return heading, ""
    return heading[: start.start()], heading[start.start() :]
