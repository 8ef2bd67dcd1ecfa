"""The command of the evolution model. Click shows its docstring as help."""

import click

from app.commands.flags import flag_of, parameter_and_output_flags, read_hive
from app.commands.output import open_output, progress_bar
from app.commands.scans import ScanCommand
from app.models.paper.headings import PaperHeadings
from app.results.file_names import file_stem
from beehive_core.evolution import breed
from beehive_core.table import exact_text

from .exports import bred_table, path_table
from .model import MODEL, tables_of
from .obstacles import Obstacle, find_obstacle
from .outcome import BREEDING_PARAMETERS, evolution_outcome

_SCAN = ScanCommand(
    subject="rests",
    model=MODEL,
    default_size=51,
    headings=PaperHeadings,
    unscanned_parameters=BREEDING_PARAMETERS,
)


@click.command()
@click.option("--theory", is_flag=True, help="Write the path that selection predicts instead.")
@_SCAN.flags
@parameter_and_output_flags(MODEL)
def evolve(theory: bool, **flags: str | None) -> None:
    """Breed hives, and write their altruism by generation. This model is not the paper's.

    With axes, -n or --input, write where the theory brings each of many hives to rest instead.

    \b
    Examples:
      beehive evolve --matings 1 --seed 7 -o bred.csv
      beehive evolve --x matings --y policing -o rests.csv
    """
    if _SCAN.is_asked_for(flags):
        _SCAN.run(flags)
        return

    output = flags["output"]
    hive = read_hive(MODEL, flags)
    params, evolution = tables_of(hive.values)
    obstacle = find_obstacle(params, evolution)
    if obstacle is not None:
        click.echo(_explain(obstacle), err=True)
    if theory:
        outcome = evolution_outcome(params, evolution)
        if not outcome.path.is_at_rest:
            click.echo(outcome.verdict, err=True)
        with open_output(output, default_stem=file_stem("path", hive)) as file:
            file.write_table(path_table(hive))
        return

    with open_output(output, default_stem=file_stem("bred", hive)) as file:
        with progress_bar(total=evolution.generations, unit="generations") as progress:
            bred = breed(params, evolution, progress=progress)
        if bred.died_out and obstacle is None:
            click.echo(f"Every hive died in generation {bred.total.size - 1}.", err=True)
        file.write_table(bred_table(hive, vars(bred)))


def _explain(obstacle: Obstacle) -> str:
    """Say why nothing evolves.

    The remedy is given as flags, since a terminal has no map to point at.
    """
    flags = [f"{flag_of(name)} {exact_text(value)}" for name, value in obstacle.cure.items()]
    return f"Nothing evolves, as {obstacle.cause}. It lives with {' '.join(flags)}"


COMMANDS = [evolve]
