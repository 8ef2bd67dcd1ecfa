"""The beehive command."""

import os
import sys
import textwrap
from pathlib import Path
from typing import Any

import click

import beehive_core as core
from app.commands.flags import options, size_and_threads, table_of
from app.commands.output import destination, progress_bar
from app.inputs.numbers import parse_times, parse_whole_number
from app.models.paper.sbml import sbml
from app.results.exports import (
    bred_table,
    file_stem,
    grid_stem,
    grid_table,
    path_table,
    timeseries_table,
    years_table,
)
from app.server.serve import serve as run_server
from beehive_core import evolution, seasons
from beehive_core.claims import check_claims
from beehive_core.solver.sweeping import MAX_N


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(core.__version__, prog_name="beehive")
@click.pass_context
def beehive(context: click.Context) -> None:
    """Explore the beehive altruism model of Nathan, DiPietro and Chu (arXiv:2507.17923).

    With no command, serve the dashboard.
    """
    if not context.invoked_subcommand:
        context.invoke(serve)


@beehive.command()
@click.option("--host", help="0.0.0.0 lets other computers in. [default: 127.0.0.1]")
@click.option("--port", metavar="N", help="[default: $PORT, or 8050]")
def serve(host: str | None, port: str | None) -> None:
    """Serve the dashboard."""
    if host:
        os.environ["BEEHIVE_HOST"] = host
    if port is not None:
        os.environ["PORT"] = str(parse_whole_number(port, label="--port", low=1, high=65535))
    run_server()


@beehive.command()
@click.option("--times", metavar="T", help="0,10,25.5 or start:stop:step. [default: the solver's]")
@options(core.Params)
def simulate(times: str | None, output: str | None, **flags: str | None) -> None:
    """Write one hive's workers and drones over time, or with -o hive.xml its model as SBML.

    Example: beehive simulate --eps-q 0.13 --eps-w 100% -o hive.csv
    """
    p = table_of(core.Params, flags)
    output = output or file_stem("timeseries", p) + ".csv"
    with destination(output, "xml", "sbml") as (write, suffix):
        if suffix in ("csv", "npz"):
            run = core.simulate(p, None if times is None else parse_times(times))
            write(timeseries_table(p, run).content(suffix))
        elif times is None:
            write([sbml(p)])
        else:
            raise click.UsageError("SBML holds the model and no results. Leave out --times.")


@beehive.command()
@click.option("-n", "--n", default="401", metavar="N", help=f"2 to {MAX_N}. [default: 401]")
@click.option("--threads", metavar="N", help="[default: all CPUs]")
@options(core.Params)
def sweep(n: str, threads: str | None, output: str | None, **flags: str | None) -> None:
    """Write the outcome of N x N hives across the altruism square.

    The grid covers every altruism, so --eps-q and --eps-w do not change it.

    Example: beehive sweep -n 201 --u-d 1 -o grid.npz
    """
    p, (size, count) = table_of(core.Params, flags), size_and_threads(n, threads)
    with destination(output or grid_stem("grid", size, p) + ".csv") as (write, suffix):
        with progress_bar(size * size, "hives") as progress:
            grid = core.sweep(p, size, count, progress)
        write(grid_table(p, grid).content(suffix))


@beehive.command("seasons")
@click.option("-n", "--n", metavar="N", help=f"Write a grid of N x N hives, N from 2 to {MAX_N}.")
@click.option("--threads", metavar="N", help="For a grid. [default: all CPUs]")
@options(core.Params, seasons.Seasons)
def with_seasons(
    n: str | None, threads: str | None, output: str | None, **flags: str | None
) -> None:
    """Write one hive through the years, or with -n a grid. This model is not the paper's.

    Example: beehive seasons --amplitude 1.5 -n 201 -o fates.npz
    """
    p, s = table_of(core.Params, flags), table_of(seasons.Seasons, flags)
    if n is None:
        with destination(output or file_stem("years", p, s) + ".csv") as (write, suffix):
            return write(years_table(p, s).content(suffix))
    size, count = size_and_threads(n, threads)
    with destination(output or grid_stem("fates", size, p, s) + ".csv") as (write, suffix):
        with progress_bar(size * size, "hives") as progress:
            grid = seasons.sweep(p, s, size, count, progress)
        return write(grid_table(p, s, grid).content(suffix))


@beehive.command()
@click.option("--theory", is_flag=True, help="Write the path that selection predicts instead.")
@options(core.Params, evolution.Evolution)
def evolve(theory: bool, output: str | None, **flags: str | None) -> None:
    """Breed hives, and write their altruism by generation. This model is not the paper's.

    Example: beehive evolve --matings 1 --seed 7 -o bred.csv
    """
    p, e = table_of(core.Params, flags), table_of(evolution.Evolution, flags)
    output = output or file_stem("path" if theory else "bred", p, e) + ".csv"
    with destination(output) as (write, suffix):
        if theory:
            return write(path_table(p, e, evolution.evolve(p, e)).content(suffix))
        with progress_bar(e.generations, "generations") as progress:
            bred = evolution.breed(p, e, progress)
        if bred.died_out:
            click.echo(f"Every hive died in generation {bred.total.size - 1}.", err=True)
        return write(bred_table(p, e, bred).content(suffix))


@beehive.command()
@click.argument(
    "folder", metavar="DIR", type=click.Path(exists=True, file_okay=False, path_type=Path)
)
def lessons(folder: Path) -> None:
    """Check a folder of lessons against the solver. Exit 1 if any is left out."""
    from app.lessons.catalog import read_folder
    from app.views.tabs import SITE  # brings in Dash, which the other commands do without

    found = read_folder(SITE.schema, folder)
    for name, lesson in found.lessons.items():
        click.echo(f"ok        {lesson.file}: ?lesson={name}, steps: {len(lesson.steps)}")
    for rejected in found.rejected:
        click.echo(f"left out  {rejected}")
    if not (found.lessons or found.rejected):
        raise click.ClickException(f"There is no .toml file in {str(folder)!r}.")
    sys.exit(1 if found.rejected else 0)


@beehive.command()
def verify() -> None:
    """Recompute the paper's claims. Exit 1 if one that should agree does not."""
    claims = check_claims()
    for c in claims:
        click.echo(f"{c.verdict:9}{c.claim}")
        for line in f"published: {c.published}; computed: {c.computed}", c.explanation:
            click.echo(textwrap.indent(textwrap.fill(line, 90), " " * 9))
    agree, broken = sum(c.agrees for c in claims), sum(c.broken for c in claims)
    known = len(claims) - agree - broken
    click.echo(f"\n{agree} agree, {known} differ for a known reason, {broken} differ unexpectedly.")
    sys.exit(1 if broken else 0)


def main() -> None:
    stream: Any
    for stream in sys.stdout, sys.stderr:
        stream.reconfigure(errors="replace")  # not every console has Greek letters
    try:
        beehive(standalone_mode=False)
    except core.ParameterError as error:
        _fail(str(error), 2)
    except click.ClickException as error:
        _fail(error.format_message(), error.exit_code)
    except click.Abort:
        _fail("stopped.", 130)


def _fail(message: str, code: int) -> None:
    click.echo(f"beehive: {message}", err=True)
    sys.exit(code)
