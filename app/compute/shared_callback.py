"""The kind of background callback whose equal requests share one job (single flight)."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any

from .job_process import SetProgress


@dataclass(frozen=True, kw_only=True)
class Lookup:
    """What a shared callback tells the manager about a request before any job starts."""

    cache_key: str  # the same for all requests that one job can serve
    title: str  # what the log calls the job
    ready_reply: dict[str, Any] | None  # the reply, if the work has been done already


class SharedCallback(ABC):
    """Work that many pages may ask for at once. Register an instance's `run` as the callback.

    The callback has one input, the page's request, which is a JSON object. Its "requestId" is a
    number that the page chooses. All that the page hears back repeats that number, so the page can
    tell the reply to its latest request from a late reply to an earlier one:

    - progress, as {"fraction": 0 to 1, "place": queue position, "at": the time, "requestId": ...}
    - the reply, as the object that `run` returned, with "requestId" added
    - or a failure, as {"error": a message, "requestId": ...}, with "lost" if it should ask again
    """

    @abstractmethod
    def look_up(self, page_request: Any) -> Lookup:
        """Check the request, in the web worker. Raises ParameterError if it is a bad one."""

    @abstractmethod
    def run(self, set_progress: SetProgress, page_request: Any) -> dict[str, Any]:
        """Do the work, in a job's process, and tell `set_progress` the fraction that is done."""
