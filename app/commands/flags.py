"""A flag for each row of a model's tables."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import click

from app.inputs.numbers import parse_whole_number
from app.inputs.tables import update_table
from beehive_core.solver.sweeping import MAX_N
from beehive_core.table import ParameterError, ParameterTable, exact_text, specs

T = TypeVar("T", bound=ParameterTable)
Command = Callable[..., None]
_OUTPUT = (
    "A .csv or .npz file, or - for CSV on standard output. "
    "[default: a CSV file named after the parameters]"
)


def options(*tables: type[ParameterTable]) -> Callable[[Command], Command]:
    def add(command: Command) -> Command:
        command = click.option("-o", "--output", metavar="FILE", help=_OUTPUT)(command)
        for table in reversed(tables):
            for name, spec in reversed(specs(table).items()):
                text = (
                    f"{spec.label}, {spec.accepted}. [default: {exact_text(getattr(table, name))}]"
                )
                flag = "--" + name.replace("_", "-")
                command = click.option(flag, metavar="X", help=text)(command)
        return command

    return add


def table_of(kind: type[T], flags: Mapping[str, str | None]) -> T:
    table, problems = update_table(
        kind(), {k: text for k, text in flags.items() if text is not None}
    )
    if problems:
        raise ParameterError(" ".join(problems))
    return table


def size_and_threads(n: str, threads: str | None) -> tuple[int, int | None]:
    size = parse_whole_number(n, label="The grid size (--n)", low=2, high=MAX_N)
    return size, None if threads is None else parse_whole_number(
        threads, label="--threads", low=1, high=1024
    )
