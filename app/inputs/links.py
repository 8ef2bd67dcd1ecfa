"""Reads query strings, including those that mail and chat programs have damaged."""

import re
from collections.abc import Collection
from difflib import get_close_matches
from urllib.parse import parse_qsl, unquote

from beehive_core.table import quoted

QueryPairs = list[tuple[str, str]]

MOST_UNKNOWN_KEYS = 5  # reported for one link
LONGEST_COMPARED_KEY = 40  # characters; looking for a similar key is slow on long text

# Each is a pattern of damage and its replacement. They are applied in this order.
_REPAIRS = [
    # A line that was wrapped, quoted in a reply, or hyphenated.
    (r"(?:=|%3D)?(?:%0D|%0A|[\r\n])+(?:%20|%3E|[ >])*|%C2%AD", ""),
    # Markdown's backslashes.
    (r"(?:\\|%5C)(?=[_&=.])", ""),
    # An ampersand that was escaped for HTML or JSON.
    (r"(?:&|%26)(?:(?:amp|(?:#|%23)(?:0*38|x26))(?:;|%3B))+|(?:\\|%5C)u0026", "&"),
    # Another character in place of the ampersand before a key.
    (r"(?:%26|%3F|%3B|[?;#])(?=[\w-]+(?:=|%3D))", "&"),
    # A fragment, such as #top.
    (r"#[^&]*$", ""),
    # An escaped equals sign after a key.
    (r"(^|&)([\w-]+)%3D", r"\1\2="),
    # The punctuation of the sentence that the link stood in.
    (r"(?:%22|%27|%29|%3E|%5D|%20|%E2%80%9[9D]|[\"')>\].,;:!?*_ ])+$", ""),
]
_EQUALS_INSIDE_A_LINE = re.compile(r"=(?![\r\n]|%0[AD])")
_TRACKING_KEY = re.compile(r"utm_.*|.*clid|mc_.*|_.*|igshi?d?|mkt_tok|ref|ref_src|si|authuser|usp")


def parse_query(query: str) -> QueryPairs:
    """Split a query into keys and values. Keys ignore case, and a dash is an underscore."""
    pairs = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
    return [(key.strip().lower().replace("-", "_"), value) for key, value in pairs]


def values_of(pairs: QueryPairs, wanted_key: str) -> list[str]:
    """Return every value of a key that a query may repeat."""
    return [value for key, value in pairs if key == wanted_key]


def repair_link(link: str) -> str:
    """Undo what mail and chat programs do to a link's query."""
    link = link.lstrip("?")
    # With no equals sign left, the query was escaped as a whole, perhaps twice.
    for _ in range(2):
        if "=" not in link:
            link = unquote(link)
    if _is_quoted_printable(link):
        link = link.replace("=3D", "=")
    for pattern, replacement in _REPAIRS:
        link = re.sub(pattern, replacement, link, flags=re.IGNORECASE)
    return link


def _is_quoted_printable(link: str) -> bool:
    """Tell whether a link is in the quoted-printable encoding of mail.

    That writes every = as =3D, and ends a wrapped line with a bare one.
    """
    return link.count("=3D") == len(_EQUALS_INSIDE_A_LINE.findall(link))


def unknown_key_messages(pairs: QueryPairs, known_keys: Collection[str]) -> list[str]:
    """Return a message for each key that is neither ours nor a tracker's."""
    messages = []
    for key in dict(pairs):
        if key in known_keys or _TRACKING_KEY.fullmatch(key):
            continue
        message = f"The link's {quoted(key)} was not understood, and is left out."
        similar_keys = get_close_matches(key[:LONGEST_COMPARED_KEY], known_keys, n=1)
        if similar_keys:
            message += f" Did it mean {similar_keys[0]}?"
        messages.append(message)
    return messages[:MOST_UNKNOWN_KEYS]
