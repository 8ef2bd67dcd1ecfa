"""Writes NPZ files, whose columns of text could take far more memory than the text itself."""

import io
import zipfile
from collections.abc import Mapping
from typing import IO, Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from beehive_core.table import ParameterError, quoted

# NumPy pads every text of a column to the longest, and only pickle could load them unpadded.
MOST_PADDING_BYTES = 10**9
LONGEST_NAME = 1000  # characters; a zip file's names are limited
_BYTES_PER_CHARACTER = 4
_BLOCK_BYTES = 2**22  # of padded text at a time


def npz_content(entries: Mapping[str, Any]) -> bytes:
    """Return a compressed NPZ file, in which arrays of objects are stored as text."""
    file = io.BytesIO()
    arrays: dict[str, Any] = {name: np.asanyarray(values) for name, values in entries.items()}
    if any(array.dtype == object for array in arrays.values()):
        _save_with_texts(file, arrays)
    else:
        np.savez_compressed(file, **arrays)
    return file.getvalue()


def check_fit_for_npz(columns: Mapping[str, NDArray[Any]]) -> None:
    """Raise ParameterError if an NPZ of these columns would be out of all proportion to them."""
    padding = {}
    for name, texts in columns.items():
        if len(name) > LONGEST_NAME:
            raise ParameterError(
                f"The heading {quoted(name)} has over {LONGEST_NAME:,} characters, which is too "
                "long for NPZ. Shorten it, or write a .csv file."
            )
        if texts.dtype == object:
            characters = texts.size * _width(texts) - sum(map(len, texts.flat))
            padding[name] = _BYTES_PER_CHARACTER * characters
    total = sum(padding.values())
    if total > MOST_PADDING_BYTES:
        name = max(padding, key=lambda column: padding[column])
        raise ParameterError(
            f"Column {quoted(name)} has a text of {_width(columns[name]):,} characters. NPZ pads "
            f"all {columns[name].size:,} rows to that length, so it would take "
            f"{total / 1e9:.1f} GB to load. Write a .csv file, or shorten that text."
        )


def _width(texts: NDArray[Any]) -> int:
    return max(1, max(map(len, texts.flat), default=0))


def _save_with_texts(file: IO[bytes], arrays: Mapping[str, NDArray[Any]]) -> None:
    """Write what numpy.savez_compressed would, which needs each padded array whole in memory."""
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as entry:
                if array.dtype == object:
                    _write_texts(entry, array)
                else:
                    npy.write_array(entry, array, allow_pickle=False)


def _write_texts(entry: IO[bytes], texts: NDArray[Any]) -> None:
    """Write an array of fixed width in blocks, so that it is never in memory whole."""
    dtype = np.dtype(f"U{_width(texts)}")
    header = {"descr": npy.dtype_to_descr(dtype), "fortran_order": False, "shape": texts.shape}
    npy.write_array_header_1_0(entry, header)
    rows = max(1, _BLOCK_BYTES // dtype.itemsize)
    for start in range(0, texts.size, rows):
        entry.write(texts.flat[start : start + rows].astype(dtype).tobytes())
