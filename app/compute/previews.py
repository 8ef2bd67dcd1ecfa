"""Results for a request that waits for its reply: previews, and whatever is already stored.

Previews are computed inside the web worker, so they must never keep the sliders waiting. They run
at a low priority, and only a few of the worker's threads may wait for one. One that nobody
waits for any more is dropped, before its turn or in the middle of it.
"""

from collections.abc import Callable
from typing import Any

from beehive_core import ParameterError

from .computation import PREVIEW_SIZE, PREVIEW_SIZES, ROUGH_SIZE, ComputeRequest
from .result_store import ResultStore
from .runner import AbandonedError, Runner, never_abandoned

# Sliders come first, then cheap maps, then a slow model's rough and sharp ones. Five more steps of
# niceness leave a thread a third of its share of the CPU.
_USUAL_NICENESS = 5
_SLOW_ROUGH_NICENESS = 12
_SLOW_PREVIEW_NICENESS = 17


class Previews:
    """Where the routes for maps, long runs and exports get their results."""

    def __init__(self, store: ResultStore, *, threads: int) -> None:
        """`threads` is the number of threads that serve requests in this worker."""
        self._store = store
        # Each of the three runners may tie up a quarter, which leaves a quarter for all else.
        max_callers = max(1, threads // 4)
        self._usual_runner = Runner(niceness=_USUAL_NICENESS, max_callers=max_callers)
        self._slow_runners = {
            ROUGH_SIZE: Runner(niceness=_SLOW_ROUGH_NICENESS, max_callers=max_callers),
            PREVIEW_SIZE: Runner(niceness=_SLOW_PREVIEW_NICENESS, max_callers=max_callers),
        }

    def get_or_compute(
        self,
        request: ComputeRequest,
        *,
        button_label: str,
        is_abandoned: Callable[[], bool] = never_abandoned,
    ) -> Any:
        """Return any preview, or a full grid or long run that a job has stored.

        Raises BusyError if too many previews are waiting, and AbandonedError if one is dropped. If
        a job is needed, raises a ParameterError that tells the user to press the button with this
        label.
        """

        def on_progress(steps_done: int, steps: int) -> None:
            if is_abandoned():
                raise AbandonedError

        def compute() -> Any:
            if is_abandoned():
                raise AbandonedError
            if request.n == ROUGH_SIZE:  # quicker to compute than to store
                return request.run(progress=on_progress)
            # The store is asked again, as an equal request may have been ahead of this one.
            return self._store.get_or_compute(request, progress=on_progress)

        if request.computation.is_closed_form and request.n in PREVIEW_SIZES:
            return request.run()
        if request.n == ROUGH_SIZE:
            return self._runner_for(request).run(compute, is_abandoned=is_abandoned)
        stored = self._store.get(request)
        if stored is not None:
            return stored
        if request.n not in PREVIEW_SIZES:
            raise ParameterError(f"The {request.title} is not stored. Press {button_label} first.")
        return self._runner_for(request).run(compute, is_abandoned=is_abandoned)

    def _runner_for(self, request: ComputeRequest) -> Runner:
        if request.computation.is_slow:
            return self._slow_runners[request.n]
        return self._usual_runner
