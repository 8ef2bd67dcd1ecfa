"""An exponential function that vectorizes. A call to the C library's would not."""

import math

import numpy as np

from .compiled import inline

_LN2 = math.log(2)
_TAYLOR = tuple(1 / math.factorial(power) for power in range(12))
_LIMIT = 300.0  # far beyond any real state, and small enough that products stay normal floats

# The layout of a 64-bit float.
_FRACTION_BITS = 52
_EXPONENT_BIAS = 1023
# Adding this to a number rounds it, and leaves the whole number plus the bias in the low bits.
_ROUNDER = 1.5 * 2.0**_FRACTION_BITS + _EXPONENT_BIAS


@inline
def exp(x: float) -> float:
    """Return e^x, to 1e-14 near 0. Beyond ±300 it stays at its value there.

    It uses range reduction. With j the integer nearest to x / ln 2, e^x = 2^j e^r, and the
    remainder r is small enough for a Taylor series.
    """
    x = min(max(x, -_LIMIT), _LIMIT)
    shifted = x * (1 / _LN2) + _ROUNDER
    j = shifted - _ROUNDER
    r = x - j * _LN2

    # Grouped in pairs (Estrin's scheme), because the CPU can then work on them side by side.
    r2 = r * r
    r4 = r2 * r2
    low = _TAYLOR[0] + _TAYLOR[1] * r + (_TAYLOR[2] + _TAYLOR[3] * r) * r2
    middle = _TAYLOR[4] + _TAYLOR[5] * r + (_TAYLOR[6] + _TAYLOR[7] * r) * r2
    high = _TAYLOR[8] + _TAYLOR[9] * r + (_TAYLOR[10] + _TAYLOR[11] * r) * r2

    # Moving the low bits into a float's exponent gives 2^j.
    bits = np.float64(shifted).view(np.int64) << _FRACTION_BITS
    power_of_two = float(np.int64(bits).view(np.float64))
    return (low + (middle + high * r4) * r4) * power_of_two
