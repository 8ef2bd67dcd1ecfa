"""What a text means, however it is spelled."""

import math
import pickle

import pytest

from beehive_core import Params, equations
from beehive_core.params import SPECS

from .models import example, read, value_of

MITES = """# Mites
mites = 0.05 in [0, 0.5]  # Deaths a day
c = max(1, exp(w / k - 1))
w' = eps_q * w - c * w / lambda_w - mites * w^2
w(0) = w0
"""


def test_a_model_names_its_parts():
    model = equations.read(MITES)
    paper = {name: getattr(Params(), name) for name in ("eps_q", "k", "lambda_w", "w0", "t_end")}
    assert (model.title, model.states) == ("Mites", ("w",))
    assert model.parameters == {"mites": 0.05, **paper}
    spec = model.specs["mites"]
    assert (spec.label, spec.stops[0], spec.stops[20], spec.stops[-1]) == (
        "Deaths a day",
        0,
        0.05,
        0.5,
    )
    assert model.specs["k"] == SPECS["k"]


@pytest.mark.parametrize(
    ("plain", "pasted"),
    [
        ("eps_q", "ε_q"),
        ("eps_q", "ϵ_q"),
        ("eps_q", "𝜀_𝑞"),
        ("lambda_w", "λ_w"),
        ("w0\n", "w₀\n"),
        (" - ", " − "),
        (" - ", " – "),
        (" * ", " × "),
        (" * ", "·"),
        (" * ", "\N{INVISIBLE TIMES}"),
        (" / ", " ÷ "),
        ("w'", "w′"),
        ("w'", "w’"),
        ("w'", "w'(t)"),
        ("w'", "dw/dt"),
        ("w'", "d w / d t"),
        ("w'", "dw(t)/dt"),
        ("w'", "d(w)/dt"),
        ("w^2", "w²"),
        ("w^2", "w ** 2"),
        ("w^2", "ｗ＾２"),
        (" ", "\N{NO-BREAK SPACE}"),
        (" * ", "\t\N{ZERO WIDTH SPACE}*\N{THIN SPACE}"),
        (" = ", " := "),
        ("w0\n", "w0;\n"),
        ("0.5]", "0.5];"),
        ("0.05", "5e−2"),
        ("0.05", ".050"),
        ("[0, 0.5]", "[0,0.5]"),
        ("\n", "\r\n"),
        ("\n", "\r"),
        ("\n", "\n\n   "),
        ("# Mites", "\ufeff## Mites"),
    ],
)
def test_other_spellings_read_as_the_plain_one(plain, pasted):
    assert plain in MITES
    assert equations.read(MITES.replace(plain, pasted)) == equations.read(MITES)


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        ("-x^2", -9),
        ("-x²", -9),
        ("(-x)^2", 9),
        ("2^3^2", 512),
        ("2**3**2", 512),
        ("2^-1", 0.5),
        ("x⁻²", 1 / 9),
        ("10⁻³", 0.001),
        ("2 * -x", -6),
        ("1 - x - 1", -3),
        ("12 / x / 2", 2),
        ("12 / x * 2", 8),
        ("- - x", 3),
        ("x^0", 1),
        ("(-x)^3", -27),
        ("min(5, x, 4)", 3),
        ("max(0,0.5)", 0.5),
        ("abs(-x) + sqrt(x + 1)", 5),
        ("log10(1000) + ln(exp(x))", 6),
        ("sin(pi / 2) + cos(π) + tanh(0)", 0),
        ("1e2 + 1E-2 + 1. + .5", 101.51),
    ],
)
def test_formulas_mean_what_they_do_in_mathematics(formula, value):
    assert value_of(formula, x=3) == pytest.approx(value, abs=1e-14)


def test_lines_come_in_any_order():
    lines = equations.example("termites").splitlines()
    backwards = equations.read("\n".join(reversed(lines)))
    assert backwards.states == ("soldiers", "w")
    assert backwards.scan().total == pytest.approx(example("termites").scan().total, rel=1e-9)


def test_names_are_case_sensitive():
    model = read("W = 2 ; w' = W - w ; w(0) = 0 ; K = 5 * w")
    assert model.simulate()["K"][-1] == pytest.approx(10)


def test_the_total_is_the_sum_of_the_states_unless_a_line_gives_it():
    text = "a' = 2 - a ; b' = 3 - b ; a(0) = 0 ; b(0) = 0 ; share = a / total"
    assert read(text).scan()["share"] == pytest.approx(0.4)
    assert read(text + " ; total = 2 * a").scan().total == pytest.approx(4)


def test_a_line_makes_a_name_of_the_papers_the_models_own():
    model = read("k = 0.04 ; t_end = 5 * 365 ; w' = k - w ; w(0) = 0")
    assert model.parameters == {"k": 0.04, "t_end": 1825}
    run = model.simulate(k=-7)
    assert (run.t[-1], run.total[-1]) == (1825, pytest.approx(-7))


def test_a_range_bounds_only_the_slider():
    model = read("a = 3 in [0, 1] ; w' = a - w ; w(0) = 0")
    assert model.scan(a=[-5, 3, 50]).total == pytest.approx([-5, 3, 50])


@pytest.mark.parametrize(
    ("line", "ends"),
    [
        ("a = 4", (0, 8)),
        ("a = -4", (-8, 0)),
        ("a = 0", (0, 1)),
        ("a = 1 in [-pi, pi]", (-math.pi, math.pi)),
        ("eps_w = 0.9", (0, 1)),
        ("k = 0.04", (0, 0.08)),
        ("t_end = 10", (0.1, 20)),
    ],
)
def test_each_parameter_has_a_slider(line, ends):
    stops = read(f"{line} ; w' = 0 ; w(0) = 0").specs[line.split()[0]].stops
    assert (stops[0], stops[-1]) == ends
    assert list(stops) == sorted(set(stops))


def test_a_greek_name_works_in_either_spelling():
    model = read("β = 2 ; θ' = beta - theta ; θ(0) = 0")
    assert model.simulate(β=3)["θ"][-1] == model.simulate(beta=3)["theta"][-1] == pytest.approx(3)


def test_only_a_comment_on_its_own_line_is_the_title():
    assert read("w' = 0  # Workers ; w(0) = 0").title == ""
    assert read("w' = 0  # Workers ; # <b>Still</b> ; w(0) = 0").title == "<b>Still</b>"


def test_models_and_their_errors_can_be_sent_to_another_process():
    model = equations.read(MITES)
    copy = pickle.loads(pickle.dumps(model))
    assert (copy, hash(copy), copy.text) == (model, hash(model), MITES)
    assert copy != equations.read(MITES.replace("0.05", "0.06"))
    with pytest.raises(equations.EquationError) as caught:
        equations.read("\nw' = 2w")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.column, str(error)) == (2, 7, str(caught.value))


def test_a_file_in_place_of_its_text_is_refused(tmp_path):
    with pytest.raises(TypeError, match="read_text"):
        equations.read(tmp_path / "mites.txt")
