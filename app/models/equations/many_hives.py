"""`beehive sweep --model`: writes many hives, along axes or for each row of a user's table."""

from collections.abc import Mapping
from dataclasses import replace
from math import prod

import click
import numpy as np

from app.commands.axis_flags import read_axes
from app.commands.flags import Flags, read_size_flag, read_threads_flag
from app.commands.input_table import InputTable
from app.commands.output import open_output, progress_bar
from app.commands.scans import check_input_flags
from app.inputs.axes import AXIS_KEYS, Axis, parameters_along
from app.models.paper.commands import DEFAULT_GRID_SIZE
from app.results.exports import Arrays, DataTable, grid_subject, in_file_order, table_along_axes
from beehive_core.equations.scanning import Scan
from beehive_core.model import Array
from beehive_core.table import exact_text

from .headings import EquationHeadings
from .model_file import ModelFile, read_model_file


def write_many_hives(model_name: str, texts: Mapping[str, str], flags: Flags) -> None:
    check_input_flags(flags)
    if model_name == flags["input"] == "-":
        raise click.UsageError("Only one of --model and --input can be standard input.")
    source = read_model_file(model_name, texts)
    threads = read_threads_flag(flags["threads"])
    if flags["input"] is None:
        _write_grid(source, flags, threads=threads)
    else:
        _write_list(source, flags["input"], flags, threads=threads)


def _write_grid(source: ModelFile, flags: Flags, *, threads: int | None) -> None:
    axes = in_file_order(_read_axes(source, flags))
    size = DEFAULT_GRID_SIZE if flags["n"] is None else read_size_flag(flags["n"])
    parameters = parameters_along(axes, size)
    source.refuse_values_of(parameters, source="an axis (--x and --y choose others)")

    stem = source.file_stem(grid_subject(source.subject("grid"), n=size, axes=axes))
    with open_output(flags["output"], default_stem=stem) as file:
        scan = _scan(source, parameters, threads=threads)
        table = table_along_axes(_result_columns(source, scan), source.values, axes=axes, n=size)
        file.write_table(replace(table, notes=source.notes))


def _write_list(source: ModelFile, name: str, flags: Flags, *, threads: int | None) -> None:
    table = InputTable(
        name, EquationHeadings(source.typed, source.hive.model.axes), flags["encoding"]
    )
    parameters = table.hives.parameters
    source.refuse_values_of(parameters, source=f"a column of {name!r}")

    stem = source.file_stem(f"{source.subject('grid')}-of-{table.stem}")
    with open_output(flags["output"], default_stem=stem) as file:
        table.prepare_for(file)
        results = DataTable(
            columns=_result_columns(source, _scan(source, parameters, threads=threads)),
            scalars={key: value for key, value in source.values.items() if key not in parameters},
            notes=source.notes,
        )
        file.write_table(table.joined_with(results, suffix=file.suffix))


def _read_axes(source: ModelFile, flags: Flags) -> list[Axis]:
    model = source.hive.model
    names = {key: _axis_name(text, source) for key in AXIS_KEYS if (text := flags[key]) is not None}
    return read_axes({**flags, **names}, model.axes, default_names=model.default_axis_names)


def _axis_name(text: str, source: ModelFile) -> str:
    """Return the axis that --x or --y names, or raise ParameterError. Case matters here."""
    name = text.strip().replace("-", "_")
    if name in source.hive.model.axes:
        return name
    (parameter,) = source.typed.by_plain_name({name: None})
    return parameter


def _scan(source: ModelFile, parameters: Mapping[str, Array], *, threads: int | None) -> Scan:
    """Scan under a progress bar, and tell the user of any hives that have failed."""
    shape = np.broadcast_shapes(*(values.shape for values in parameters.values()))
    with progress_bar(total=prod(shape), unit="hives") as progress:
        scan = source.typed.scan(threads=threads, progress=progress, **source.given, **parameters)
    if scan.failures:
        counts = ", ".join(f"{reason}: {count:,}" for reason, count in scan.failures.items())
        first = int(np.isnan(scan.total).argmax())
        settings = " ".join(
            f"--set {name}={exact_text(np.broadcast_to(values, shape).flat[first])}"
            for name, values in parameters.items()
        )
        click.echo(
            f"{sum(scan.failures.values()):,} of {prod(shape):,} hives could not be solved, and "
            f"are left blank ({counts}). To look into the first, add {settings} to "
            "`beehive simulate` with the same model and values.",
            err=True,
        )
    return scan


def _result_columns(source: ModelFile, scan: Scan) -> Arrays:
    columns: Arrays = {"total": scan.total, "convergence_time": scan.convergence_time}
    if source.typed.uses_time:
        columns |= {"low": scan.low, "high": scan.high}
    return columns | scan.to_dict() | {"failure": scan.failure}
