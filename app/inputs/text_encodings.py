"""Decodes a text file whose encoding may be unknown."""

import codecs
import re
from dataclasses import dataclass

from beehive_core.table import ParameterError, quoted

WESTERN = "cp1252"
# What Excel's plain CSV is around the world. Nothing in such a file says which it is.
_CODE_PAGES = [
    *(f"cp{number}" for number in range(1250, 1259)),
    *("cp874", "cp932", "gb18030", "cp949", "big5hkscs", "mac-roman"),
]
_ANY_BYTES = "latin-1"  # it has a character for every byte
# UTF-32's marks come first, as one of them starts with UTF-16's.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Those with Greek letters. A heading such as ε_q in one of them tells more than any names do.
# The Greek one is last, as it can show a Greek letter in the second half of a Korean one.
_GREEK_CODE_PAGES = ("cp932", "gb18030", "cp949", "big5hkscs", "cp1253")
_GREEK_HEADING = re.compile(r"(?<!\w)(ε_?[qw]|λ_?[wd])\b")
_LONE_LAMBDA = re.compile(r"(?<!\w)λ(?!\w)")
_SAMPLE_BYTES = 20_000
_MOSTLY = 0.7  # of a table's characters are ASCII, so in UTF-16 have a zero byte
_CELL = re.compile(rb'[^,;\t\r\n"]+')
# Signs that a text is not Western, though it can be decoded as such.
_NOT_WESTERN = re.compile(
    r"[£¥³¹¾¯¼ŸƒÈ][a-zó]|[a-z][¿¹Ÿ]"  # £ódŸ for Łódź
    r"|ñ(?![aeiouáéíóú])|œ(?![iu])"  # Gdañsk for Gdańsk
    r"|õ(?!e)|iæ|ç[b-df-np-tv-z]"  # Gyõr for Győr, Periæ for Perić, Jçkabs for Jēkabs
    r"|[ðÐþÞýÝ]"  # Muðla for Muğla
    r"|[\xc0-\xff]{4}"  # Ìîñêâà for Москва
    r"|[†‡ˆ‰]"  # “c’† for 田中
)
# German and Spanish need no other letters, and the languages of other code pages have more.
_SURELY_WESTERN_LETTERS = set("áéíóúñäöüßÁÉÍÓÚÑÄÖÜ°")
# The detector often takes Italian or Danish names for Czech or Latvian ones, by a small margin.
_WESTERN_BONUS = 1.4


@dataclass(frozen=True, kw_only=True)
class DecodedText:
    text: str
    encoding: str
    # A guess may show wrong letters, but encoding the text in it again restores the same bytes.
    is_guess: bool = False


def decode(content: bytes, *, encoding: str | None = None) -> DecodedText:
    """Return a file's text, in the encoding that the user has named or else that it seems to be."""
    encoding = encoding or _unicode_encoding(content)
    if encoding is None:
        return _decode_code_page(content)
    try:
        return DecodedText(text=content.decode(encoding), encoding=encoding)
    except LookupError:
        raise ParameterError(
            f"{quoted(encoding)} is no encoding. Use one such as utf-8, cp1250, cp1251 or cp932."
        ) from None
    except UnicodeError as error:
        raise ParameterError(
            f"The file is not in {encoding} ({error}). Name its encoding with --encoding, or save "
            "it again as CSV UTF-8."
        ) from None


def _unicode_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE_BYTES]
    for high_bytes, encoding in (sample[1::2], "utf-16-le"), (sample[::2], "utf-16-be"):
        if high_bytes.count(0) > _MOSTLY * len(sample) / 2:
            return encoding
    return "utf-8" if _decodes_as(content, "utf-8") else None


def _decode_code_page(content: bytes) -> DecodedText:
    """Guess the code page. Only a plainly Western text counts as known, as names are short."""
    content = content.removeprefix(codecs.BOM_UTF8)  # left by an editor that then used another
    western_text = content.decode(WESTERN, errors="replace")
    may_be_western = not _NOT_WESTERN.search(western_text)
    letters = {letter for letter in set(western_text) if not letter.isascii()}
    if may_be_western and letters <= _SURELY_WESTERN_LETTERS:
        return DecodedText(text=western_text, encoding=WESTERN)

    scores = _scores_of_code_pages(content)
    scores[WESTERN] = _WESTERN_BONUS * scores.get(WESTERN, 0) if may_be_western else -1

    likely = sorted(scores, key=lambda page: scores[page], reverse=True)
    likely = [page for page in _GREEK_CODE_PAGES if _shows_greek_heading(content, page)] + likely
    encoding = next((page for page in likely if _decodes_as(content, page)), _ANY_BYTES)
    text = content.decode(encoding)
    if may_be_western and text == western_text:
        return DecodedText(text=text, encoding=WESTERN)
    return DecodedText(text=text, encoding=encoding, is_guess=True)


def _shows_greek_heading(content: bytes, code_page: str) -> bool:
    text = content[:_SAMPLE_BYTES].decode(code_page, errors="replace")
    # A λ of one byte could as well be the Russian for litres.
    has_long_lambda = len("λ".encode(code_page)) > 1 and _LONE_LAMBDA.search(text)
    return bool(has_long_lambda or _GREEK_HEADING.search(text))


def _scores_of_code_pages(content: bytes) -> dict[str, float]:
    import chardet  # it is slow to load, and few files need it

    # Numbers and English headings would drown out the few cells that tell.
    cells = (cell for cell in _CELL.findall(content) if not cell.isascii())
    sample = b"\n".join(dict.fromkeys(cells))[:_SAMPLE_BYTES]
    guesses = chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=_CODE_PAGES, compat_names=False
    )
    return {guess["encoding"]: guess["confidence"] for guess in guesses if guess["encoding"]}


def _decodes_as(content: bytes, encoding: str) -> bool:
    """Tell whether the content can be decoded, and then encoded again to the same bytes."""
    try:
        return content.decode(encoding).encode(encoding) == content
    except UnicodeError:
        return False
