"""Runs a model's `scan` along axes, where some hives may be impossible and are left blank."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from app.inputs.axes import Axis, parameters_along
from beehive_core.model import Array, Numbers
from beehive_core.params import Params, starts_too_full
from beehive_core.result import Result
from beehive_core.table import with_arrays

from .computation import ProgressCallback

ScanResult = TypeVar("ScanResult", bound=Result)


def scan_along(
    scan: Callable[..., ScanResult],
    tables: Sequence[Any],
    axes: Sequence[Axis],
    *,
    n: int,
    threads: int | None,
    progress: ProgressCallback | None,
) -> ScanResult:
    """Return the results, with NaN for each hive that would start with too many bees.

    `tables` are the scan's own arguments, of which the first is the Params.
    """
    parameters = parameters_along(axes, n)
    is_impossible = starts_too_full(with_arrays(tables[0], parameters))
    parameters = emptied_where_impossible(tables[0], parameters)
    results = scan(*tables, threads=threads, progress=progress, **parameters)
    return blanked(results, where=is_impossible)


def emptied_where_impossible(params: Params, parameters: Mapping[str, Array]) -> dict[str, Array]:
    """Give each impossible hive no bees, so that a scan accepts it and spends no time on it."""
    hives = with_arrays(params, parameters)
    is_impossible = starts_too_full(hives)
    if not np.any(is_impossible):
        return dict(parameters)
    return {
        **parameters,
        "w0": np.where(is_impossible, 0, hives.w0),
        "d0": np.where(is_impossible, 0, hives.d0),
    }


def blanked(results: ScanResult, *, where: Numbers) -> ScanResult:
    """Return the results with NaN in these cells."""
    if not np.any(where):
        return results
    arrays = {name: np.where(where, np.nan, values) for name, values in vars(results).items()}
    return replace(results, **arrays)
