"""`beehive sweep --model`: writes many hives, along axes or for each row of a user's table."""

from collections import Counter
from collections.abc import Mapping

import click
import numpy as np

from app.commands.axis_flags import read_axes
from app.commands.flags import Flags, read_size_flag, read_threads_flag
from app.commands.input_table import InputTable
from app.commands.output import open_output
from app.commands.scans import check_input_flags, scan_with_progress
from app.inputs.axes import AXIS_KEYS, Axis, parameters_along
from app.inputs.model import Arrays
from app.models.paper.commands import DEFAULT_GRID_SIZE
from app.results.file_names import grid_subject
from app.results.hive_tables import grid_table, in_file_order, list_table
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
    hive = source.hive
    axes = in_file_order(hive.model, _read_axes(source, flags))
    size = DEFAULT_GRID_SIZE if flags["n"] is None else read_size_flag(flags["n"])
    varied = parameters_along(axes, size)
    source.refuse_values_of(varied, source="an axis (--x and --y choose others)")

    stem = source.file_stem(grid_subject(source.subject("grid"), hive.model, n=size, axes=axes))
    with open_output(flags["output"], default_stem=stem) as file:
        results = scan_with_progress(hive, varied, threads=threads)
        _report_failures(results, varied)
        file.write_table(grid_table(hive, results, axes=axes, n=size))


def _write_list(source: ModelFile, name: str, flags: Flags, *, threads: int | None) -> None:
    hive = source.hive
    table = InputTable(name, EquationHeadings(source.typed, hive.model.axes), flags["encoding"])
    varied = table.hives.parameters
    source.refuse_values_of(varied, source=f"a column of {name!r}")

    stem = source.file_stem(f"{source.subject('grid')}-of-{table.stem}")
    with open_output(flags["output"], default_stem=stem) as file:
        table.prepare_for(file)
        results = scan_with_progress(hive, varied, threads=threads)
        _report_failures(results, varied)
        own_columns = list_table(hive, results, varied=varied)
        file.write_table(table.joined_with(own_columns, suffix=file.suffix))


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


def _report_failures(results: Arrays, varied: Mapping[str, Array]) -> None:
    """Tell the user of any hives that could not be solved, and how to look into the first."""
    has_failed = np.isnan(results["total"])
    if not has_failed.any():
        return
    by_reason = Counter(results["failure"][has_failed])
    counts = ", ".join(f"{reason}: {count:,}" for reason, count in by_reason.most_common())
    first = int(has_failed.argmax())
    settings = " ".join(
        f"--set {name}={exact_text(np.broadcast_to(values, has_failed.shape).flat[first])}"
        for name, values in varied.items()
    )
    click.echo(
        f"{by_reason.total():,} of {has_failed.size:,} hives could not be solved, and are left "
        f"blank ({counts}). To look into the first, add {settings} to `beehive simulate` with the "
        "same model and values.",
        err=True,
    )
