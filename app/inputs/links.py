"""Splits a link's query into keys and values, and names the keys that nobody knows."""

import re
from collections.abc import Collection
from difflib import get_close_matches
from urllib.parse import parse_qsl

from beehive_core.table import quoted

QueryPairs = list[tuple[str, str]]

MOST_UNKNOWN_KEYS = 5  # reported for one link
LONGEST_COMPARED_KEY = 40  # characters; looking for a similar key is slow on long text

_TRACKING_KEY = re.compile(r"utm_.*|.*clid|mc_.*|_.*|igshi?d?|mkt_tok|ref|ref_src|si|authuser|usp")


def parse_query(query: str) -> QueryPairs:
    """Split a query into its keys, in their plain spelling, and their values."""
    pairs = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
    return [(plain_key(key), value) for key, value in pairs]


def plain_key(key: str) -> str:
    """Read a dash as an underscore, and ignore case up to any dot.

    A model's own name follows the dot, and there R may well differ from r.
    """
    ours, dot, own_name = key.strip().replace("-", "_").partition(".")
    return ours.lower() + dot + own_name


def values_of(pairs: QueryPairs, wanted_key: str) -> list[str]:
    """Return every value of a key that a query may repeat."""
    return [value for key, value in pairs if key == wanted_key]


def unknown_key_messages(pairs: QueryPairs, known_keys: Collection[str]) -> list[str]:
    """Return a message for each key that is neither ours nor a tracker's."""
    messages = []
    for key in dict(pairs):
        if key in known_keys or _TRACKING_KEY.fullmatch(key):
            continue
        message = f"The link's {quoted(key)} was not understood, and is left out."
        similar_keys = [known for known in known_keys if known.lower().endswith(f".{key}")]
        similar_keys += get_close_matches(key[:LONGEST_COMPARED_KEY], known_keys, n=1)
        if similar_keys:
            message += f" Did it mean {similar_keys[0]}?"
        messages.append(message)
    return messages[:MOST_UNKNOWN_KEYS]
