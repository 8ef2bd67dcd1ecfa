"""The command of the seasons model. Click shows its docstring as help."""

import click

from app.commands.flags import parameter_and_output_flags, read_table, read_times_flag, times_flag
from app.commands.output import open_output
from app.commands.scans import ScanCommand
from app.models.paper.headings import PaperHeadings
from app.results.exports import file_stem
from beehive_core import Params
from beehive_core.seasons import Seasons, scan

from .computation import UNUSED_PARAMETERS
from .exports import result_columns, years_table
from .fates import count_fates
from .model import MODEL
from .outcome import seasons_outcome

_SCAN = ScanCommand(
    subject="fates",
    model=MODEL,
    table_types=(Params, Seasons),
    scan=scan,
    result_columns=result_columns,
    default_size=201,
    headings=PaperHeadings,
    unused_parameters=UNUSED_PARAMETERS,
    summarize=count_fates,
)


@click.command("seasons")
@times_flag
@_SCAN.flags
@parameter_and_output_flags(Params, Seasons)
def seasons_command(times: str | None, **flags: str | None) -> None:
    """Write one hive through the years, or the results of many. This model is not the paper's.

    The times are in days. For many hives, give axes, --input, or -n alone for both altruisms.

    \b
    Examples:
      beehive seasons --amplitude 1.5 -n 201 -o fates.npz
      beehive seasons --x amplitude --y warmth -o winters.csv
    """
    if _SCAN.is_asked_for(flags):
        if times is not None:
            raise click.UsageError(
                "A grid has no times. Leave out --times, or else -n, the axes and --input."
            )
        _SCAN.run(flags)
        return

    params = read_table(Params, flags)
    seasons = read_table(Seasons, flags)
    days = read_times_flag(times)
    output = flags["output"]
    with open_output(output, default_stem=file_stem("years", [params, seasons])) as file:
        file.write_table(years_table(params, seasons, days))
        # The columns do not show that a hive is dying. A pipe gets the CSV alone.
        if output != "-":
            click.echo(seasons_outcome(params, seasons).verdict, err=True)


COMMANDS = [seasons_command]
