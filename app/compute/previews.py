"""Results for a request that waits for its reply: previews, and whatever is already stored.

Previews are computed inside the web worker, so they must never keep the sliders waiting. Those for
maps run at a lower priority, and only so many requests may wait for one. Files wait for no map, and
nothing of a quick model waits for a slow one, as each has its own queue. So do the models that
visitors define, which can be slow on purpose. A preview that nobody waits for any more is dropped,
before its turn or in the middle of it.
"""

from collections.abc import Callable

from app.inputs.model import Arrays
from beehive_core import ParameterError

from .computation import ROUGH_SIZE, ComputeRequest, GridRequest
from .result_store import ResultStore
from .runner import AbandonedError, Runner, YieldingRunner, never_abandoned

# Sliders and files run at a niceness of 0, and each step above that costs a thread a fifth of its
# share of the CPU. A few drags fill any CPU, so that share is all that a map then gets, and the
# steps must be few. A slow model's rough maps come last, as a drag asks for them without end.
# benchmarks.load and benchmarks.crowd pull these numbers opposite ways, so run both after a change.
_USUAL_NICENESS = 2
_DEFINED_NICENESS = 4
_SLOW_SHARP_NICENESS = 4
_SLOW_ROUGH_NICENESS = 8
# With a queue this long, a slow model's sharp maps come late whatever their share. They then take
# only the time that is left over, which keeps its rough maps quick.
_LONG_QUEUE = 6
_LONG_QUEUE_EXTRA_NICENESS = 13

# How many runners Previews has for each. The gateway provides threads for their callers.
MAP_QUEUES = 4
FILE_QUEUES = 3


class Previews:
    """Computes previews and looks up stored results, for the routes of maps, runs and files."""

    def __init__(self, store: ResultStore, *, threads: int, has_own_threads: bool = False) -> None:
        """`threads` is the number of threads that serve requests in this worker.

        A request keeps its thread while it waits in a queue. `has_own_threads` says that the server
        has further threads for that, as our gateway has, so each queue may hold `threads` requests.
        """
        self._store = store
        # Otherwise the queues get equal parts of the threads, and one part is left for all else.
        max_callers = (
            threads if has_own_threads else max(1, threads // (MAP_QUEUES + FILE_QUEUES + 1))
        )
        self._usual_file_runner = Runner(max_callers=max_callers)
        self._slow_file_runner = Runner(max_callers=max_callers)
        self._defined_file_runner = Runner(niceness=_DEFINED_NICENESS, max_callers=max_callers)
        self._defined_runner = Runner(niceness=_DEFINED_NICENESS, max_callers=max_callers)
        self._usual_runner = Runner(niceness=_USUAL_NICENESS, max_callers=max_callers)
        self._slow_rough_runner = Runner(niceness=_SLOW_ROUGH_NICENESS, max_callers=max_callers)
        self._slow_sharp_runner = YieldingRunner(
            niceness=_SLOW_SHARP_NICENESS,
            max_callers=max_callers,
            long_queue=_LONG_QUEUE,
            extra_niceness=_LONG_QUEUE_EXTRA_NICENESS,
        )

    def get_or_compute(
        self,
        request: GridRequest,
        *,
        button_label: str,
        is_abandoned: Callable[[], bool] = never_abandoned,
    ) -> Arrays:
        """Return any preview, or a full grid that a job has stored.

        Raises BusyError if too many previews are waiting, and AbandonedError if one is dropped. If
        a job is needed, raises as `get_stored` does.
        """
        return self._get(request, self._runner_for(request), button_label, is_abandoned)

    def get_for_file(
        self,
        request: GridRequest,
        *,
        button_label: str,
        is_abandoned: Callable[[], bool] = never_abandoned,
    ) -> Arrays:
        """Do as `get_or_compute` does, but ahead of all maps, for an export or a worksheet."""
        return self._get(request, self._file_runner_for(request), button_label, is_abandoned)

    def get_stored(self, request: ComputeRequest, *, button_label: str) -> Arrays:
        """Return a job's result, or raise a ParameterError that names the job's button."""
        stored = self._store.get(request)
        if stored is None:
            raise ParameterError(f"The {request.title} is not stored. Press {button_label} first.")
        return stored

    def _get(
        self,
        request: GridRequest,
        runner: Runner,
        button_label: str,
        is_abandoned: Callable[[], bool],
    ) -> Arrays:
        def on_progress(steps_done: int, steps: int) -> None:
            if is_abandoned():
                raise AbandonedError

        def compute() -> Arrays:
            if request.n == ROUGH_SIZE:  # quicker to compute than to store
                return request.run(progress=on_progress)
            # The store is asked again, as an equal request may have been ahead of this one.
            return self._store.get_or_compute(request, progress=on_progress)

        if not request.is_preview:
            return self.get_stored(request, button_label=button_label)
        if request.computation.is_closed_form:
            return request.run()
        if request.n == ROUGH_SIZE:
            return runner.run(compute, is_abandoned=is_abandoned)
        stored = self._store.get(request)
        if stored is not None:
            return stored
        return runner.run(compute, is_abandoned=is_abandoned)

    def _file_runner_for(self, request: GridRequest) -> Runner:
        if request.hive.model.reader is not None:
            return self._defined_file_runner
        return self._slow_file_runner if request.computation.is_slow else self._usual_file_runner

    def _runner_for(self, request: GridRequest) -> Runner:
        if request.hive.model.reader is not None:
            return self._defined_runner
        if not request.computation.is_slow:
            return self._usual_runner
        return self._slow_rough_runner if request.n == ROUGH_SIZE else self._slow_sharp_runner
