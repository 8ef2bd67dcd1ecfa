"""Parses a text into its lines: each a comment, or a left side, a formula and maybe a range."""

import unicodedata

from ..errors import EquationError, Position
from .formulas import FormulaParser
from .reserved import refuse_reserved_name
from .spelling import shortened, split_lines
from .syntax import RANGE_WORD, Comment, Defines, Formula, Line, Statement
from .tokens import Kind, tokenize

MAX_CHARACTERS = 8000

_LINE_FORMS = "A line is a value such as c = 2 * w, a rate such as w' = -c, or a start: w(0) = 1."
_RANGE_FORM = "Write a range as two numbers with decimal points, as in a = 0.5 in [0, 1.5]."
# XML forbids the control characters, the halves of surrogate pairs, and these two.
_NOT_TEXT = ("Cc", "Cs")
_NOT_CHARACTERS = "\ufffe\uffff"


def parse_lines(text: str) -> tuple[Line, ...]:
    """Return the lines that are not empty, or raise EquationError for the first fault."""
    _refuse_long_text(text)
    lines: list[Line] = []
    for number, source in enumerate(split_lines(text), start=1):
        _refuse_control_characters(source, line=number)
        code, _, comment = source.partition("#")
        label = " ".join(comment.lstrip("# ").split())
        parser = FormulaParser(tokenize(code, line=number), source=source)
        if parser.peek().kind is not Kind.END:
            lines.append(_statement(parser, label=label))
        elif label:
            lines.append(Comment(label))
    return tuple(lines)


def _refuse_long_text(text: str) -> None:
    # The count ignores a byte order mark and the second half of CRLF, which an editor hides.
    seen = "\n".join(split_lines(text[: 2 * MAX_CHARACTERS + 3]))
    if len(seen) <= MAX_CHARACTERS:
        return
    allowed = seen[:MAX_CHARACTERS].split("\n")
    raise EquationError(
        Position(len(allowed), len(allowed[-1]) + 1),
        f"The text goes past its limit of {MAX_CHARACTERS:,} characters here. Shorten the "
        "comments, or give a repeated part a name.",
    )


def _refuse_control_characters(source: str, *, line: int) -> None:
    if source.isprintable():
        return
    for column, character in enumerate(source, start=1):
        is_text = unicodedata.category(character) not in _NOT_TEXT or character == "\t"
        if not is_text or character in _NOT_CHARACTERS:
            raise EquationError(
                Position(line, column),
                f"The code {character!r} is no character of a text. Delete it, or save the file "
                "as plain text in UTF-8.",
            )


def _statement(parser: FormulaParser, *, label: str) -> Statement:
    position = parser.peek().position
    name, defines = _left_side(parser)
    refuse_reserved_name(name, position)
    formula = parser.formula()
    slider = _range(parser) if parser.peek().text == RANGE_WORD else None
    _end_of_line(parser)
    return Statement(
        defines=defines, name=name, formula=formula, slider=slider, label=label, position=position
    )


def _left_side(parser: FormulaParser) -> tuple[str, Defines]:
    """Read up to and including the equals sign."""
    first = parser.advance()
    if first.text in ("+", "-", "*"):
        raise EquationError(
            first.position,
            "A formula cannot go on in the next line. Join the two lines, or give a part a name.",
        )
    if first.kind is not Kind.NAME:
        raise EquationError(first.position, f"A line must start with a name. {_LINE_FORMS}")

    name, defines = first.text, Defines.VALUE
    if state := _leibniz_state(first.text, parser):
        name, defines = state, Defines.RATE
    elif parser.take("'"):
        defines = Defines.RATE
        parser.take("(", "t", ")")
    elif parser.take("(", "0", ")"):
        defines = Defines.START
    if not parser.take("="):
        raise _bad_left_side(parser, name=shortened(name), defines=defines)
    return name, defines


def _leibniz_state(first_word: str, parser: FormulaParser) -> str | None:
    """Read the rest of dw/dt, d w/dt or d(w)/dt, and return the state. Otherwise read nothing."""
    if first_word != "d":
        state = first_word[1:]
        is_rate = first_word[0] == "d" and state.isidentifier() and _take_by_dt(parser)
        return state if is_rate else None
    spaced, bracketed = parser.peek(), parser.peek(1)
    if spaced.kind is Kind.NAME and _take_by_dt(parser, spaced.text):
        return spaced.text
    if bracketed.kind is Kind.NAME and _take_by_dt(parser, "(", bracketed.text, ")"):
        return bracketed.text
    return None


def _take_by_dt(parser: FormulaParser, *before: str) -> bool:
    endings = ("/", "dt"), ("/", "d", "t"), ("(", "t", ")", "/", "dt")
    return any(parser.take(*before, *ending) for ending in endings)


def _bad_left_side(parser: FormulaParser, *, name: str, defines: Defines) -> EquationError:
    token = parser.peek()
    if defines is Defines.RATE and token.text == "'":
        problem = (
            f"A second derivative needs two states. Write {name}' = v, and then a line for v'."
        )
    elif token.text in ("+", "-", "*", "/"):
        problem = (
            "The left side is one name, or one rate such as w' or dw/dt with a small d. Move all "
            "else to the right side."
        )
    elif token.text == "(":
        problem = (
            f"Only a start has brackets on the left, as in {name}(0) = 1. For a value that "
            f"changes, write {name} = without them."
        )
    elif token.kind is Kind.NAME and parser.peek(1).text == "=":
        other = shortened(token.text)
        problem = f"A line defines one name. Write {other} = or {name}_{other} = at its start."
    else:
        problem = f"An = must follow {name}. {_LINE_FORMS} A comment starts with #."
    return EquationError(token.position, problem)


def _range(parser: FormulaParser) -> tuple[Formula, Formula]:
    def expect(*texts: str) -> None:
        if not parser.take(*texts):
            raise EquationError(parser.peek().position, _RANGE_FORM)

    expect(RANGE_WORD, "[")
    low = parser.formula()
    expect(",")
    high = parser.formula()
    expect("]")
    return low, high


def _end_of_line(parser: FormulaParser) -> None:
    has_semicolon = parser.take(";")
    token = parser.peek()
    if token.kind is Kind.END:
        return
    parser.refuse_decimal_comma(separates=False)
    if has_semicolon or token.text == "=":
        problem = "A line holds one equation. Start a new line for the next, or a comment with #."
    elif token.text == ")":
        problem = "This ) closes nothing. Delete it, or add a ( before it."
    elif token.text == "[":
        problem = (
            "Write the word in before a range, as in a = 1 in [0, 2]. For a product, write a * (b)."
        )
    elif token.text == "'":
        problem = "A ' belongs on the left, as in w' = 1. Write 10000 with no mark."
    else:
        problem = f"The formula ends before {token.text!r}. Delete that, or start a new line."
    raise EquationError(token.position, problem)
