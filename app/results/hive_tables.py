"""Turns any model's named results into the table of a data file."""

from collections.abc import Collection, Mapping, Sequence
from typing import TypeVar

import numpy as np

from app.inputs.axes import AXIS_KEYS, Axis, parameters_along
from app.inputs.hive import Hive
from app.inputs.hive_lists import FreeNames
from app.inputs.model import Arrays, Model

from .exports import NPZ_RESERVED_NAMES, DataTable

Item = TypeVar("Item")


def run_table(hive: Hive, results: Arrays | None = None) -> DataTable:
    """Tabulate one hive over time. Without `results`, those of its plain run."""
    if results is None:
        results = hive.run()
    numbers = {name: values.item() for name, values in results.items() if values.ndim == 0}
    return DataTable(
        columns={name: values for name, values in results.items() if name not in numbers},
        scalars=numbers | _under_free_names(hive.values, hive.model, results),
        notes=_notes(hive.model),
    )


def list_table(hive: Hive, results: Arrays, *, varied: Collection[str]) -> DataTable:
    """Tabulate a scan's results, without the columns of the parameters that it has varied."""
    return DataTable(
        columns=_exported(hive.model, results),
        scalars=_under_free_names(hive.constants(varied=varied), hive.model, results),
        notes=_notes(hive.model),
    )


def grid_table(hive: Hive, results: Arrays, *, axes: Sequence[Axis], n: int) -> DataTable:
    """Tabulate a scan along one axis, or over two and indexed [y, x]."""
    model = hive.model
    results = _exported(model, results)
    file_axes = in_file_order(model, axes)
    if file_axes != list(axes):
        results = {name: values.T for name, values in results.items()}
    shape = next(iter(results.values())).shape
    names = tuple(axis.name for axis in file_axes)

    varied = parameters_along(file_axes, n)
    parameters = _under_free_names(varied, model, results)
    npz_arrays = {name: values.ravel() for name, values in parameters.items()} | results
    # Nothing else would tell which array is which axis.
    if not _are_implied(model, names):
        are_keys_free = set(AXIS_KEYS).isdisjoint([*results, *hive.values])
        keys = AXIS_KEYS if are_keys_free else [f"{key}-axis" for key in AXIS_KEYS]
        titles = _under_free_names(dict.fromkeys(names), model, results)
        npz_arrays |= {key: np.array(name) for key, name in zip(keys, titles, strict=False)}
    columns = {name: np.broadcast_to(along, shape) for name, along in parameters.items()}
    return DataTable(
        columns=columns | results,
        scalars=_under_free_names(hive.constants(varied=varied), model, results),
        npz_arrays=npz_arrays,
        notes=_notes(model),
    )


def in_file_order(model: Model, axes: Sequence[Axis]) -> list[Axis]:
    """Swap the axes if a file would take them for granted the other way round."""
    swapped = list(reversed(axes))
    return swapped if _are_implied(model, tuple(axis.name for axis in swapped)) else list(axes)


def _are_implied(model: Model, axis_names: tuple[str, ...]) -> bool:
    return model.are_default_axes_implied and axis_names == model.default_axis_names


def _exported(model: Model, results: Arrays) -> Arrays:
    return {name: each for name, each in results.items() if name not in model.unexported_results}


def _under_free_names(
    by_name: Mapping[str, Item], model: Model, results: Arrays
) -> dict[str, Item]:
    """Rename each parameter whose name a file has another use for, as to total_parameter."""
    taken = {*results, *_notes(model), "version", *NPZ_RESERVED_NAMES}
    free_names = FreeNames(taken=[*taken, *model.specs])
    return {
        free_names.take(f"{name}_parameter") if name in taken else name: item
        for name, item in by_name.items()
    }


def _notes(model: Model) -> dict[str, str]:
    """Return the model's definition, without which a file would not say what was solved."""
    return {model.name: model.definition} if model.definition else {}
