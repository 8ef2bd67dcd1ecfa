"""The paper's equations as the page shows them, both live and on the Model tab.

Both come from the text of the example `paper`. tests/app/models/paper/test_formulas.py holds what
they show against the solver.
"""

from app.formulas.latex import latex_line
from beehive_core.equations.examples import example
from beehive_core.equations.reader.checks import check
from beehive_core.equations.reader.lines import parse_lines
from beehive_core.equations.reader.syntax import Defines, Statement

SYSTEM = check(parse_lines(example("paper")))
# Those of the named quantities and of the rates, by the name on their left side.
LINES = {
    line.name: line
    for line in SYSTEM.lines
    if isinstance(line, Statement) and line.defines is not Defines.START
}


def latex_of(*names: str) -> str:
    """Return the lines of these names, as the body of an `aligned` environment."""
    return r" \\ ".join(latex_line(LINES[name]) for name in names)
