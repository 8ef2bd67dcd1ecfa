"""Models to test with: short texts, the reference table, and seeded random formulas."""

import csv
from functools import cache
from pathlib import Path

from beehive_core import equations


def read(text):
    """Read a text whose lines may be separated by " ; "."""
    return equations.read(text.replace(" ; ", "\n"))


@cache
def example(name):
    return equations.read(equations.example(name))


def value_of(formula, **parameters):
    """Return a formula's value as NumPy computes it, with these numbers for its names."""
    lines = [f"{name} = {value!r}" for name, value in parameters.items()]
    text = "\n".join([*lines, f"result = state + ({formula})", "state' = 0", "state(0) = 0"])
    return float(equations.read(text).scan()["result"])


def _read_reference():
    """The totals at t_end are by SciPy's LSODA, at a tolerance of 1e-11."""
    rows = {name: [] for name in equations.EXAMPLES}
    with (Path(__file__).parent / "reference.csv").open() as file:
        for row in csv.DictReader(file):
            pairs = [pair.split("=") for pair in row["settings"].split(";") if pair]
            settings = {name: float(value) for name, value in pairs}
            rows[row["model"]].append((settings, float(row["total"])))
    return rows


REFERENCE = _read_reference()  # by example: its settings, each with its total


def random_formula(rng, names, *, depth):
    """Return a formula that is finite for any finite values, and uses every operation in time."""
    if depth == 0 or rng.random() < 0.1:
        return rng.choice(names) if rng.random() < 0.75 else f"{rng.uniform(0.1, 3):.3g}"
    form = rng.choice(
        [
            "({a} + {b})",
            "({a} - {b} + 1)",
            "{a} * {b}",
            "(-{a})",
            "{a} / (1 + ({b})^2)",
            "({a}) / 3",
            "min({a}, {b})",
            "max({a}, {b}, 0.123)",
            "abs({a})",
            "exp(-({a})^2)",
            "ln(2 + sin({a}))",
            "log10(1 + ({a})^4)",
            "sqrt(1 + ({a})^2)",
            "cos({a})",
            "tanh({a})",
            "(1.5 + cos({a}))^(tanh({b}))",
            "(2 + sin({a}))^-1.5",
            "(2 + sin({a}))^-3",
        ]
    )
    a, b = (random_formula(rng, names, depth=depth - 1) for _ in range(2))
    return form.format(a=a, b=b)
