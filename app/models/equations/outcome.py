"""The results for one hive of typed equations, and the verdict above the charts."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from app.inputs.definition_faults import DefinitionError, Remark
from app.inputs.hive import Hive
from app.inputs.parameters import Values
from app.models.paper.model import MODEL as PAPER_MODEL
from app.results.wording import NO_VALUE
from app.views.tab import Summary, Thumbnail
from beehive_core.equations.reader.checks import doubts
from beehive_core.equations.reader.syntax import END_TIME, TIME, TOTAL
from beehive_core.equations.trajectory import DISPLAY_ACCURACY
from beehive_core.model import Array
from beehive_core.table import ParameterError

from .behaviour import Behaviour, Kind, find_behaviour
from .comparison import paper_settings
from .numbers import format_value
from .reading import DEFAULT_MODEL, TypedModel, as_typed, solve_within_budget
from .thinning import steps_to_keep
from .vocabulary import CASTES, Vocabulary

_MOST_STEPS_KEPT = 3000
_MOST_STATE_TILES = 3
_ROOM_PAST_PEAK = 1.1  # in the comb beside the verdict
_PAPER_LABEL = "The paper's total"
_END_NOISE = 1e-8  # as a share of a curve's peak, or of 1. A smaller end is written as 0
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

    def curve(self, name: str) -> tuple[Array, Array]:
        """Return the times and the values of the total, a state or a named quantity."""
        if name == TOTAL or name in self.states:
            return self.t, self._solved(name)
        typed, t = self.words.typed, self.t
        if TIME in typed.system.used_names:
            # The solver's steps follow the states, and a function of t alone may be far quicker.
            t = np.union1d(t, np.linspace(0, t[-1], _MOST_STEPS_KEPT))
        states = [np.interp(t, self.t, values) for values in self.states.values()]
        return t, typed.named_values(self.settings, states, t, shape=t.shape)[name]

    def end(self, name: str = TOTAL) -> float:
        """Return the last value of the total or of a state."""
        values = self._solved(name)
        last = float(values[-1])
        noise = _END_NOISE * min(np.nanmax(np.abs(values)), 1)
        return 0.0 if self.behaviour.kind is Kind.REST and abs(last) < noise else last

    def _solved(self, name: str) -> Array:
        return self.total if name == TOTAL else self.states[name]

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
            sentence += " Do not trust its end, which changes with the solver's tolerance."
        return sentence

    def _predicate(self) -> str:
        words, behaviour = self.words, self.behaviour
        amount = words.amount(self.end())
        if behaviour.kind is Kind.REST:
            had_a_bee = self.total.max() >= 1
            has_died = words.counts_bees and had_a_bee and 0 <= self.total[-1] < 1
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
        return f"still swings, and of late has had {extent}"


def outcome_of(hive: Hive) -> Outcome | Remark:
    """Return the hive's run, or why it has none. Every part of a reply asks, so it is cached."""
    return _solve(as_typed(hive.model), tuple(hive.values.items()))


def paper_outcome_of(hive: Hive) -> Outcome | None:
    """Return the paper's run at the same settings, if the hive is a changed one that has those."""
    model = as_typed(hive.model)
    values = paper_settings(model, hive.values)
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
    if words.is_comparable and not model.has_the_papers_equations:
        paper = paper_outcome_of(hive)
        stats[_PAPER_LABEL] = NO_VALUE if paper is None else format_value(paper.end())

    if isinstance(outcome, Remark):
        opening = f"This {words.noun} cannot be solved. " if outcome.line else ""
        return Summary(verdict=opening + outcome.message, stats=stats, remark=outcome)
    doubt = next(doubts(model.typed.system), None)
    return Summary(
        verdict=outcome.verdict,
        stats=stats,
        thumbnail=_thumbnail(outcome),
        remark=Remark(message=doubt) if doubt else None,
    )


def _thumbnail(outcome: Outcome) -> Thumbnail | None:
    if not outcome.words.is_hive:
        return None
    workers, drones = (max(float(outcome.states[name][-1]), 0) for name in CASTES)
    peak = float(np.sum([outcome.states[name] for name in CASTES], axis=0).max())
    return Thumbnail(workers=workers, drones=drones, room=_ROOM_PAST_PEAK * peak)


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
    values = DEFAULT_MODEL.defaults | dict(settings)
    try:
        run = Hive.of(PAPER_MODEL, values).run()
    except ParameterError:  # it would start with too many bees
        return None
    states = np.array([run["workers"], run["drones"]])
    return _outcome(DEFAULT_MODEL, values, run["t"], run["total"], states, is_sensitive=False)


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
