"""What an open lesson adds to the page's requests. It is no part of a shared link."""

from dataclasses import dataclass
from functools import lru_cache
from urllib.parse import urlencode

from beehive_core import ParameterError

from .kept_values import kept_text, read_kept_values, split_kept_text
from .links import QueryPairs, values_of
from .model_set import ModelSet
from .parameters import LinkValues


@dataclass(frozen=True, kw_only=True)
class LessonContext:
    """What figures and sentences need to know of the lesson step that is open.

    The page sends it with each request, so answering a drag needs no lesson file.
    """

    # The kept values of the hive before the step's change, which is drawn faintly.
    earlier: LinkValues | None = None
    earlier_definition: str = ""  # that of its model, if a text defines that
    goal: tuple[str, ...] = ()  # the claims that the student must make true
    free_parameters: tuple[str, ...] = ()  # those that she may move to reach the goal
    may_edit: bool = False  # she may also change the definition
    is_guessing: bool = False  # she has not answered yet, so nothing may hint at a better hive
    is_for_beginners: bool = False  # a model leaves out its finer points

    @property
    def is_open(self) -> bool:
        """Whether the page shows a lesson step, where a clear picture outranks a steady scale."""
        return self.is_guessing or self.earlier is not None

    def to_query(self) -> str:
        pairs: QueryPairs = []
        if self.earlier is not None:
            pairs.append(("earlier", kept_text(self.earlier)))
        if self.earlier_definition:
            pairs.append(("earlier_text", self.earlier_definition))
        pairs += [("goal", claim) for claim in self.goal]
        pairs += [("free", name) for name in self.free_parameters]
        if self.may_edit:
            pairs.append(("editing", "1"))
        if self.is_guessing:
            pairs.append(("guessing", "1"))
        if self.is_for_beginners:
            pairs.append(("beginner", "1"))
        return urlencode(pairs)


NO_LESSON = LessonContext()


def read_lesson_context(models: ModelSet, pairs: QueryPairs) -> LessonContext:
    """Read what `LessonContext.to_query` wrote."""
    texts = dict(pairs)
    earlier = None
    if "earlier" in texts:
        earlier = _read_earlier(models, texts["earlier"])
    return LessonContext(
        earlier=earlier,
        earlier_definition=texts.get("earlier_text", ""),
        may_edit="editing" in texts,
        goal=tuple(values_of(pairs, "goal")),
        free_parameters=tuple(values_of(pairs, "free")),
        is_guessing="guessing" in texts,
        is_for_beginners="beginner" in texts,
    )


@lru_cache(maxsize=64)
def _read_earlier(models: ModelSet, text: str) -> LinkValues:
    """Read the earlier hive. It is cached, as every request from an open step has the same text."""
    earlier, problems = read_kept_values(models, split_kept_text(text))
    if problems:
        raise ParameterError(" ".join(problems))
    return earlier
