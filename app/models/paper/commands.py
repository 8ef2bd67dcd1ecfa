"""The commands of the paper's model. Click shows their docstrings as help."""

import sys
import textwrap

import click

from app.commands.flags import (
    parameter_and_output_flags,
    read_hive,
    read_times_flag,
    times_flag,
)
from app.commands.output import TABLE_SUFFIXES, open_output
from app.commands.scans import ScanCommand
from app.results.file_names import file_stem
from app.results.hive_tables import run_table
from app.results.sbml import SBML_SUFFIXES
from beehive_core.claims import Claim, check_claims

from .headings import PaperHeadings
from .model import MODEL
from .sbml import sbml
from .tables import params_of

DEFAULT_GRID_SIZE = 401
# The columns that `verify` and `examples` print, in characters.
VERDICT_WIDTH = 9
TEXT_WIDTH = 90

_SCAN = ScanCommand(
    subject="grid",
    model=MODEL,
    default_size=DEFAULT_GRID_SIZE,
    headings=PaperHeadings,
)


@click.command()
@times_flag
@parameter_and_output_flags(MODEL)
def simulate(times: str | None, output: str | None, **flags: str | None) -> None:
    """Write one hive's workers and drones over time, or with -o hive.xml its model as SBML.

    Example: beehive simulate --eps-q 0.13 --eps-w 100% -o hive.csv
    """
    hive = read_hive(MODEL, flags)
    stem = file_stem("timeseries", hive)
    with open_output(output, default_stem=stem, suffixes=TABLE_SUFFIXES + SBML_SUFFIXES) as file:
        if file.suffix in SBML_SUFFIXES:
            refuse_times_for_sbml(times)
            file.stream.write(sbml(params_of(hive.values)))
        else:
            file.write_table(run_table(hive, hive.run(times=read_times_flag(times))))


def refuse_times_for_sbml(times: str | None) -> None:
    if times is not None:
        raise click.UsageError("SBML holds the model and no results. Leave out --times.")


@click.command()
@_SCAN.flags
@parameter_and_output_flags(MODEL)
def sweep(**flags: str | None) -> None:
    """Write the outcome of many hives: over one or two axes, or for each row of a CSV file.

    With no axis named, it is N x N hives over both altruisms, which --eps-q and --eps-w do not
    change.

    \b
    Examples:
      beehive sweep -n 201 --u-d 1 -o grid.npz
      beehive sweep --x k --y lambda --y-range 10:100 -o map.csv
      beehive sweep --input hives.csv -o results.csv
    """
    _SCAN.run(flags)


@click.command()
def verify() -> None:
    """Recompute the paper's claims. Exit 1 if one that should agree does not."""
    claims = check_claims()
    for claim in claims:
        _print_claim(claim)
    agreeing = len([claim for claim in claims if claim.agrees])
    broken = len([claim for claim in claims if claim.broken])
    explained = len(claims) - agreeing - broken
    click.echo(
        f"\n{agreeing} agree, {explained} differ for a known reason, {broken} differ unexpectedly."
    )
    sys.exit(1 if broken else 0)


def _print_claim(claim: Claim) -> None:
    click.echo(claim.verdict.ljust(VERDICT_WIDTH) + claim.claim)
    comparison = f"published: {claim.published}; computed: {claim.computed}"
    for paragraph in comparison, claim.explanation:
        click.echo(textwrap.indent(textwrap.fill(paragraph, TEXT_WIDTH), " " * VERDICT_WIDTH))


COMMANDS = [simulate, sweep, verify]
