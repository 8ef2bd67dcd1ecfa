"""Classifies an equilibrium of a system with two states, from its Jacobian.

Where a min or a max switches at the equilibrium, it lies on a kink, and each side has a Jacobian of
its own. An eigenvector then counts only if it points into its own side. Those that do are the
linearized system's straight paths, and in a plane they decide whether the equilibrium is stable.
"""

import math
from collections.abc import Callable, Sequence
from enum import Enum
from itertools import pairwise
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Matrix: TypeAlias = NDArray[np.float64]  # of 2 × 2, with a row for each rate
Vector: TypeAlias = NDArray[np.float64]
EigenvaluePair: TypeAlias = tuple[complex, complex]

_ROUNDING = 1e-9  # a sum that is this small a share of its terms counts as 0
_SAME_RATE = 1e-5  # the relative difference within which two Jacobians agree along a direction
_DIAGONALS = np.array([(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)])


class Kind(Enum):
    STABLE_NODE = "stable node"
    UNSTABLE_NODE = "unstable node"
    SADDLE = "saddle"
    STABLE_SPIRAL = "stable spiral"
    UNSTABLE_SPIRAL = "unstable spiral"
    CENTRE = "linear centre"  # the terms that the Jacobian leaves out may make it a slow spiral
    UNSTABLE = "unstable"  # on a kink, with ways in and out that are not those of a saddle
    DEGENERATE = "zero eigenvalue"
    UNKNOWN = "kind unknown"


class Ray(NamedTuple):
    """Half of an eigendirection: a straight path into the equilibrium, or out of it."""

    direction: Vector  # away from the equilibrium
    rate: float  # its eigenvalue


class Linearization(NamedTuple):
    kind: Kind
    rays: list[Ray]


def ordered_eigenvalues(jacobian: Matrix) -> EigenvaluePair:
    """Return first the one with the larger real part, or else with the larger imaginary part."""
    (a, b), (c, d) = jacobian.tolist()
    half_trace = _sum(a, d) / 2
    discriminant = _sum((a - d) * (a - d) / 4, b * c)
    spread = math.sqrt(abs(discriminant))
    if discriminant < 0:
        return complex(half_trace, spread), complex(half_trace, -spread)
    # The one nearer to 0 comes from the determinant, as a difference would lose its digits.
    farther = half_trace + math.copysign(spread, half_trace)
    nearer = _sum(a * d, -b * c) / farther if farther else 0.0
    return complex(max(farther, nearer)), complex(min(farther, nearer))


def linearize(
    jacobians: Sequence[Matrix], *, jacobian_towards: Callable[[Vector], Matrix | None]
) -> Linearization:
    """Classify an equilibrium from the Jacobian of each side, of which a smooth one has just one.

    `jacobian_towards` returns that of the side which lies in a direction, or None if no state does.
    """
    rays: list[Ray] = []
    for jacobian in jacobians:
        for ray in _rays_of(jacobian):
            # One that runs along a kink belongs to both sides.
            is_known = any(np.allclose(ray.direction, other.direction, atol=0) for other in rays)
            if not is_known and _is_straight_path(ray, jacobian_towards(ray.direction)):
                rays.append(ray)
    pairs = [ordered_eigenvalues(jacobian) for jacobian in jacobians]
    if pairs and all(first.imag != 0 for first, _ in pairs):
        return Linearization(_kind_of_rotation(pairs), rays)
    if len(pairs) == 1:
        return Linearization(_kind_by_signs([value.real for value in pairs[0]]), rays)
    kind = _kind_by_signs([ray.rate for ray in rays])
    if kind is Kind.SADDLE:
        is_on_border = any(jacobian_towards(direction) is None for direction in _DIAGONALS)
        if not _is_like_a_saddle(rays, is_on_border=is_on_border):
            kind = Kind.UNSTABLE
    return Linearization(kind, rays)


def _sum(first: float, second: float) -> float:
    total = first + second
    return 0.0 if abs(total) <= _ROUNDING * max(abs(first), abs(second)) else total


def _rays_of(jacobian: Matrix) -> list[Ray]:
    first, second = ordered_eigenvalues(jacobian)
    if first.imag != 0:
        return []
    return [
        Ray(sign * vector, rate)
        for rate in dict.fromkeys([first.real, second.real])
        for vector in _eigenvectors(jacobian, rate)
        for sign in (1, -1)
    ]


def _eigenvectors(jacobian: Matrix, eigenvalue: float) -> list[Vector]:
    """Return a vector at right angles to the rows of J - λI. If both are 0, any is: return two."""
    (a, b), (c, d) = jacobian.tolist()
    candidates = np.array([[b, _sum(eigenvalue, -a)], [_sum(eigenvalue, -d), c]])
    sizes = np.abs(candidates).max(axis=1)
    if sizes.max() == 0:
        return list(np.eye(2))
    return [candidates[sizes.argmax()] / sizes.max()]


def _is_straight_path(ray: Ray, jacobian: Matrix | None) -> bool:
    if jacobian is None:
        return False
    miss = np.abs(jacobian @ ray.direction - ray.rate * ray.direction)
    return bool(np.all(miss <= _SAME_RATE * np.abs(jacobian) @ np.abs(ray.direction)))


def _kind_by_signs(rates: Sequence[float]) -> Kind:
    if not rates:
        return Kind.UNKNOWN
    if 0 in rates:
        return Kind.DEGENERATE
    if max(rates) < 0:
        return Kind.STABLE_NODE
    return Kind.UNSTABLE_NODE if min(rates) > 0 else Kind.SADDLE


def _is_like_a_saddle(rays: Sequence[Ray], *, is_on_border: bool) -> bool:
    """Tell whether ways in and out alternate. A saddle has four, unless a border cuts some off."""
    by_angle = sorted(rays, key=lambda ray: math.atan2(ray.direction[1], ray.direction[0]))
    do_alternate = all(first.rate * second.rate < 0 for first, second in pairwise(by_angle))
    return do_alternate and (is_on_border or len(rays) == 4)


def _kind_of_rotation(pairs: Sequence[EigenvaluePair]) -> Kind:
    """Tell whether a turn ends nearer than it began. With two sides, each takes half of it."""
    if len(pairs) > 2:
        return Kind.UNKNOWN
    growths = [first.real / first.imag for first, _ in pairs]
    growth = _sum(growths[0], growths[-1])
    if growth == 0:
        return Kind.CENTRE
    return Kind.STABLE_SPIRAL if growth < 0 else Kind.UNSTABLE_SPIRAL
