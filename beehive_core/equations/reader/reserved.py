"""The names that a text may not define, because something else needs them."""

from ..errors import EquationError, Position
from .syntax import FUNCTIONS, PI, RANGE_WORD, TIME

RESERVED_NAMES = {
    TIME: "the time",
    PI: "the number π",
    RANGE_WORD: "the word before a range",
    **dict.fromkeys((*FUNCTIONS, "log"), "a function"),
    **dict.fromkeys(("times", "threads", "progress"), "an argument of simulate or scan"),
    **dict.fromkeys(
        ("convergence_time", "low", "high", "failure", "equations", "version"),
        "a column of the results",
    ),
    **dict.fromkeys(("file", "allow_pickle"), "a word that NumPy's files need"),
}


def refuse_reserved_name(name: str, position: Position) -> None:
    if name in RESERVED_NAMES:
        raise EquationError(
            position,
            f"The name {name} is taken, as it is {RESERVED_NAMES[name]}. Choose another, such as "
            f"{name}_1.",
        )
