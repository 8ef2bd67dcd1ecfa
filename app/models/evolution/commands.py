"""The command of the evolution model. Click shows its docstring as help."""

import click

from app.commands.flags import parameter_and_output_flags, read_table
from app.commands.output import open_output, progress_bar
from app.results.exports import file_stem
from beehive_core import Params
from beehive_core.evolution import Evolution, breed

from .exports import bred_table, path_table


@click.command()
@click.option("--theory", is_flag=True, help="Write the path that selection predicts instead.")
@parameter_and_output_flags(Params, Evolution)
def evolve(theory: bool, output: str | None, **flags: str | None) -> None:
    """Breed hives, and write their altruism by generation. This model is not the paper's.

    Example: beehive evolve --matings 1 --seed 7 -o bred.csv
    """
    params = read_table(Params, flags)
    evolution = read_table(Evolution, flags)
    if theory:
        with open_output(output, default_stem=file_stem("path", [params, evolution])) as file:
            file.write_table(path_table(params, evolution))
        return

    with open_output(output, default_stem=file_stem("bred", [params, evolution])) as file:
        with progress_bar(total=evolution.generations, unit="generations") as progress:
            bred = breed(params, evolution, progress=progress)
        if bred.died_out:
            click.echo(f"Every hive died in generation {bred.total.size - 1}.", err=True)
        file.write_table(bred_table(params, evolution, bred))


COMMANDS = [evolve]
