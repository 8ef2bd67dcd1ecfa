"""Adds --model and --set to the paper's commands, and lists the examples.

The server starts through the same command, so the engine is imported only where it is used.
"""

import textwrap
from collections.abc import Callable
from inspect import cleandoc
from typing import Any

import click

from app.commands.flags import Flags
from app.models.paper import commands as paper
from beehive_core.params import SPECS
from beehive_core.table import quoted

from .assignments import assigned_texts

_MODEL_OPTION = click.Option(
    ["--model"],
    metavar="FILE",
    help="Your own equations, or the name of one of `beehive examples`. - is standard input. "
    "[default: the paper's]",
)
_SET_OPTION = click.Option(
    ["--set", "assignments"],
    metavar="NAME=VALUE",
    multiple=True,
    help="A value for any parameter. It can be given many times.",
)


def _simulate(model_name: str, texts: dict[str, str], flags: Flags) -> None:
    from .one_hive import write_one_hive

    write_one_hive(model_name, texts, flags)


def _sweep(model_name: str, texts: dict[str, str], flags: Flags) -> None:
    from .many_hives import write_many_hives

    write_many_hives(model_name, texts, flags)


def _with_model_flags(
    command: click.Command, run_model: Callable[[str, dict[str, str], Flags], None], *, example: str
) -> click.Command:
    """Return a command that is the paper's, unless --model is given."""

    def run(model: str | None, assignments: tuple[str, ...], **flags: Any) -> None:
        texts = assigned_texts(assignments, flags)
        if model is not None:
            run_model(model, texts, flags)
            return
        if unknown := [name for name in texts if name not in SPECS]:
            raise click.UsageError(
                f"--set {quoted(unknown[0])} is no parameter of the paper's. "
                f"Use any of {', '.join(SPECS)}, or give your own equations with --model."
            )
        click.get_current_context().invoke(command, **(flags | texts))

    return click.Command(
        command.name,
        callback=run,
        params=[_MODEL_OPTION, _SET_OPTION, *command.params],
        help=f"{cleandoc(command.help or '')}\n\n\b\nWith your own equations:\n  {example}",
    )


@click.command()
@click.argument("name", required=False)
def examples(name: str | None) -> None:
    """List the example equations, or print one to start your own from.

    Example: beehive examples logistic > mine.txt
    """
    from beehive_core import equations

    if name is not None:
        click.echo(equations.example(name), nl=False)
        return
    indent = " " * (max(map(len, equations.EXAMPLES)) + 2)
    for example in equations.EXAMPLES:
        title, change, *_ = equations.example(example).replace("# ", "").splitlines()
        click.echo(example.ljust(len(indent)) + title)
        click.echo(textwrap.indent(textwrap.fill(change, paper.TEXT_WIDTH - len(indent)), indent))
    click.echo("\nAll but the first are ours: illustrations, and not findings about real insects.")
    click.echo("Print one with `beehive examples NAME`, or run it with --model NAME.")


COMMANDS = [
    _with_model_flags(
        paper.simulate,
        _simulate,
        example="beehive simulate --model mites.txt --set mites=0.1 -o hive.csv",
    ),
    _with_model_flags(
        paper.sweep,
        _sweep,
        example="beehive sweep --model mites.txt --x mites --y eps_w -o map.csv",
    ),
    examples,
]
