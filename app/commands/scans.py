"""Runs a model's scan for a command: along axes, or for each row of a user's CSV file."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from math import prod

import click
import numpy as np

from app.inputs.axes import parameters_along, slider_axes
from app.inputs.headings import HeadingReader
from app.inputs.hive import Hive, scan_shape
from app.inputs.model import Arrays, Model
from app.results.file_names import file_stem, grid_file_stem
from app.results.hive_tables import grid_table, in_file_order, list_table
from beehive_core.model import Array
from beehive_core.solver.scanning import MAX_N
from beehive_core.table import exact_text

from .axis_flags import axis_flags, has_axis_flags, read_axes
from .flags import (
    CommandFunction,
    Flags,
    add_options,
    flag_of,
    read_hive,
    read_size_flag,
    read_threads_flag,
)
from .input_table import InputTable
from .output import open_output, progress_bar


@dataclass(frozen=True, kw_only=True)
class ScanCommand:
    """A model's scan, as its command offers it."""

    subject: str  # begins the default name of its files
    model: Model
    default_size: int
    headings: type[HeadingReader] = HeadingReader  # reads those of a table of hives
    unscanned_parameters: tuple[str, ...] = ()  # they change no scan's result, and so are no axes
    # Says in a sentence what the columns do not show.
    summarize: Callable[[Arrays], str] | None = None

    def flags(self, function: CommandFunction) -> CommandFunction:
        """Add the flags that `run` reads to a command, apart from those of the parameters."""
        size_help = f"The values along each axis, 2 to {MAX_N}. [default: {self.default_size}]"
        input_help = "A CSV file with a hive in each row, in place of axes. - is standard input."
        encoding_help = "That of --input, such as cp1250. [default: detected]"
        other_options = [
            click.option("-n", "--n", metavar="N", help=size_help),
            click.option("-i", "--input", metavar="FILE", help=input_help),
            click.option("--encoding", metavar="NAME", help=encoding_help),
            click.option("--threads", metavar="N", help="For many hives. [default: all CPUs]"),
        ]
        return axis_flags(add_options(function, other_options))

    def is_asked_for(self, flags: Flags) -> bool:
        """Return whether the flags ask for many hives, in a command that can also follow one."""
        has_own_flags = any(flags[name] is not None for name in ("n", "input", "encoding"))
        return has_own_flags or has_axis_flags(flags)

    def run(self, flags: Flags) -> None:
        check_input_flags(flags)
        if flags["input"] is None:
            self._write_grid(flags)
        else:
            self._write_list(flags["input"], flags)

    def _write_grid(self, flags: Flags) -> None:
        model = self.model
        offered = {
            name: axis for name, axis in model.axes.items() if name not in self.unscanned_parameters
        }
        axes = read_axes(flags, offered, default_names=model.default_axis_names)
        axes = in_file_order(model, axes)
        size = self.default_size if flags["n"] is None else read_size_flag(flags["n"])
        threads = read_threads_flag(flags["threads"])
        varied = parameters_along(axes, size)
        if has_axis_flags(flags):  # a grid over the default axes lets their parameters' flags pass
            _refuse_flags_of(varied, flags, source="an axis")
        hive = self._read_hive(flags, varied=varied)

        stem = grid_file_stem(self.subject, hive, n=size, axes=axes)
        with open_output(flags["output"], default_stem=stem) as file:
            results = scan_with_progress(hive, varied, threads=threads)
            file.write_table(grid_table(hive, results, axes=axes, n=size))
            _warn_of_impossible_hives(hive, varied)
            self._report(results, flags)

    def _write_list(self, name: str, flags: Flags) -> None:
        threads = read_threads_flag(flags["threads"])
        every_axis = slider_axes(self.model.parameters, self.model.linked)
        table = InputTable(name, self.headings(every_axis), flags["encoding"])
        varied = table.hives.parameters
        _refuse_flags_of(varied, flags, source=f"a column of {name!r}")
        hive = self._read_hive(flags, varied=varied)
        table.hives.check_joint_limit(hive)

        stem = file_stem(f"{self.subject}-of-{table.stem}", hive, varied=varied)
        with open_output(flags["output"], default_stem=stem) as file:
            table.prepare_for(file)
            results = scan_with_progress(hive, varied, threads=threads)
            own_columns = list_table(hive, results, varied=varied)
            file.write_table(table.joined_with(own_columns, suffix=file.suffix))
            self._report(results, flags)

    def _read_hive(self, flags: Flags, *, varied: Collection[str]) -> Hive:
        limit = self.model.limit
        stand_ins = {} if limit is None else limit.stand_ins
        texts = {name: exact_text(value) for name, value in stand_ins.items() if name in varied}
        return read_hive(self.model, {**flags, **texts})

    def _report(self, results: Arrays, flags: Flags) -> None:
        """Print the model's summary, unless the output is a pipe."""
        if self.summarize is not None and flags["output"] != "-":
            click.echo(self.summarize(results), err=True)


def scan_with_progress(hive: Hive, varied: Mapping[str, Array], *, threads: int | None) -> Arrays:
    with progress_bar(total=prod(scan_shape(varied)), unit="hives") as progress:
        return hive.scan(varied, threads=threads, progress=progress)


def check_input_flags(flags: Flags) -> None:
    """Refuse the flags that need --input without it, and those of a grid with it."""
    if flags["input"] is None and flags["encoding"] is not None:
        raise click.UsageError("--encoding is that of a CSV file, so it needs --input.")
    if flags["input"] is not None and (flags["n"] is not None or has_axis_flags(flags)):
        raise click.UsageError("--input lists its own hives. Leave out -n and the axes.")


def _refuse_flags_of(parameters: Collection[str], flags: Flags, *, source: str) -> None:
    for name in parameters:
        if flags[name] is not None:
            raise click.UsageError(f"{name} is {source}, so leave out {flag_of(name)}.")


def _warn_of_impossible_hives(hive: Hive, varied: Mapping[str, Array]) -> None:
    limit = hive.model.limit
    is_impossible = np.broadcast_to(hive.is_impossible_with(varied), scan_shape(varied))
    if limit is not None and is_impossible.any():
        counts = f"{is_impossible.sum():,} of {is_impossible.size:,}"
        click.echo(f"Hives that {limit.breach} are left blank: {counts}.", err=True)
