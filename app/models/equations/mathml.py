"""Writes the formulas of typed equations as the MathML that SBML uses."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement

from app.results.sbml import apply, number_term, reference
from beehive_core.equations.reader.syntax import (
    PI,
    TIME,
    Call,
    Chain,
    Formula,
    Name,
    Negation,
    Number,
    Power,
    is_constant,
)

_TIME_SYMBOL = "http://www.sbml.org/sbml/symbols/time"
_RENAMED_FUNCTIONS = {"sqrt": "root", "log10": "log"}  # whose degree is 2 and base 10 by default


def term_of(formula: Formula, ids: Mapping[str, str], *, share_id: str) -> Element:
    """Return a formula's MathML. `share_id` is that of the function from `share_function`."""

    def term(part: Formula) -> Element:
        match part:
            case Number(value):
                return number_term(value)
            case Name(name):
                return _name_term(name, ids)
            case Negation(operand):
                return apply("minus", term(operand))
            case Chain() if part.is_sum:
                return sum_term(part)
            case Chain():
                return product_term(part)
            case Power(base, exponent):
                return apply("power", term(base), term(exponent))
            case Call(function, arguments):
                return apply(_RENAMED_FUNCTIONS.get(function, function), *map(term, arguments))

    # Both stay flat, as readers of XML limit its depth.
    def sum_term(chain: Chain) -> Element:
        others = [part if sign == "+" else Negation(part) for sign, part in chain.rest]
        return apply("plus", *map(term, [chain.first, *others]))

    def product_term(chain: Chain) -> Element:
        factors = [chain.first, *(part for sign, part in chain.rest if sign == "*")]
        divisors = [part for sign, part in chain.rest if sign == "/"]
        numerator = _product([term(part) for part in factors])
        if not divisors:
            return numerator
        denominator = _product([term(part) for part in divisors])
        if all(map(is_constant, divisors)):
            return apply("divide", numerator, denominator)
        return call(share_id, numerator, denominator)

    return term(formula)


def share_function() -> Element:
    """Return the function a / b, with 0 for 0 / 0, as a share of no bees is nothing."""
    are_zero = [apply("eq", reference(name), number_term(0)) for name in "ab"]
    quotient = apply("divide", reference("a"), reference("b"))
    function = Element("lambda")
    for name in "ab":
        SubElement(function, "bvar").append(reference(name))
    function.append(choice(apply("and", *are_zero), then=number_term(0), otherwise=quotient))
    return function


def call(function_id: str, *arguments: Element) -> Element:
    application = Element("apply")
    application.extend([reference(function_id), *arguments])
    return application


def choice(condition: Element, *, then: Element, otherwise: Element) -> Element:
    piecewise = Element("piecewise")
    SubElement(piecewise, "piece").extend([then, condition])
    SubElement(piecewise, "otherwise").append(otherwise)
    return piecewise


def _name_term(name: str, ids: Mapping[str, str]) -> Element:
    if name == PI:
        return Element("pi")
    if name != TIME:
        return reference(ids[name])
    element = Element("csymbol", encoding="text", definitionURL=_TIME_SYMBOL)
    element.text = "time"
    return element


def _product(terms: list[Element]) -> Element:
    return terms[0] if len(terms) == 1 else apply("times", *terms)
