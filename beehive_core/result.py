"""The base of the dataclasses that the library's calls return."""

from dataclasses import dataclass, fields

import numpy as np

_MAX_ITEMS_SHOWN = 3  # of a list or tuple, such as a hive's events


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A result that prints as one line, with the shape of each array in place of its values.

    Declare a subclass with `repr=False`, or `dataclass` will write a long repr over this one.
    """

    def __repr__(self) -> str:
        described = []
        for field in fields(self):
            if field.repr:
                described.append(f"{field.name}={describe(getattr(self, field.name))}")
        return f"{type(self).__name__}({', '.join(described)})"


def describe(value: object) -> str:
    """Return a value's repr, or only its size if it is an array or a long list."""
    if isinstance(value, np.ndarray) and value.ndim > 0:
        shape = " x ".join(str(length) for length in value.shape)
        return f"<array of {shape}>"
    if isinstance(value, list | tuple) and len(value) > _MAX_ITEMS_SHOWN:
        return f"<{type(value).__name__} of {len(value)}>"
    return repr(value)
