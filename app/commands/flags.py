"""Gives a command a flag for each parameter of a model, and reads those flags."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import click

from app.inputs.hive import Hive
from app.inputs.model import Model
from app.inputs.numbers import parse_whole_number
from app.inputs.times import doubt_about_times, parse_times
from app.inputs.values import update_hive
from beehive_core.solver.scanning import MAX_N
from beehive_core.table import ParameterError, exact_text

MAX_THREADS = 1024

CommandFunction = Callable[..., None]
AddOption = Callable[[CommandFunction], CommandFunction]
Flags = Mapping[str, str | None]  # by the names that Click gives them; None if left out

_OUTPUT_HELP = (
    "A .csv or .npz file, or - for CSV on standard output. "
    "[default: a CSV file named after the parameters, which replaces no other]"
)

# A decorator for a command that follows one hive. `read_times_flag` reads what it gives.
times_flag = click.option(
    "--times", metavar="T", help="0,10,25.5 or start:stop:step. [default: the solver's]"
)


def parameter_and_output_flags(model: Model) -> Callable[[CommandFunction], CommandFunction]:
    """Return a decorator that adds a flag for each of the model's parameters, and --output.

    The flags stay text, so that `read_hive` accepts all that the page's fields do.
    """
    options = []
    for parameter in model.parameters:
        spec = parameter.spec
        help_text = f"{spec.label}, {spec.accepted}. [default: {exact_text(parameter.default)}]"
        options.append(
            click.option(flag_of(parameter.name), parameter.name, metavar="X", help=help_text)
        )
    options.append(click.option("-o", "--output", metavar="FILE", help=_OUTPUT_HELP))

    return partial(add_options, options=options)


def add_options(function: CommandFunction, options: Sequence[AddOption]) -> CommandFunction:
    """Give a command these options, to be listed in this order."""
    # Click lists first the option that was added last.
    for option in reversed(options):
        function = option(function)
    return function


def flag_of(parameter: str) -> str:
    return "--" + parameter.replace("_", "-")


def read_hive(model: Model, flags: Flags) -> Hive:
    """Return the hive with the flags that were given, and defaults for the rest."""
    given = {name: text for name, text in flags.items() if text is not None}
    hive, problems = update_hive(Hive.of(model, {}), given)
    if problems:
        raise ParameterError(" ".join(problems))
    return hive


def read_size_flag(text: str) -> int:
    return parse_whole_number(text, label="The grid size (--n)", low=2, high=MAX_N)


def read_threads_flag(text: str | None) -> int | None:
    """Return the number of threads, or without the flag None, which means every CPU."""
    if text is None:
        return None
    return parse_whole_number(text, label="--threads", low=1, high=MAX_THREADS)


def read_times_flag(text: str | None) -> list[float] | None:
    """Return the times, or without the flag None, which means the solver's own steps."""
    if text is None:
        return None
    times = parse_times(text)
    doubt = doubt_about_times(text)
    if doubt:
        click.echo(doubt, err=True)
    return times
