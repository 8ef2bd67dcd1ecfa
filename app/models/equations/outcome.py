"""The results for one hive of typed equations, and the verdict above the charts."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from app.inputs.definition_faults import DefinitionError, Remark
from app.inputs.hive import Hive
from app.inputs.parameters import Values
from app.models.paper.model import MODEL as PAPER
from app.results.wording import NO_VALUE
from app.views.tab import Summary
from beehive_core.equations.reader.checks import doubts
from beehive_core.equations.reader.syntax import END_TIME, TOTAL
from beehive_core.equations.trajectory import DISPLAY_ACCURACY
from beehive_core.model import Array
from beehive_core.table import ParameterError

from .behaviour import Behaviour, Kind, find_behaviour
from .comparison import paper_values
from .numbers import format_value
from .reading import MODEL, TypedModel, as_typed, solve_within_budget
from .thinning import steps_to_keep
from .vocabulary import Vocabulary

_MOST_STEPS_KEPT = 3000
_MOST_STATE_TILES = 3
_PAPER_LABEL = "The paper's total"
_NOISE_SHARE = 1e-9  # of a curve's peak. A smaller end is the solver's error, and is written as 0
_STILL_MOVING = {
    Kind.RISING: "and is still growing",
    Kind.FALLING: "and is still shrinking",
    Kind.CHANGING: "and has not come to rest",
}


@dataclass(frozen=True, kw_only=True, eq=False)
class Outcome:
    """A run that has been solved, at enough of its steps to draw it."""

    words: Vocabulary
    t: Array
    settings: Values
    total: Array
    states: dict[str, Array]
    behaviour: Behaviour
    is_sensitive: bool

    def curve(self, name: str) -> Array:
        if name == TOTAL:
            return self.total
        return self.states[name] if name in self.states else self._quantity(name)

    def _quantity(self, name: str) -> Array:
        states = self.states.values()
        return self.words.typed.named_values(self.settings, states, self.t, shape=self.t.shape)[
            name
        ]

    def end(self, name: str = TOTAL) -> float:
        """Return the last value of the total or of a state."""
        curve = self.curve(name)
        last = float(curve[-1])
        has_faded = self.behaviour.kind is Kind.REST and abs(last) < _NOISE_SHARE * abs(curve).max()
        return 0.0 if has_faded else last

    @cached_property
    def ends(self) -> dict[str, float]:
        """The last value of every name, with the named quantities computed at that moment alone."""
        states = [curve[-1] for curve in self.states.values()]
        named = self.words.typed.named_values(self.settings, states, self.t[-1], shape=())
        return {name: float(value) for name, value in named.all().items()}

    @cached_property
    def verdict(self) -> str:
        when = self.words.at_the_end(float(self.t[-1]))
        sentence = f"{when[0].upper()}{when[1:]} the {self.words.noun} {self._predicate()}."
        if self.is_sensitive:
            sentence += " Its last values change with the solver's tolerance, so do not trust them."
        return sentence

    def _predicate(self) -> str:
        words, behaviour = self.words, self.behaviour
        amount = words.amount(self.end())
        if behaviour.kind is Kind.REST:
            has_died = words.counts_bees and 0 <= self.total[-1] < 1 <= self.total.max()
            return "has died out" if has_died else f"is at rest, with {amount}"
        if behaviour.kind in _STILL_MOVING:
            return f"has {amount}, {_STILL_MOVING[behaviour.kind]}"

        low, high = format_value(behaviour.low), format_value(behaviour.high)
        between = f"between {low} and {high}"
        extent = f"{between} bees" if words.counts_bees else f"a total {between}"
        if behaviour.is_total_steady:
            extent = amount
        if behaviour.kind is Kind.CYCLE:
            return f"is in a cycle of {words.duration(behaviour.period)}, with {extent}"
        return f"still swings, but not alike each time. Of late it has had {extent}"


def outcome_of(hive: Hive) -> Outcome | Remark:
    """Return the hive's run, or why it has none. Every part of a reply asks, so it is cached."""
    return _solve(as_typed(hive.model), tuple(hive.values.items()))


def paper_outcome_of(hive: Hive) -> Outcome | None:
    """Return the paper's run at the same settings, if the hive is a changed one that has those."""
    model = as_typed(hive.model)
    values = paper_values(model, hive.values)
    if values is None or model.has_the_papers_equations:
        return None
    return _solve_the_papers(tuple(values.items()))


def summarize(hive: Hive) -> Summary:
    model = as_typed(hive.model)
    words = model.words
    names = [TOTAL, *words.counted_states[:_MOST_STATE_TILES]]
    outcome = outcome_of(hive)
    stats = {
        words.labels[name]: format_value(outcome.end(name))
        if isinstance(outcome, Outcome)
        else NO_VALUE
        for name in names
    }
    if words.has_altruism and not model.has_the_papers_equations:
        paper = paper_outcome_of(hive)
        stats[_PAPER_LABEL] = NO_VALUE if paper is None else format_value(paper.end())

    if isinstance(outcome, Remark):
        opening = f"This {words.noun} cannot be solved. " if outcome.line else ""
        return Summary(verdict=opening + outcome.message, stats=stats, remark=outcome)
    doubt = next(doubts(model.typed.system), None)
    return Summary(
        verdict=outcome.verdict, stats=stats, remark=Remark(message=doubt) if doubt else None
    )


@lru_cache(maxsize=128)
def _solve(model: TypedModel, settings: tuple[tuple[str, float], ...]) -> Outcome | Remark:
    values = dict(settings)
    try:
        run = solve_within_budget(model.typed, values, accuracy=DISPLAY_ACCURACY)
    except DefinitionError as error:
        return error.remark
    states = np.array([run[name] for name in model.typed.states])
    return _outcome(model, values, run.t, run.total, states, is_sensitive=run.is_sensitive)


@lru_cache(maxsize=128)
def _solve_the_papers(settings: tuple[tuple[str, float], ...]) -> Outcome | None:
    """Use the paper's own kernel, which is several times as fast as the engine for one hive."""
    values = MODEL.defaults | dict(settings)
    try:
        run = Hive.of(PAPER, values).run()
    except ParameterError:  # it would start with too many bees
        return None
    states = np.array([run["workers"], run["drones"]])
    return _outcome(MODEL, values, run["t"], run["total"], states, is_sensitive=False)


def _outcome(
    model: TypedModel, values: Values, t: Array, total: Array, states: Array, *, is_sensitive: bool
) -> Outcome:
    behaviour = find_behaviour(t, total=total, states=states)
    if t.size > _MOST_STEPS_KEPT:
        curves = np.vstack([states, total])
        is_kept = steps_to_keep(t, curves, shown_until=values[END_TIME], most=_MOST_STEPS_KEPT)
        t, total, states = t[is_kept], total[is_kept], states[:, is_kept]
    return Outcome(
        words=model.words,
        t=t,
        settings=values,
        total=total,
        states=dict(zip(model.typed.states, states, strict=True)),
        behaviour=behaviour,
        is_sensitive=is_sensitive,
    )
