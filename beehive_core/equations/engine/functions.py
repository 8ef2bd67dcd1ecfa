"""The elementary functions for vectors. The C library's take one lane at a time.

Each reduces its argument to a small range, and sums a Taylor series there. They are accurate to a
few units in the last place, and give NaN and ∞ where NumPy does.
"""

import math

from beehive_core.solver.compiled import inline

from .vectors import Mask, Vector, binary_exponent, nearest_whole, power_of_two, select

# A constant is split into parts with few digits, so that a whole multiple of each is exact.
_LN2_PARTS = (0.6931471803691238, 1.9082149292705877e-10)
_PI_PARTS = (3.1415926218032837, 3.1786509424591713e-08, 1.2246467991473532e-16)
_EXP_LIMITS = (-709.0, 710.0)  # beyond them, e^x is 0 and ∞
_SMALLEST_NORMAL = 2.0**-1022
_SUBNORMAL_SHIFT = 54  # doublings, which make any subnormal number a normal one
_TANH_LIMIT = 20.0  # from here on, tanh is 1

# The coefficients of each series, with the highest power first. Their number must be even.
_EXPM1_SERIES = tuple(1 / math.factorial(power) for power in range(12, 0, -1))
_SIN_SERIES = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(11, -1, -1))
_ATANH_SERIES = tuple(1 / (2 * k + 1) for k in range(9, -1, -1))


@inline
def is_finite(x: Vector) -> Mask:
    return abs(x) < math.inf


@inline
def minimum(a: Vector, b: Vector) -> Vector:
    """Return the lesser, or NaN if either is. A plain min could hide an undefined value."""
    return select(a != a, a, min(a, b))


@inline
def maximum(a: Vector, b: Vector) -> Vector:
    return select(a != a, a, max(a, b))


@inline
def exp(x: Vector) -> Vector:
    """Return e^x as 2^j e^r, where j is whole and r is small."""
    x = min(_EXP_LIMITS[1], max(_EXP_LIMITS[0], x))  # in this order, NaN passes through
    j = nearest_whole(x * (1 / math.log(2)))
    r = x - j * _LN2_PARTS[0] - j * _LN2_PARTS[1]
    return (1 + r * _polynomial(_EXPM1_SERIES, r)) * power_of_two(j)


@inline
def ln(x: Vector) -> Vector:
    """Return ln x as j ln 2 + ln m, where j is whole and m is near 1."""
    shift = select(x < _SMALLEST_NORMAL, _SUBNORMAL_SHIFT, 0.0)
    normal = x * power_of_two(shift)
    j = binary_exponent(normal * math.sqrt(0.5)) + 1
    m = normal * power_of_two(1 - j) * 0.5
    s = (m - 1) / (m + 1)  # ln m = 2 atanh s
    j -= shift
    result = j * _LN2_PARTS[0] + (2 * s * _polynomial(_ATANH_SERIES, s * s) + j * _LN2_PARTS[1])
    at_the_ends = select(x == 0, -math.inf, select(x < 0, math.nan, x))
    return select((x > 0) & is_finite(x), result, at_the_ends)


@inline
def power(base: Vector, exponent: Vector) -> Vector:
    size = exp(exponent * ln(abs(base)))
    is_whole = nearest_whole(exponent) == exponent
    of_negative_base = select(is_whole, select(_is_even(exponent), size, -size), math.nan)
    return select((exponent == 0) | (base == 1), 1.0, select(base < 0, of_negative_base, size))


@inline
def sin(x: Vector) -> Vector:
    half_turns = nearest_whole(x * (1 / math.pi))
    return _sin_after(x, half_turns) * select(_is_even(half_turns), 1.0, -1.0)


@inline
def cos(x: Vector) -> Vector:
    half_turns = nearest_whole(x * (1 / math.pi) - 0.5)
    result = _sin_after(x, half_turns + 0.5) * select(_is_even(half_turns), -1.0, 1.0)
    return select(x == 0, 1.0, result)


@inline
def tanh(x: Vector) -> Vector:
    doubled = 2 * min(_TANH_LIMIT, max(-_TANH_LIMIT, x))
    # Near 0, subtracting 1 from e^2x would cancel its digits.
    near_zero = doubled * _polynomial(_EXPM1_SERIES, doubled)
    excess = select(abs(doubled) < math.log(2) / 2, near_zero, exp(doubled) - 1)
    return excess / (excess + 2)


@inline
def _sin_after(x: Vector, half_turns: Vector) -> Vector:
    """Return the sine of what is left of x after so many times π."""
    r = x - half_turns * _PI_PARTS[0] - half_turns * _PI_PARTS[1] - half_turns * _PI_PARTS[2]
    r = min(2.0, max(-2.0, r))  # it is larger only if x is too large to have a phase
    return min(1.0, max(-1.0, r * _polynomial(_SIN_SERIES, r * r)))


@inline
def _is_even(whole: Vector) -> Mask:
    return 2 * nearest_whole(0.5 * whole) == whole


@inline
def _polynomial(coefficients: tuple[float, ...], x: Vector) -> Vector:
    """Sum a series by Horner's rule, with its terms in pairs, on which the CPU works at once."""
    square = x * x
    result = coefficients[0] * x + coefficients[1]
    for index in range(2, len(coefficients), 2):
        result = result * square + (coefficients[index] * x + coefficients[index + 1])
    return result
