"""What the page's player needs to know of the times that it plays."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict


class Clock(TypedDict):
    """How the page's player runs through a history. A model gives one with a picture or a run."""

    end: float  # the last time
    unit: str  # the name of the time, which the player shows
    phases: NotRequired[Sequence[str]]  # the names of the equal parts of one unit
    seconds: NotRequired[float]  # how long it takes to play to the end
