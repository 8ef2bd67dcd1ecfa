"""Runs a model's scan for a command: along axes, or for each row of a user's CSV file."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from math import prod
from typing import Any

import click
import numpy as np

from app.compute.scans import scan_along
from app.inputs.axes import STAND_INS, parameters_along, slider_axes
from app.inputs.headings import HeadingReader
from app.inputs.model import Model
from app.results.exports import (
    Arrays,
    DataTable,
    file_stem,
    grid_file_stem,
    in_file_order,
    shared_values,
    table_of_grid,
)
from beehive_core.params import MAX_STARTING_FULLNESS, Params, starts_too_full
from beehive_core.solver.scanning import MAX_N
from beehive_core.table import ParameterTable, exact_text, with_arrays

from .axis_flags import axis_flags, has_axis_flags, read_axes
from .flags import (
    CommandFunction,
    Flags,
    add_options,
    flag_of,
    read_size_flag,
    read_table,
    read_threads_flag,
)
from .input_table import InputTable
from .output import open_output, progress_bar


@dataclass(frozen=True, kw_only=True)
class ScanCommand:
    """A model's scan, as its command offers it."""

    subject: str  # begins the default name of its files
    model: Model
    table_types: tuple[type[ParameterTable], ...]
    scan: Callable[..., Any]  # the model's public one, which takes an instance of each table type
    result_columns: Callable[[Any], Arrays]  # picks what to write from the scan's result
    default_size: int
    headings: type[HeadingReader] = HeadingReader  # reads those of a table of hives
    unused_parameters: tuple[str, ...] = ()  # they change no result, and so are no axes
    # Says in a sentence what the columns do not show.
    summarize: Callable[[Any], str] | None = None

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
        offered = {
            name: axis
            for name, axis in self.model.axes.items()
            if name not in self.unused_parameters
        }
        axes = in_file_order(read_axes(flags, offered, default_names=self.model.default_axis_names))
        size = self.default_size if flags["n"] is None else read_size_flag(flags["n"])
        threads = read_threads_flag(flags["threads"])
        parameters = parameters_along(axes, size)
        if has_axis_flags(flags):  # the plain grid lets --eps-q and --eps-w pass
            _refuse_flags_of(parameters, flags, source="an axis")
        tables = self._read_tables(flags, varied=parameters)

        stem = grid_file_stem(self.subject, tables, n=size, axes=axes)
        with open_output(flags["output"], default_stem=stem) as file:
            shape = tuple(axis.values(size).size for axis in reversed(axes))
            with progress_bar(total=prod(shape), unit="hives") as progress:
                result = scan_along(
                    self.scan, tables, axes, n=size, threads=threads, progress=progress
                )
            file.write_table(table_of_grid(self.result_columns(result), tables, axes=axes, n=size))
            _warn_of_impossible_hives(with_arrays(tables[0], parameters), shape=shape)
            self._report(result, flags)

    def _write_list(self, name: str, flags: Flags) -> None:
        threads = read_threads_flag(flags["threads"])
        table = InputTable(
            name,
            self.headings(slider_axes(self.model.parameters, self.model.linked)),
            flags["encoding"],
        )
        hives = table.hives
        _refuse_flags_of(hives.column_labels, flags, source=f"a column of {name!r}")
        tables = self._read_tables(flags, varied=hives.column_labels)
        hives.check_starting_bees(tables[0])

        stem = file_stem(f"{self.subject}-of-{table.stem}", tables, varied=hives.column_labels)
        with open_output(flags["output"], default_stem=stem) as file:
            table.prepare_for(file)
            with progress_bar(total=len(hives.row_numbers), unit="hives") as progress:
                result = self.scan(*tables, threads=threads, progress=progress, **hives.parameters)
            scalars = shared_values(tables, varied=hives.column_labels)
            results = DataTable(columns=self.result_columns(result), scalars=scalars)
            file.write_table(table.joined_with(results, suffix=file.suffix))
            self._report(result, flags)

    def _read_tables(self, flags: Flags, *, varied: Collection[str]) -> list[Any]:
        stand_ins = {name: exact_text(STAND_INS[name]) for name in varied if name in STAND_INS}
        return [read_table(table_type, {**flags, **stand_ins}) for table_type in self.table_types]

    def _report(self, result: Any, flags: Flags) -> None:
        """Print the model's summary, unless the output is a pipe."""
        if self.summarize is not None and flags["output"] != "-":
            click.echo(self.summarize(result), err=True)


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


def _warn_of_impossible_hives(hives: Params, *, shape: tuple[int, ...]) -> None:
    count = np.broadcast_to(starts_too_full(hives), shape).sum()
    if count:
        click.echo(
            f"Hives that would start with over {MAX_STARTING_FULLNESS} × k bees are left blank: "
            f"{count:,} of {prod(shape):,}.",
            err=True,
        )
