"""Check the arrays that a scan is given, before any work, and without copying them whole."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from beehive_core.params import Params, starts_too_full, too_full_refusal
from beehive_core.rounding import tolerance_for
from beehive_core.table import (
    ParameterError,
    ParameterSpec,
    ParameterTable,
    exact_text,
    quoted,
    specs,
    with_arrays,
)

MAX_CELLS = 20_000_000
_BLOCK_CELLS = 65_536  # checked at a time
_NUMBER_KINDS = "iuf"  # NumPy's letters for whole numbers and floats

Arrays: TypeAlias = dict[str, NDArray[Any]]
Shape: TypeAlias = tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class ScannedValues:
    """The checked parameters of a scan, each as a view in the shape to which all broadcast."""

    views: Arrays
    specs: Mapping[str, ParameterSpec]
    shape: Shape

    def floats(self, name: str, cells: slice) -> NDArray[np.float64]:
        """Return one parameter's values for these cells, counted through the flattened shape."""
        return _as_snapped_floats(self.specs[name], self.views[name].flat[cells])

    def copy_of(self, name: str) -> NDArray[np.float64]:
        """Return one parameter's values as floats, without the repeats that broadcasting adds."""
        view = self.views[name]
        own = view[(*(slice(None) if stride else slice(1) for stride in view.strides), ...)]
        return _as_snapped_floats(self.specs[name], own.ravel()).reshape(own.shape)


def checked_values(
    tables: Sequence[ParameterTable], parameters: Mapping[str, object]
) -> ScannedValues:
    """Return the parameters of a scan, or raise ParameterError for the first bad value."""
    known: dict[str, ParameterSpec] = {}
    for table in tables:
        known |= specs(type(table))
    scanned = checked_arrays(known, parameters)
    for table in tables:
        if isinstance(table, Params):
            _check_starting_bees(table, scanned)
    return scanned


def checked_arrays(
    known: Mapping[str, ParameterSpec], parameters: Mapping[str, object]
) -> ScannedValues:
    """Check each parameter's values against its own spec, and that their shapes broadcast."""
    for name in parameters:
        if name not in known:
            raise ParameterError(
                f"{quoted(name)} is no parameter of this model. Use any of {', '.join(known)}."
            )

    arrays = {name: _as_array(name, known[name], values) for name, values in parameters.items()}
    shape = _common_shape(arrays)
    for name, array in arrays.items():
        _check_values(name, known[name], array)
    views = {name: np.broadcast_to(array, shape) for name, array in arrays.items()}
    return ScannedValues(views=views, specs=known, shape=shape)


def _as_array(name: str, spec: ParameterSpec, values: Any) -> NDArray[Any]:
    if np.ma.is_masked(values):  # what lies under a mask is no value
        return np.asarray(values.astype(float).filled(np.nan))
    try:
        array = np.asarray(values)
    except ValueError:
        raise ParameterError(
            f"{spec.title(name)} has rows of unequal lengths. Give each row as many values."
        ) from None
    if array.dtype.kind in "US":  # one text in a list has turned its numbers into texts too
        return np.asarray(values, dtype=object)
    return array


def _common_shape(arrays: Arrays) -> Shape:
    shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        raise ParameterError(
            f"These shapes do not broadcast: {shapes}. For a sample, give arrays of one length. "
            "For a map, make one of two a column, as in values[:, None]."
        ) from None
    cells = math.prod(shape)
    if cells > MAX_CELLS:
        raise ParameterError(
            f"These shapes make {cells:,} cells: {shapes}. A scan takes {MAX_CELLS:,} at most. "
            "Use fewer values, or scan them in parts."
        )
    return shape


def _check_values(name: str, spec: ParameterSpec, array: NDArray[Any]) -> None:
    for block in _blocks(array.size):
        values = array.flat[block]
        is_allowed = spec.allows_each(_as_snapped_floats(spec, values))
        if not is_allowed.all():
            first = int(is_allowed.argmin())
            where = _index_text(block.start + first, array.shape)
            raise spec.refusal(name, _shown(values[first]) + where)


def _as_snapped_floats(spec: ParameterSpec, values: NDArray[Any]) -> NDArray[np.float64]:
    """Return the values as floats, with any rounding error at a limit removed."""
    floats = _as_floats(values)
    if spec.allows_each(floats).all():
        return floats
    return spec.snapped_each(floats, tolerance=tolerance_for(values))


def _as_floats(values: NDArray[Any]) -> NDArray[np.float64]:
    """Convert the values to floats. A non-number, such as text or True, gives NaN."""
    if values.dtype.kind in _NUMBER_KINDS:
        return values.astype(float)
    if values.dtype.kind == "O":
        return np.array([_as_float(value) for value in values])
    return np.full(values.size, np.nan)


def _as_float(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.inf


def _shown(value: Any) -> str:
    if isinstance(value, np.generic):
        value = value.item()
    return exact_text(value) if isinstance(value, float) else quoted(value)


def _check_starting_bees(p: Params, scanned: ScannedValues) -> None:
    """Raise ParameterError for the first hive that starts with too many bees for its k.

    That can happen although each value is in its own range.
    """
    names = scanned.views.keys() & {"w0", "d0", "k"}
    if not names:
        return
    for block in _blocks(math.prod(scanned.shape)):
        values = {name: scanned.floats(name, block) for name in names}
        with np.errstate(over="ignore"):  # an infinite sum is too many too
            is_too_full = starts_too_full(with_arrays(p, values))
        if is_too_full.any():
            first = int(is_too_full.argmax())
            hive = with_arrays(p, {name: values[name][first] for name in names})
            raise too_full_refusal(hive, where=_index_text(block.start + first, scanned.shape))


def _blocks(size: int) -> Iterator[slice]:
    for start in range(0, size, _BLOCK_CELLS):
        yield slice(start, start + _BLOCK_CELLS)


def _index_text(flat_index: int, shape: Shape) -> str:
    """Return words such as " at index 3" or " at index (3, 0)", and none for a single number."""
    if not shape:
        return ""
    index = tuple(int(position) for position in np.unravel_index(flat_index, shape))
    return f" at index {index[0] if len(index) == 1 else index}"
