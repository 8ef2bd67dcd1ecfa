"""Replaces the code points in a user's text that are not characters, as files cannot hold them."""

import re

REPLACEMENT = "\ufffd"
# UTF-8 cannot hold half of a surrogate pair. A browser can send one in JSON, and Python uses them
# for the bytes of a file name that is not UTF-8. XML forbids these, and U+FFFE and U+FFFF too.
_NOT_A_CHARACTER = re.compile("[\ud800-\udfff\ufffe\uffff]")


def valid_text(text: str) -> str:
    """Return the text with a replacement mark for each code point that is not a character."""
    return _NOT_A_CHARACTER.sub(REPLACEMENT, text)
