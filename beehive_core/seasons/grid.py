"""Follow many hives through the years: for arrays of any parameters, or over both altruisms."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beehive_core.model import Array
from beehive_core.params import Params
from beehive_core.result import Result
from beehive_core.solver.scanning import Progress, Results, checked_shares, scan_in_chunks

from .kernel import integrate_many
from .lanes import new_workspace
from .params import Seasons
from .problem import Accuracy, make_problems

# A cell may be less accurate than a single hive, for the sake of speed.
ACCURACY = Accuracy(tolerance=3e-5, max_step=30.0)
CHUNK_CELLS = 1500
OUTPUTS = ("survived", "low", "high", "swarms")  # the results that tell of the chosen years alone
RESULTS = (*OUTPUTS, "lifetime")


@dataclass(frozen=True, eq=False, repr=False)
class ScannedLives(Result):
    """What `scan` returns: results as in Life, in the shape to which its arrays broadcast."""

    survived: Array
    low: Array
    high: Array
    swarms: Array
    lifetime: Array

    @property
    def dying(self) -> NDArray[np.bool_]:
        """Whether each hive is alive on its last day, but dies when it is followed on."""
        return _is_dying(self.high, self.lifetime)


@dataclass(frozen=True, eq=False, repr=False)
class Lives(Result):
    """What `sweep` returns: two rising axes, and results as in Life, indexed [eps_w, eps_q]."""

    eps_q: Array
    eps_w: Array
    survived: Array
    low: Array
    high: Array
    swarms: Array
    # The default is only for programs that build a Lives without it.
    lifetime: Array = field(default_factory=lambda: np.array(np.inf))

    @property
    def dying(self) -> NDArray[np.bool_]:
        """Whether each hive is alive on its last day, but dies when it is followed on."""
        return _is_dying(self.high, self.lifetime)


def scan(
    p: Params,
    s: Seasons,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    **parameters: ArrayLike,
) -> ScannedLives:
    """Simulate a hive for each element of these arrays, which broadcast.

    p and s give the other parameters. threads and progress are as in the paper's scan.
    """
    results = scan_in_chunks(
        fill_chunk,
        [p, s],
        parameters,
        outputs=dict.fromkeys(RESULTS, float),
        threads=threads,
        progress=progress,
        chunk_cells=CHUNK_CELLS,
    )
    return ScannedLives(**results)


def sweep(
    p: Params,
    s: Seasons,
    n: int = 401,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Lives:
    """Follow n × n hives with p's constants. threads and progress are as in the paper's scan."""
    shares = checked_shares(n)
    hives = scan(p, s, eps_q=shares, eps_w=shares[:, None], threads=threads, progress=progress)
    return Lives(eps_q=shares, eps_w=shares.copy(), **vars(hives))


def fill_chunk(p: Params, s: Seasons, results: Results, accuracy: Accuracy = ACCURACY) -> None:
    """Simulate a chunk of hives, and write their RESULTS into `results`.

    Each field of p and s is a number, or an array with a value for each hive.
    """
    problems = make_problems(p, s, count=results["survived"].size)
    integrate_many(new_workspace(), problems, accuracy, **results)


def _is_dying(high: Array, lifetime: Array) -> NDArray[np.bool_]:
    return (high > 0) & np.isfinite(lifetime)
