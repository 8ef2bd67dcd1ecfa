"""`beehive simulate --model`: writes one hive over time, or its model as SBML."""

from collections.abc import Mapping

import click

from app.commands.flags import Flags, read_times_flag
from app.commands.output import TABLE_SUFFIXES, open_output
from app.models.paper.commands import refuse_times_for_sbml
from app.results.exports import DataTable
from app.results.hive_tables import run_table
from app.results.sbml import SBML_SUFFIXES
from beehive_core.equations import SolveError

from .model_file import ModelFile, read_model_file
from .sbml import sbml
from .warnings_shown import warnings_shown


def write_one_hive(model_name: str, texts: Mapping[str, str], flags: Flags) -> None:
    source = read_model_file(model_name, texts)
    stem = source.file_stem(source.subject("timeseries"))
    suffixes = TABLE_SUFFIXES + SBML_SUFFIXES
    with open_output(flags["output"], default_stem=stem, suffixes=suffixes) as file:
        if file.suffix in SBML_SUFFIXES:
            refuse_times_for_sbml(flags["times"])
            file.stream.write(sbml(source.typed, source.hive.values))
        else:
            file.write_table(_timeseries_table(source, read_times_flag(flags["times"])))


def _timeseries_table(source: ModelFile, times: list[float] | None) -> DataTable:
    try:
        with warnings_shown(prefix=source.name):
            results = source.hive.run(times=times)
    except SolveError as error:
        raise click.ClickException(f"{source.name}: {error}") from None
    return run_table(source.hive, results)
