"""Find the evolutionary equilibrium of each of many hives, for arrays of any parameters."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from beehive_core.model import Array
from beehive_core.params import Params
from beehive_core.result import Result
from beehive_core.solver.lanes import as_records
from beehive_core.solver.scanning import Progress, Results, scan_in_chunks

from .economy import make_economy
from .params import Evolution
from .scan_kernel import integrate_many, new_workspace
from .theory import MAX_BACKWARD_STEPS

CHUNK_CELLS = 256  # enough to keep the lanes full, few enough to share out evenly


@dataclass(frozen=True, eq=False, repr=False)
class Rests(Result):
    """What `scan` returns: each Path's last point, in the shape to which its arrays broadcast."""

    eps_q: Array
    eps_w: Array
    total: Array
    is_at_rest: NDArray[np.bool_]  # as in Path


def scan(
    p: Params,
    e: Evolution,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    **parameters: ArrayLike,
) -> Rests:
    """Return the end of `evolve`'s path for each element of these arrays, which broadcast.

    p and e give the other parameters. The altruisms that are given are where a path starts. threads
    and progress are as in the paper's scan.
    """
    results = scan_in_chunks(
        _fill_chunk,
        [p, e],
        parameters,
        outputs={"eps_q": float, "eps_w": float, "total": float, "is_at_rest": bool},
        threads=threads,
        progress=progress,
        chunk_cells=CHUNK_CELLS,
    )
    return Rests(**results)


def _fill_chunk(p: Params, e: Evolution, results: Results) -> None:
    count = results["total"].size
    results["eps_q"][:] = p.eps_q
    results["eps_w"][:] = p.eps_w
    fullness = np.empty(count)
    integrate_many(
        new_workspace(),
        as_records(make_economy(p, e), count),
        MAX_BACKWARD_STEPS,
        eps_q=results["eps_q"],
        eps_w=results["eps_w"],
        fullness=fullness,
        is_at_rest=results["is_at_rest"],
    )
    results["total"][:] = p.k * fullness
