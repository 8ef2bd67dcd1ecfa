"""What a lesson adds to the live answers. It travels in their queries, and is no part of a link."""

from dataclasses import dataclass
from urllib.parse import urlencode

from beehive_core import ParameterError, Params
from beehive_core.params import DEFAULTS

from .links import Pairs
from .parsing import edited
from .pins import entries_of, hive_text


@dataclass(frozen=True)
class Scene:
    ghost: Params | None = None  # the earlier hive
    goal: tuple[str, ...] = ()  # claims to make true, about this hive and the ghost
    free: tuple[str, ...] = ()  # the parameters that may move on the way
    guessing: bool = False  # so nothing may hint at a better hive
    plain: bool = False  # for beginners: no regions

    @property
    def query(self) -> str:
        keys = {
            "ghost": [hive_text(self.ghost)] if self.ghost else [],
            "goal": self.goal,
            "free": self.free,
            "guessing": ["1"] * self.guessing,
            "plain": ["1"] * self.plain,
        }
        return urlencode(keys, doseq=True)


def read_scene(pairs: Pairs) -> Scene:
    keys, ghost = dict(pairs), None
    if "ghost" in keys:
        ghost, problems = edited(DEFAULTS, entries_of(keys["ghost"]))
        if problems:
            raise ParameterError(" ".join(problems))
    goal, free = (tuple(value for key, value in pairs if key == x) for x in ("goal", "free"))
    return Scene(ghost, goal, free, "guessing" in keys, "plain" in keys)
