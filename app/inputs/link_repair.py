"""Undoes what mail and chat programs do to a link's query."""

import re
from collections.abc import Callable, Collection
from itertools import groupby
from urllib.parse import unquote

from .links import parse_query

# Tells from a key and its value whether the page can use that value as it is.
ReadabilityTest = Callable[[str, str], bool]
# Patterns of damage and their replacements, in the order in which they are applied.
_Repairs = list[tuple[str, str]]

# No encoder leaves these characters unescaped in a value, so this damage is certain.
_CERTAIN_REPAIRS: _Repairs = [
    # A line that was wrapped, or quoted in a reply.
    (r"(?:=|%3D)?[\r\n](?:%0D|%0A|[\r\n])*(?:%20|%3E|[ >])*", ""),
    # Markdown's backslashes.
    (r"\\(?=[_&=.])", ""),
    # An ampersand that was escaped for HTML or JSON.
    (r"&(?:(?:amp|(?:#|%23)(?:0*38|x26))(?:;|%3B))+|\\u0026", "&"),
]
# These are damage in a key, a number or a choice, but a properly encoded text may hold any of them.
_LIKELY_REPAIRS: _Repairs = [
    # The same three once a browser has escaped them, and a soft hyphen.
    (r"(?:=|%3D)?(?:%0D|%0A)+(?:%20|%3E|[ >])*|%C2%AD", ""),
    (r"(?:\\|%5C)(?=[_&=.])", ""),
    (r"(?:&|%26)(?:(?:amp|(?:#|%23)(?:0*38|x26))(?:;|%3B))+|(?:\\|%5C)u0026", "&"),
    # Another character in place of the ampersand before a key.
    (r"(?:%26|%3F|%3B|[?;#])(?=[\w.-]+(?:=|%3D))", "&"),
    # A fragment, such as #top.
    (r"#[^&]*$", ""),
    # An escaped equals sign after a key.
    (r"(^|&)([\w.-]+)%3D", r"\1\2="),
]
_EQUALS_INSIDE_A_LINE = re.compile(r"=(?![\r\n]|%0[AD])")

# The punctuation of the sentence that a link stood in.
_PUNCTUATION = "\"')>].,;:!?*_ "
_FINAL_PUNCTUATION = re.compile(
    rf"(?:%22|%27|%29|%3E|%5D|%20|%E2%80%9[9D]|[{re.escape(_PUNCTUATION)}])+$", re.IGNORECASE
)
_MOST_MARKS_AFTER_A_TEXT = 3  # each costs one more reading of the text


def repair_link(link: str, *, text_keys: Collection[str], is_readable: ReadabilityTest) -> str:
    """Return the query with its damage undone.

    The value of one of `text_keys` is a user's text, whose escaped characters are all meant. Any
    other value is left alone if it is readable as it stands.
    """

    def is_left_alone(pair_text: str) -> bool:
        pairs = parse_query(pair_text)
        return any(key in text_keys or is_readable(key, value) for key, value in pairs)

    link = _apply(_CERTAIN_REPAIRS, _decode_whole(link.lstrip("?")))
    pair_texts = re.split(r"(?<=&)", link)  # each keeps the ampersand that ends it
    if is_left_alone(pair_texts[-1]):
        pair_texts[-1] = _trim_text(pair_texts[-1], is_readable)

    repaired = []
    for is_kept, neighbours in groupby(pair_texts, key=is_left_alone):
        part = "".join(neighbours)
        repaired.append(part if is_kept else _trim_punctuation(_apply(_LIKELY_REPAIRS, part)))
    return "".join(repaired)


def _decode_whole(link: str) -> str:
    """Undo an encoding of the whole query."""
    # With no equals sign left, the query was escaped as a whole, perhaps twice.
    for _ in range(2):
        if "=" not in link:
            link = unquote(link)
    return link.replace("=3D", "=") if _is_quoted_printable(link) else link


def _is_quoted_printable(link: str) -> bool:
    """Tell whether a link is in the quoted-printable encoding of mail.

    That writes every = as =3D, and ends a wrapped line with a bare one.
    """
    return link.count("=3D") == len(_EQUALS_INSIDE_A_LINE.findall(link))


def _apply(repairs: _Repairs, link: str) -> str:
    for pattern, replacement in repairs:
        link = re.sub(pattern, replacement, link, flags=re.IGNORECASE)
    return link


def _trim_punctuation(link: str) -> str:
    """Drop the punctuation at a link's end, apart from brackets that its last value has opened."""
    trimmed = _FINAL_PUNCTUATION.sub("", link)
    last_pair = unquote(trimmed.rpartition("&")[2])
    unclosed = len(re.findall(r"[(\[]", last_pair)) - len(re.findall(r"[)\]]", last_pair))
    if unclosed <= 0:
        return trimmed
    closing_brackets = rf"(?:%29|%5D|[)\]]){{1,{unclosed}}}"
    closing = re.match(closing_brackets, link[len(trimmed) :], flags=re.IGNORECASE)
    return trimmed + closing[0] if closing else trimmed


def _trim_text(pair_text: str, is_readable: ReadabilityTest) -> str:
    """Drop any fragment, and just as much final punctuation as makes the value readable."""
    pair_text = pair_text.partition("#")[0]
    mark_count = len(pair_text) - len(pair_text.rstrip(_PUNCTUATION))
    for dropped in range(min(mark_count, _MOST_MARKS_AFTER_A_TEXT) + 1):
        candidate = pair_text[: len(pair_text) - dropped]
        if all(is_readable(key, value) for key, value in parse_query(candidate)):
            return candidate
    return pair_text
