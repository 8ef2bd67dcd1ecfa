"""Parses a formula by recursive descent, and refuses whatever has two meanings.

sum     = product {("+" | "-") product}
product = signed {("*" | "/") signed}
signed  = ("+" | "-") signed | atom ["^" signed]
atom    = number | name | function "(" sum {"," sum} ")" | "(" sum ")"
"""

import math

from ..errors import EquationError
from .hints import function_hint
from .reserved import refuse_reserved_name
from .spelling import shortened
from .syntax import (
    FUNCTIONS,
    FUNCTIONS_OF_MANY,
    RANGE_WORD,
    Call,
    Chain,
    Formula,
    Name,
    Negation,
    Number,
    Power,
)
from .tokens import Kind, Token

MAX_DEPTH = 50  # of brackets, calls, signs and powers within each other


class FormulaParser:
    """Walks through the tokens of one line."""

    def __init__(self, tokens: list[Token], *, source: str) -> None:
        self._tokens = tokens
        self._source = source  # the line as it was typed, which messages quote
        self._index = 0
        self._depth = 0

    def peek(self, ahead: int = 0) -> Token:
        return self._tokens[min(self._index + ahead, len(self._tokens) - 1)]

    def take(self, *texts: str) -> bool:
        """Pass over the next tokens if they are these, and tell whether they were."""
        if any(self.peek(ahead).text != text for ahead, text in enumerate(texts)):
            return False
        self._index += len(texts)
        return True

    def advance(self) -> Token:
        token = self.peek()
        self._index += 1
        return token

    def formula(self) -> Formula:
        first = self._product()
        rest = []
        while self.peek().text in ("+", "-"):
            rest.append((self.advance().text, self._product()))
        return Chain(first, tuple(rest)) if rest else first

    def refuse_decimal_comma(self, *, separates: bool) -> None:
        """Raise an error if the next token is a comma within digits, as in 0,5.

        `separates` says that a comma could also separate two values here.
        """
        left, comma, right = self.peek(-1), self.peek(), self.peek(1)
        is_tight = left.end_column + 1 == right.position.column
        if comma.text != "," or not (is_tight and left.text.isdigit() and right.text.isdigit()):
            return
        spellings = [f"{left.text}.{right.text}"]
        if len(right.text) == 3 and not left.text.startswith("0"):
            spellings.append(left.text + right.text)
        remedy = f"Write {' or '.join(spellings)}"
        if separates:
            remedy += f" for one number, or {left.text}, {right.text} with a space for two"
        raise EquationError(
            comma.position, f"The comma in {left.text},{right.text} is unclear. {remedy}."
        )

    def _product(self) -> Formula:
        start = self.peek()
        factor_start = start
        first = self._signed()
        rest = []
        while self.peek().text in ("*", "/"):
            operator = self.advance().text
            factor_start = self.peek()
            rest.append((operator, self._signed()))
        if self._is_at_operand():
            is_divisor = bool(rest) and rest[-1][0] == "/"
            raise self._missing_operator(start, factor_start, is_divisor=is_divisor)
        return Chain(first, tuple(rest)) if rest else first

    def _signed(self) -> Formula:
        if self._depth > MAX_DEPTH:
            raise EquationError(
                self.peek().position,
                f"This formula is nested over {MAX_DEPTH} deep. Give a part of it a name and a "
                "line of its own, as in part = w + d.",
            )
        self._depth += 1
        formula: Formula
        if self.take("-"):
            formula = Negation(self._signed())
        elif self.take("+"):
            formula = self._signed()
        else:
            formula = self._atom()
            if self.take("^"):
                formula = Power(formula, self._signed())
        self._depth -= 1
        return formula

    def _atom(self) -> Formula:
        token = self.peek()
        if token.kind is Kind.NUMBER:
            return self._number()
        if token.kind is Kind.NAME and token.text in FUNCTIONS:
            return self._call()
        if token.kind is Kind.NAME and token.text != RANGE_WORD:
            return self._name()
        if self.take("("):
            formula = self.formula()
            self._close(token)
            return formula
        raise self._missing_operand()

    def _number(self) -> Number:
        token = self.advance()
        value = float(token.text)
        mantissa = token.text.lower().partition("e")[0]
        has_underflowed = value == 0 and any(digit in "123456789" for digit in mantissa)
        if math.isinf(value) or has_underflowed:
            raise EquationError(
                token.position,
                f"The number {shortened(token.text)} is too {'large' if value else 'small'}. "
                "Use one from 1e-300 to 1e300.",
            )
        return Number(value)

    def _name(self) -> Name:
        token = self.advance()
        name = shortened(token.text)
        if self.peek().text == "'":
            raise EquationError(
                token.position,
                f"A formula cannot use the rate {name}'. Give that rate a name to use instead, "
                f"as in growth = 1 - {name} and {name}' = growth.",
            )
        return Name(token.text, token.position)

    def _call(self) -> Call:
        function = self.advance()
        name = function.text
        example = f"{name}(w, d)" if name in FUNCTIONS_OF_MANY else f"{name}(w)"
        opening = self.peek()
        if opening.text == "^":
            raise EquationError(opening.position, f"Write the power last, as in {example}^2.")
        if not self.take("("):
            raise EquationError(
                function.position, f"{name} is a function. Use round brackets, as in {example}."
            )
        arguments = [self.formula()]
        while self.peek().text == ",":
            self.refuse_decimal_comma(separates=name in FUNCTIONS_OF_MANY)
            self.advance()
            arguments.append(self.formula())
        self._close(opening)
        if (len(arguments) > 1) != (name in FUNCTIONS_OF_MANY):
            count = "two or more values" if name in FUNCTIONS_OF_MANY else "one value"
            raise EquationError(function.position, f"{name} takes {count}, as in {example}.")
        return Call(name, tuple(arguments))

    def _close(self, opening: Token) -> None:
        if self.take(")"):
            return
        self.refuse_decimal_comma(separates=False)
        token = self.peek()
        if token.kind is Kind.END:
            raise EquationError(opening.position, "This ( is never closed. Add a ) for it.")
        raise EquationError(
            token.position,
            f"The ( in column {opening.position.column} is still open at {token.text!r}. "
            "Close it with ), or separate the values of min and max with commas.",
        )

    def _is_at_operand(self) -> bool:
        token = self.peek()
        is_name = token.kind is Kind.NAME and token.text != RANGE_WORD
        return is_name or token.kind is Kind.NUMBER or token.text == "("

    def _missing_operand(self) -> EquationError:
        token, before = self.peek(), self.peek(-1)
        if token.text == RANGE_WORD and self.peek(1).text != "[":
            refuse_reserved_name(token.text, token.position)
        if token.text == "[":
            remedy = "Square brackets are for a slider's range. Use round ones, as in (1 - w)."
            return EquationError(token.position, remedy)
        if token.text == before.text == "/":
            return EquationError(before.position, "Write one / to divide, or # for a comment.")
        if token.text == before.text == "=":
            return EquationError(before.position, "Write one = only, as in c = 1.")
        ending = ", on the same line" if token.kind is Kind.END else ""
        return EquationError(
            token.position,
            f"A value is missing after {before.text}. Add a number or a name{ending}.",
        )

    def _missing_operator(
        self, start: Token, factor_start: Token, *, is_divisor: bool
    ) -> EquationError:
        """Explain two values that stand side by side, of which the second is the next token.

        The product so far begins at `start`, and its last factor at `factor_start`.
        """
        last, second = self.peek(-1), self.peek()
        left = self._typed(factor_start)
        is_called = second.text == "("
        if last.kind is Kind.NAME and (hint := function_hint(last.text, is_called=is_called)):
            return EquationError(last.position, hint)
        if last.kind is Kind.NUMBER and "." in last.text and second.text.startswith("."):
            problem = "A number has one decimal point, and no other marks, as in 1000000.5."
            return EquationError(second.position, problem)
        if last.kind is Kind.NUMBER and (joined := _joined_number(last, second)):
            problem = f"This number is in two parts. Write {joined}, or put a * between them."
            return EquationError(second.position, problem)

        if last.kind is Kind.NUMBER and second.text == "x" and self.peek(1).kind is Kind.NUMBER:
            return EquationError(second.position, "The letter x is a name. Write * for times.")

        numerator = self._typed(start, before=factor_start)
        is_power = "^" in (token.text for token in self._tokens_from(factor_start))
        right = self._skip_operand()
        remedy = f"Write {numerator if is_divisor else ''}{left} * {right}"
        if is_divisor:
            remedy += f" or {numerator}({left} * {right})"
        elif is_power:
            remedy += ", or put all of an exponent in brackets"
        elif last.kind is Kind.NAME and right.replace(" ", "").startswith(("(t)", "(t-", "(0)")):
            remedy += (
                f" only if you mean one. A formula has just the present {left}, with no brackets. "
                "It has no delays, and for a start it can use a parameter"
            )
        elif last.kind is Kind.NUMBER and last.end_column < second.position.column:
            remedy += ", or move a unit into a comment after #"
        return EquationError(second.position, f"A product needs its sign. {remedy}.")

    def _skip_operand(self) -> str:
        """Pass over a name, a number, a call or a bracket, and return it as it was typed."""
        first = self.peek()
        if first.text in FUNCTIONS and self.peek(1).text == "(":
            self.advance()
        open_brackets = 0
        while self.peek().kind is not Kind.END:
            open_brackets += {"(": 1, ")": -1}.get(self.advance().text, 0)
            if open_brackets <= 0:
                break
        return self._typed(first)

    def _tokens_from(self, first: Token) -> list[Token]:
        return self._tokens[self._tokens.index(first) : self._index]

    def _typed(self, first: Token, *, before: Token | None = None) -> str:
        """Return the source from a token on, up to another or else as far as it has been read."""
        end_column = before.position.column if before else self.peek(-1).end_column
        return shortened(self._source[first.position.column - 1 : end_column - 1])


def _joined_number(left: Token, right: Token) -> str | None:
    """Return the number that two tokens may be meant as, as those of 10 000 and 10_000 are."""
    digits = right.text.replace("_", "")
    is_grouped = left.text.isdigit() and digits.isdigit() and len(digits) % 3 == 0
    return shortened(left.text + digits) if is_grouped else None
