"""Texts for the tests of the Equations tab, and their links."""

from urllib.parse import urlencode

from beehive_core import equations

PAPER = equations.example("paper")
MITES_WITHOUT_A_LINE = PAPER.replace("w / lambda_w", "w / lambda_w - mites * w")
MITES = MITES_WITHOUT_A_LINE + "mites = 0.1 in [0, 1]  # Deaths a day\n"
FATHERS_SURVIVE = PAPER.replace("- 2 * E_d", "- E_d")
# x reaches infinity at t = 1 / (r x0), which is before t_end in the upper right of its map.
BLOW_UP = "r = 0.1 in [0, 1]\nx0 = 1 in [0.1, 2]\nx' = r * x^2\nx(0) = x0\nt_end = 2.0001"

# What each kind of file or markup would act on, if it took this for anything but text.
MARKUP = """<img src=x onerror=alert(1)>"'$\\a$%{x}&lt;"""
MARKED_UP = f"""# =1+{MARKUP}\"\"\"
lambda = 1 in [0.5, 2]  # {MARKUP[:40]}
y = 1 in [0.5, 2]  # </text><b>bold</b>
x' = y - lambda * x  # <i>{{1}}</i> $x$
x(0) = 0
tab' = x - tab  # Total
tab(0) = 0
t_end = 30
"""


def lines(text):
    """Return a text whose lines were separated by " ; "."""
    return text.replace(" ; ", "\n")


def query(text=PAPER, **keys):
    """Return the query of the tab. In a keyword, eq__a stands for eq.a."""
    others = {key.replace("__", "."): value for key, value in keys.items()}
    return urlencode({"tab": "equations", **others, "eq": text})
