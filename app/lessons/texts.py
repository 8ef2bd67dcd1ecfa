"""A step's words: their facts are filled in once, and their formulas typeset wherever they show."""

from dataclasses import dataclass
from string import Template

from app.formulas.inline import DELIMITER, split_at_formulas, typeset_text
from app.results.nodes import Node, rich_text_nodes
from beehive_core.table import ParameterError

from .errors import LessonError
from .facts import BEFORE, FactValues
from .names import VALUES, Names


def text_nodes(text: str, *, has_formulas: bool) -> list[Node]:
    """Return the nodes that show a text. Without `has_formulas`, backticks are plain text."""
    return typeset_text(text) if has_formulas else rich_text_nodes(text)


@dataclass(frozen=True, kw_only=True)
class TextFiller:
    """Fills the facts of one step into its texts."""

    names: Names
    values: FactValues
    has_formulas: bool
    is_goal: bool = False

    def fill_in(self, text: str, *, key: str) -> str:
        """Replace each $name in the text with that fact, and check any formulas."""
        if not self.has_formulas:
            return self._substitute(text.strip(), is_formula=False, key=key)
        try:
            filled = DELIMITER.join(
                self._substitute(piece, is_formula=is_formula, key=key)
                for piece, is_formula in split_at_formulas(text.strip())
            )
            typeset_text(filled)
        except ParameterError as error:
            raise LessonError(str(error), key=key) from None
        return filled

    def _substitute(self, text: str, *, is_formula: bool, key: str) -> str:
        template = Template(text)
        names = template.get_identifiers()
        self.names.refuse_unknown(names, known=self.values, wanted=VALUES, key=key)
        if self.is_goal:
            self._refuse_later_facts(names, key=key)
        written = {name: self.names.topic.format_value(name, self.values[name]) for name in names}
        if is_formula:
            written = {name: _as_operand(name, value) for name, value in written.items()}
        return template.safe_substitute(written)

    def _refuse_later_facts(self, names: list[str], *, key: str) -> None:
        for name in names:
            if name.endswith(BEFORE):
                continue
            reason = "each student reaches the goal with a hive of her own"
            remedy = "Leave it out."
            if name + BEFORE in self.values:
                remedy = f"Write ${name}{BEFORE} for its value at the start, or leave it out."
            raise LessonError(f"a goal's {key} cannot use ${name}, as {reason}. {remedy}", key=key)


def _as_operand(name: str, written: str) -> str:
    """Return a written fact as a formula needs it. A negative one must stay whole in $name^2."""
    number = written.replace(",", "").replace("−", "-")
    try:
        float(number)
    except ValueError:
        raise ParameterError(f"${name} is {written!r} here, which no formula can hold.") from None
    return f"({number})" if number.startswith("-") else number
