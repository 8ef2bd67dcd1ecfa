"""The command of the seasons model. Click shows its docstring as help."""

import click

from app.commands.flags import parameter_and_output_flags, read_hive, read_times_flag, times_flag
from app.commands.output import open_output
from app.commands.scans import ScanCommand
from app.models.paper.headings import PaperHeadings
from app.results.file_names import file_stem
from app.results.hive_tables import run_table

from .computation import lives_of
from .fates import count_fates
from .model import MODEL, tables_of
from .outcome import seasons_outcome

_SCAN = ScanCommand(
    subject="fates",
    model=MODEL,
    default_size=201,
    headings=PaperHeadings,
    summarize=lambda results: count_fates(lives_of(results)),
)


@click.command("seasons")
@times_flag
@_SCAN.flags
@parameter_and_output_flags(MODEL)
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

    hive = read_hive(MODEL, flags)
    days = read_times_flag(times)
    output = flags["output"]
    with open_output(output, default_stem=file_stem("years", hive)) as file:
        file.write_table(run_table(hive, hive.run(times=days)))
        # The columns do not show that a hive is dying. A pipe gets the CSV alone.
        if output != "-":
            click.echo(seasons_outcome(*tables_of(hive.values)).verdict, err=True)


COMMANDS = [seasons_command]
