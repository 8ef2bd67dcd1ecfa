"""The examples that ship with the product, as the text files in example_texts/."""

from pathlib import Path

from beehive_core.table import ParameterError, quoted

# From the paper's own model to the one furthest from it.
EXAMPLES = (
    "paper",
    "logistic",
    "stored-sperm",
    "meetings",
    "anarchists",
    "cape-bee",
    "termites",
    "foragers",
    "year",
    "predators",
)

_FOLDER = Path(__file__).parent / "example_texts"


def example(name: str) -> str:
    """Return the text of one of the EXAMPLES, for `read`."""
    if name not in EXAMPLES:
        raise ParameterError(
            f"There is no example {quoted(name)}. Use any of {', '.join(EXAMPLES)}."
        )
    return (_FOLDER / f"{name}.txt").read_text(encoding="utf-8")
