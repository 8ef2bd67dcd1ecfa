"""Reads a visitor's text as a model for the page, whose parameters share its link and controls."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from functools import cached_property, partial

import numpy as np

from app.inputs.definition_faults import DefinitionError, Fix, Remark
from app.inputs.model import Arrays, Model, ModelReader
from app.inputs.parameters import Parameter, Values
from app.models.paper.model import MODEL as PAPER_MODEL
from beehive_core import equations
from beehive_core.equations.engine.workspace import Accuracy
from beehive_core.equations.errors import OverBudgetError, UnknownNameError
from beehive_core.equations.reader.lines import parse_lines
from beehive_core.equations.reader.spelling import shortened, split_lines
from beehive_core.equations.reader.syntax import END_TIME, Defines, Formula, Statement
from beehive_core.equations.trajectory import ACCURACY, DISPLAY_ACCURACY, Run
from beehive_core.model import Array
from beehive_core.params import SPECS
from beehive_core.table import ParameterError, quoted

from . import budgets
from .budgets import new_budget, too_costly
from .costly_work import run_costly
from .model import model_of
from .vocabulary import LONGEST_LABEL, Vocabulary

LINK_KEY = "eq"

_PAPER_PARAMETERS = {parameter.name: parameter for parameter in PAPER_MODEL.parameters}
# The paper's time span is far too long for most other models, which swing or grow for ever.
_SHORT_END_TIME = 100
_SHORTER_SPAN = Fix(
    label=f"Shorten t_end to {_SHORT_END_TIME}", text=f"t_end = {_SHORT_END_TIME}  # Time span"
)


@dataclass(frozen=True, kw_only=True, eq=False)
class TypedModel(Model):
    """A model together with the equations that it was read from."""

    typed: equations.Model

    @cached_property
    def words(self) -> Vocabulary:
        return Vocabulary(self.typed)

    @property
    def has_map(self) -> bool:
        """Whether it has two parameters, of which the time span may be one."""
        return len(self.parameters) > 1

    @cached_property
    def formula_lines(self) -> list[Statement]:
        """Its lines but for the comments and the parameters."""
        system = self.typed.system
        statements = _statements_in(system.lines)
        return [line for line in statements if line.name not in system.own_parameters]

    @cached_property
    def has_the_papers_equations(self) -> bool:
        """Whether it differs from the paper's text in its comments, order and spelling at most."""
        return _formulas_of(self.typed) == _formulas_of(DEFAULT_MODEL.typed)


def as_typed(model: Model) -> TypedModel:
    """Return the tab's model with its type. Shared code knows it only as a `Model`."""
    if not isinstance(model, TypedModel):
        raise TypeError(f"The model {model.name!r} has no typed equations.")
    return model


def read_model(text: str) -> TypedModel:
    typed = _read_equations(text)
    plain = model_of(typed)
    model = TypedModel(
        typed=typed, **{each.name: getattr(plain, each.name) for each in fields(plain)}
    )
    axis_names = plain.default_axis_names
    if len(axis_names) == 1:  # the time span stands in for a second parameter
        axis_names = (*axis_names, END_TIME)
    return replace(
        model,
        parameters=tuple(_page_parameter(each, typed) for each in plain.parameters),
        run=partial(_run_for_file, typed),
        default_axis_names=axis_names,
        has_axis_menus=model.has_map,
        noun=model.words.noun,
    )


def solve_within_budget(
    typed: equations.Model, values: Values, *, accuracy: Accuracy, times: Array | None = None
) -> Run:
    """Follow one hive, or raise DefinitionError with the reason why that cannot be done."""
    try:
        return _simulate(typed, values, accuracy, times)
    except equations.SolveError as error:
        remark = Remark(message=str(error), line=error.line)
    except OverBudgetError:
        refusal = too_costly("This run", remedy="Shorten t_end", command="simulate")
        remark = Remark(message=str(refusal))
    if _would_a_shorter_span_do(typed, values):
        remark = replace(remark, fix=_SHORTER_SPAN)
    raise DefinitionError(remark)


def _would_a_shorter_span_do(typed: equations.Model, values: Values) -> bool:
    if END_TIME in typed.system.own_parameters or values[END_TIME] <= _SHORT_END_TIME:
        return False
    budget = new_budget(budgets.QUICK_RUN_WORK)
    try:
        typed.simulate_within(
            budget, {**values, END_TIME: _SHORT_END_TIME}, accuracy=DISPLAY_ACCURACY
        )
    except (equations.SolveError, OverBudgetError):
        return False
    return True


def rewrite(text: str, new_lines: Sequence[str]) -> str:
    """Put each new line in place of the one with the same left side, or else at the end."""
    lines = split_lines(text.rstrip())
    statements = _statements_in(parse_lines(text))
    numbers = {(line.name, line.defines): line.position.line for line in statements}
    for new_line in new_lines:
        statement = _one_statement(new_line)
        number = numbers.get((statement.name, statement.defines))
        if number is None:
            lines.append(new_line)
        else:
            lines[number - 1] = new_line
    return "\n".join(lines) + "\n"


def _statements_in(lines: Sequence[object]) -> list[Statement]:
    return [line for line in lines if isinstance(line, Statement)]


def _formulas_of(typed: equations.Model) -> dict[tuple[str, Defines], Formula]:
    return {(line.name, line.defines): line.formula for line in _statements_in(typed.system.lines)}


def _one_statement(line: str) -> Statement:
    try:
        parsed = parse_lines(line)
    except equations.EquationError as error:
        raise ParameterError(f"{quoted(line)}: {error.problem}") from None
    if len(parsed) != 1 or not isinstance(parsed[0], Statement):
        raise ParameterError(
            f"{quoted(line)} must be one line that defines something, as c = 1 is."
        )
    return parsed[0]


def _simulate(
    typed: equations.Model, values: Values, accuracy: Accuracy, times: Array | None
) -> Run:
    def simulate(work: float) -> Run:
        return typed.simulate_within(new_budget(work), values, accuracy=accuracy, times=times)

    with suppress(OverBudgetError):
        run = simulate(budgets.QUICK_RUN_WORK)
        if not run.is_sensitive:  # a larger budget might settle that
            return run
    return run_costly(lambda: simulate(budgets.RUN_WORK))


def _build(text: str) -> equations.Model:
    if len(text) <= budgets.QUICK_CHARACTERS:
        with suppress(OverBudgetError):
            return equations.Model(text, max_nodes=budgets.QUICK_NODES)
    return run_costly(lambda: equations.Model(text, max_nodes=budgets.MAX_NODES))


def _read_equations(text: str) -> equations.Model:
    try:
        return _build(text)
    except equations.EquationError as error:
        fix = None
        if isinstance(error, UnknownNameError):
            fix = Fix(label=f"Add a slider for {shortened(error.name, 20)}", text=error.remedy_line)
        remark = Remark(message=str(error), line=error.line, column=error.column, fix=fix)
        raise DefinitionError(remark) from None
    except OverBudgetError:
        raise too_costly("This text", remedy="Shorten its formulas", command="simulate") from None


def _page_parameter(parameter: Parameter, typed: equations.Model) -> Parameter:
    """Return the paper's own parameter, which all tabs share, or else one of the text's."""
    name = parameter.name
    line = typed.system.own_parameters.get(name)
    if line is None:
        return _PAPER_PARAMETERS[name]
    short_name = shortened(name, LONGEST_LABEL)
    spec = replace(
        parameter.spec,
        group=SPECS[END_TIME].group if name == END_TIME else parameter.spec.group,
        label=shortened(line.label, LONGEST_LABEL) or short_name,
        symbol=f"({short_name})" if line.label else "",
        help=f"It is defined in line {line.position.line}.",
    )
    return replace(parameter, spec=spec, namespace=LINK_KEY)


def _run_for_file(typed: equations.Model, values: Values) -> Arrays:
    run = solve_within_budget(typed, values, accuracy=ACCURACY)
    if run.t.size * len(typed.system.quantities) <= budgets.MAX_FILE_VALUES:
        columns = run.to_dict()
    else:
        columns = {name: run[name] for name in (*typed.states, "total")}
    return {"t": run.t, **columns, "convergence_time": np.array(run.convergence_time)}


READER = ModelReader(
    link_key=LINK_KEY,
    read=read_model,
    example_key="example",
    example=equations.example,
    rewrite=rewrite,
)
# The paper's model as a text. Links leave that out, so it can never change.
DEFAULT_MODEL = as_typed(READER.model_of(equations.example("paper")))
