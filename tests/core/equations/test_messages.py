"""Each fault in a text is named with its line and column, and with a spelling that works."""

import keyword
import re

import pytest

from beehive_core import equations
from beehive_core.equations.reader.checks import MAX_PARAMETERS, MAX_STATES
from beehive_core.equations.reader.formulas import MAX_DEPTH
from beehive_core.equations.reader.lines import MAX_CHARACTERS
from beehive_core.equations.reader.reserved import RESERVED_NAMES

from .models import read

AROUND = "a = 1\nb = 2\nw(0) = 1\n{}\nd' = 0\nd(0) = 0\n"  # the fault is in line 4


def refusal(text):
    with pytest.raises(equations.EquationError) as caught:
        equations.read(text)
    error = caught.value
    assert isinstance(error, ValueError)
    assert str(error).startswith(f"Line {error.line}, column {error.column}: ")
    return error


@pytest.mark.parametrize(
    ("formula", "offset", "spellings"),
    [
        ("2w", 1, ["2 * w"]),
        ("k(1 - w)", 1, ["k * (1 - w)"]),
        ("a b", 2, ["a * b"]),
        ("1/2w", 3, ["1/2 * w", "1/(2 * w)"]),
        ("(1 - w)(1 + w)", 7, ["(1 - w) * (1 + w)"]),
        ("2sin(t)", 1, ["2 * sin(t)"]),
        ("2ε_q", 1, ["2 * ε_q"]),
        ("w²a", 2, ["w² * a"]),
        ("kw", 0, ["k * w"]),
        ("akw", 0, ["a * k * w"]),
        ("w(t)", 1, ["w * (t)"]),
        ("0,5", 1, ["0.5"]),
        ("1,500", 1, ["1.500", "1500"]),
        ("min(0,5)", 5, ["0.5"]),
        ("max(w, 0,5)", 8, ["0.5"]),
        ("exp(0,5)", 5, ["0.5"]),
        ("(0,5)", 2, ["0.5"]),
        ("10 000", 3, ["10000"]),
        ("10_000", 2, ["10000"]),
        ("log(w)", 0, ["ln(w)", "log10(w)"]),
        ("Log w", 0, ["ln(w)", "log10(w)"]),
        ("pow(w, 2)", 0, ["w^2"]),
        ("tan(w)", 0, ["sin(w) / cos(w)"]),
        ("sin w", 0, ["sin(w)"]),
        ("sin²(w)", 3, ["sin(w)^2"]),
        ("exp[w]", 0, ["exp(w)"]),
        ("[1 - w]", 0, ["(1 - w)"]),
        ("min(w)", 0, ["min(w, d)"]),
        ("exp(w, d)", 0, ["exp(w)"]),
        ("e^w", 0, ["exp(w)"]),
        ("|w|", 0, ["abs(w)"]),
        ("√w", 0, ["sqrt(w)"]),
        ("½", 0, ["(1/2)"]),
        ("50%", 2, ["0.5"]),
        ("w > k", 2, ["max(0, w - k)"]),
        ("w²^3", 1, ["(w^2)^3"]),
        ("epsq", 0, ["eps_q"]),
        ("epsilon_q", 0, ["eps_q"]),
        ("lamda_w", 0, ["lambda_w"]),
        ("K", 0, ["k"]),
    ],
)
def test_a_formula_is_never_guessed_and_the_spelling_shown_works(formula, offset, spellings):
    error = refusal(AROUND.format(f"w' = {formula}"))
    assert (error.line, error.column) == (4, 6 + offset)
    for spelling in spellings:
        assert spelling in str(error)
        assert equations.read(AROUND.format(f"w' = {spelling}")).states == ("w", "d")


@pytest.mark.parametrize(
    ("line", "column", "words"),
    [
        ("w' = mites * w", 6, "mites is not defined. To make it a parameter, add a line such as"),
        ("w' = Exp(w)", 6, "Did you mean exp?"),
        ("w' = (1 - w", 6, "never closed"),
        ("w' = 1 - w)", 11, "closes nothing"),
        ("w' = w(t - 1)", 7, "It has no delays"),
        ("w' = mod(t, 24)", 6, "There is no function mod. Write a cycle with sin"),
        ("c = 1.5 x 10^-3", 9, "Write * for times"),
        ("c = 0.1 d⁻¹", 9, "move a unit into a comment"),
        ("a * dw/dt = 1", 3, "Move all else to the right side"),
        ("Dw/dt = 1", 3, "with a small d"),
        ("\f", 1, "Delete it"),
        ("w' = 1 -", 9, "missing after -"),
        ("w' =", 5, "missing after ="),
        ("w' == 1", 4, "one = only"),
        ("w' = 1 // note", 8, "# for a comment"),
        ("w' = 1; c = 2", 9, "one equation"),
        ("w' = 1.000.000", 11, "one decimal point"),
        ("w' = 1e999", 6, "1e999 is too large"),
        ("w' = 1e-999", 6, "1e-999 is too small"),
        ("w' = d'", 6, "Give that rate a name"),
        ("w' = eˣ", 7, "w^n"),
        ("w' = \\frac{a}{b}", 6, "plain text"),
        ("w' = \x00", 6, "plain text in UTF-8"),
        ("w' = 1  # \ud800", 11, "plain text in UTF-8"),
        ("w'' = 1", 3, "w' = v"),
        ("w(1) = 2", 2, "w(0) = 1"),
        ("par c = 1", 5, "c = or par_c ="),
        ("Some words", 6, "A comment starts with #"),
        ("  - a * w", 3, "Join the two lines"),
        ("2 = w", 1, "start with a name"),
        ("c = 1 in (0, 2)", 7, "in [0, 1.5]"),
        ("c = 1 in [0,5, 2]", 14, "decimal points"),
        ("c = 1 [0, 2]", 7, "in [0, 2]"),
        ("w' = 1 in [0, 2]", 1, "Only a parameter has a range"),
        ("total' = 1", 1, "total cannot be a state"),
        ("t_end = 2 * a", 1, "t_end = 365"),
        ("a = 3", 1, "a is defined twice: here, and in line 1"),
        ("w(0) = 3", 1, "w(0) is defined twice: here, and in line 3"),
        ("a' = 3", 1, "write its start as a(0) = 1"),
    ],
)
def test_a_faulty_line(line, column, words):
    error = refusal(AROUND.format(line))
    assert (error.line, error.column) == (4, column)
    assert words in str(error)


@pytest.mark.parametrize(
    ("text", "line", "column", "words"),
    [
        ("", 1, 1, "no state"),
        ("a = 1 ; w' = a", 2, 1, "w has no start. Add a line such as w(0) = w0."),
        ("w' = 1 ; W(0) = 1", 2, 1, "W has a start, but no rate. Did you mean w?"),
        ("w' = a ; w(0) = 1 ; a = b ; b = c ; c = a", 3, 1, "a needs b, which needs c, which"),
        ("w' = 1 ; w(0) = 1 ; c = c + 1", 3, 1, "c needs c"),
        ("w' = 1 ; w(0) = 2 * c ; c = t", 2, 12, "cannot use c, which changes over time"),
        ("w' = 1 ; w(0) = w", 2, 8, "cannot use w"),
        ("w' = 1 ; w(0) = 1 ; a = 1 in [2, 0]", 3, 1, "must rise"),
        ("w' = 1 ; w(0) = 1 ; a = 1 in [0, k]", 3, 14, "not k"),
        ("w' = 1 ; w(0) = 1 ; a = 1 / 0", 3, 1, "1 / 0 is not a number"),
        ("w' = 1 ; w(0) = 1 ; t_end = 0", 3, 1, "t_end must be from"),
    ],
)
def test_a_faulty_whole(text, line, column, words):
    error = refusal(text.replace(" ; ", "\n"))
    assert (error.line, error.column) == (line, column)
    assert words in str(error)


def test_a_column_counts_the_characters_that_were_typed():
    error = refusal("\ufeffw(0) = 1\r\n\r\nw′ := ε_q·λ_w − 𝑤² × mites")
    assert (error.line, error.column) == (3, 22)


@pytest.mark.parametrize("name", RESERVED_NAMES)
def test_a_reserved_name_is_refused_by_name(name):
    for line in f"{name} = 1", f"{name}' = 1\n{name}(0) = 1":
        assert f"The name {name} is taken" in str(refusal(f"{line}\nw' = {name}\nw(0) = 1"))


@pytest.mark.parametrize(
    "name", sorted({*keyword.kwlist, "x", "y", "self", "time", "tab", "e", "größe"} - {"in"})
)
def test_any_other_name_works(name):
    as_parameter = read(f"{name} = 1 ; w' = {name} - w ; w(0) = 0")
    assert as_parameter.simulate(**{name: 2}).total[-1] == pytest.approx(2)
    assert as_parameter.scan(**{name: [2, 3]}).total == pytest.approx([2, 3])
    assert read(f"{name}' = 2 - {name} ; {name}(0) = 0").scan()[name] == pytest.approx(2)


@pytest.mark.parametrize(("name", "meant"), [("K", "k"), ("T", "t_end"), ("T_end", "t_end")])
def test_a_parameter_that_misses_one_of_the_papers_gets_a_warning(name, meant, recwarn):
    read(f"{name} = 5 ; spare = 1 ; w' = {name} - w / k ; w(0) = 1")
    assert len(recwarn) == 0
    with pytest.warns(UserWarning, match=f"Line 1: {name} is never used, .* mean {meant}"):
        read(f"{name} = 5 ; w' = 1 - w / k ; w(0) = 1")


def states(count):
    return "".join(f"x{i}' = -x{i}\nx{i}(0) = 1\n" for i in range(count))


def parameters(count):
    return states(1) + "".join(f"p{i} = 1\n" for i in range(count))


def nested(depth):
    return f"w' = {'abs(' * depth}w{')' * depth}\nw(0) = 0"


def padded(length):
    return (states(1) + "#").ljust(length, "x")


@pytest.mark.parametrize(
    ("make_text", "limit"),
    [
        (states, MAX_STATES),
        (parameters, MAX_PARAMETERS),
        (nested, MAX_DEPTH),
        (padded, MAX_CHARACTERS),
    ],
)
def test_a_limit_can_be_reached_and_not_passed(make_text, limit):
    assert equations.read(make_text(limit)).scan().failures == {}
    assert re.search(rf"\b{limit:,}\b", refusal(make_text(limit + 1)).problem)


def test_windows_line_ends_do_not_count_against_the_limit():
    assert equations.read("\ufeff" + padded(MAX_CHARACTERS).replace("\n", "\r\n")).states == ("x0",)


@pytest.mark.parametrize("opening", ["(", "-", "2^", "min(1, "])
def test_any_deep_nesting_is_refused_before_the_stack_runs_out(opening):
    assert "nested over" in str(refusal("w' = " + opening * 1000))


def test_a_message_stays_short_whatever_it_quotes():
    long = "a" * 2500
    for text in f"w' = {long} {long}", f"w' = {long}\nw(0) = 1", f"{long}' = 1", f"{long} {long} =":
        assert len(str(refusal(text))) < 400
