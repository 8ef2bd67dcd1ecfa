"""Query strings, also as mail and chat programs leave them."""

import re
from collections.abc import Collection
from difflib import get_close_matches
from urllib.parse import parse_qsl, unquote

from beehive_core.table import quoted

Pairs = list[tuple[str, str]]
_KEY = r"(?=[\w-]+(?:=|%3D))"
_REPAIRS = [
    (re.compile(pattern, re.IGNORECASE), repair)
    for pattern, repair in (
        (r"(?:=|%3D)?(?:%0D|%0A|[\r\n])+(?:%20|%3E|[ >])*|%C2%AD", ""),  # a wrapped line
        (r"(?:\\|%5C)(?=[_&=.])", ""),  # Markdown's escapes
        (r"(?:&|%26)(?:(?:amp|(?:#|%23)(?:0*38|x26))(?:;|%3B))+|(?:\\|%5C)u0026", "&"),
        (r"(?:%26|%3F|%3B|[?;#])" + _KEY, "&"),
        (r"#[^&]*$", ""),
        (r"(^|&)([\w-]+)%3D", r"\1\2="),
        (r"(?:%22|%27|%29|%3E|%5D|%20|%E2%80%9[9D]|[\"')>\].,;:!?*_ ])+$", ""),  # the sentence's
    )
]
_TRACKING = re.compile(r"utm_.*|.*clid|mc_.*|_.*|igshi?d?|mkt_tok|ref|ref_src|si|authuser|usp")


def pairs_of(query: str) -> Pairs:
    found = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
    return [(key.strip().lower().replace("-", "_"), value) for key, value in found]


def mended(link: str) -> str:
    link = link.lstrip("?")
    for _ in range(2):  # escaped as a whole, perhaps twice
        link = link if "=" in link else unquote(link)
    if link.count("=3D") == len(re.findall(r"=(?![\r\n]|%0[AD])", link)):  # quoted-printable
        link = link.replace("=3D", "=")
    for pattern, repair in _REPAIRS:
        link = pattern.sub(repair, link)
    return link


def strangers(pairs: Pairs, known: Collection[str]) -> list[str]:
    """A message for each key that is neither ours nor a tracker's."""
    messages = []
    for key in dict(pairs):
        if key not in known and not _TRACKING.fullmatch(key):
            guess = "".join(f" Did it mean {x}?" for x in get_close_matches(key[:40], known, 1))
            messages.append(f"The link's {quoted(key)} was not understood, and is left out.{guess}")
    return messages[:5]
