"""What a lesson adds to the live answers. It travels in their queries, and is no part of a link."""

from dataclasses import dataclass
from urllib.parse import urlencode

from beehive_core import ParameterError

from .links import Pairs
from .setups import HiveSetup, TableTypes, entries_of, read_setup


@dataclass(frozen=True)
class LessonContext:
    earlier: HiveSetup | None = None  # the earlier hive
    goal: tuple[str, ...] = ()  # claims to make true, about this hive and the ghost
    free: tuple[str, ...] = ()  # the parameters that may move on the way
    guessing: bool = False  # so nothing may hint at a better hive
    beginner: bool = False  # for beginners: no regions

    @property
    def query(self) -> str:
        keys = {
            "earlier": [self.earlier.text] if self.earlier else [],
            "goal": self.goal,
            "free": self.free,
            "guessing": ["1"] * self.guessing,
            "beginner": ["1"] * self.beginner,
        }
        return urlencode(keys, doseq=True)


def read_scene(kinds: TableTypes, pairs: Pairs) -> LessonContext:
    keys, earlier = dict(pairs), None
    if "earlier" in keys:
        earlier, problems = read_setup(kinds, entries_of(keys["earlier"]))
        if problems:
            raise ParameterError(" ".join(problems))
    goal, free = (tuple(value for key, value in pairs if key == x) for x in ("goal", "free"))
    return LessonContext(earlier, goal, free, "guessing" in keys, "beginner" in keys)
