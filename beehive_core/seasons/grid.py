"""Follow a hive through the years for every pair of altruisms on a grid."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from beehive_core.model import Array
from beehive_core.params import Params
from beehive_core.result import Result
from beehive_core.solver.sweeping import Progress, sweep_in_chunks

from .kernel import integrate_many
from .lanes import new_workspace
from .params import Seasons
from .problem import known_dates, laying_rates, make_problem

# As in problem.Problem. A cell may be less accurate than a single hive, for the sake of speed.
TOLERANCE = 3e-5
LONGEST_STEP = 30.0
CHUNK_CELLS = 1500
OUTPUTS = ("survived", "low", "high", "swarms")  # the results that tell of the chosen years alone
_RESULTS = (*OUTPUTS, "lifetime")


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
        return (self.high > 0) & np.isfinite(self.lifetime)


def sweep(
    p: Params,
    s: Seasons,
    n: int = 401,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Lives:
    """Simulate n × n hives with p's constants. threads and progress are as in the paper's sweep."""

    def fill_chunk(eps_q: Array, eps_w: Array, results: dict[str, Array]) -> None:
        for name, values in follow_hives(p, s, eps_q, eps_w, tolerance=TOLERANCE).items():
            results[name][:] = values

    arrays = sweep_in_chunks(
        fill_chunk,
        outputs=_RESULTS,
        n=n,
        threads=threads,
        progress=progress,
        chunk_cells=CHUNK_CELLS,
    )
    return Lives(**arrays)


def follow_hives(
    p: Params, s: Seasons, eps_q: Array, eps_w: Array, *, tolerance: float
) -> dict[str, Array]:
    """Return the results in Lives by name, for a list of hives with these altruisms."""
    results = {name: np.empty(eps_q.size) for name in _RESULTS}
    integrate_many(
        new_workspace(),
        make_problem(p, s, tolerance=tolerance, longest_step=LONGEST_STEP),
        dates=known_dates(s),
        rates=laying_rates(p, eps_q, eps_w),
        survived=results["survived"],
        low=results["low"],
        high=results["high"],
        swarms=results["swarms"],
        lifetime=results["lifetime"],
    )
    return results
