"""Every kind of sentence that the Evolution tab can show, and what must hold if it does.

The checks use the path and the paper's closed form, and none of the code that words them.
"""

import re
from dataclasses import dataclass, replace
from functools import cache, cached_property
from types import SimpleNamespace

import numpy as np
import pytest

from beehive_core import Params
from beehive_core.equilibrium import LETTERS, equilibria, optimum
from beehive_core.evolution import Bred, Evolution, breed, evolve, pressures

NUMBER = r"([-+]?[\d,]*\.?\d+%?)"
VISIBLE = 0.01  # the least move of an altruism that shows on a chart
CHECKS = {}  # by the pattern of a sentence, in which # stands for a number


@dataclass(frozen=True)
class Setting:
    """One visitor's sliders, and the arrays that follow from them."""

    p: Params
    e: Evolution

    def with_values(self, **values):
        return Setting(replace(self.p, **values), self.e)

    def with_kinship(self, **values):
        return Setting(self.p, replace(self.e, **values))

    def hives(self, eps_q, eps_w):
        egg_cost = self.p.u_w / max(1 - self.e.policing, 1e-20)
        return equilibria(SimpleNamespace(**vars(self.p) | {"u_w": egg_cost}), eps_q, eps_w)

    @cached_property
    def path(self):
        return evolve(self.p, self.e)

    @cached_property
    def bred(self) -> Bred:
        return breed(self.p, self.e)

    @property
    def lives(self):
        return self.hives(self.p.eps_q, self.p.eps_w).total > 0

    @property
    def region(self):
        return LETTERS[self.hives(self.p.eps_q, self.p.eps_w).region_index]

    @property
    def end(self):
        return float(self.path.eps_q[-1]), float(self.path.eps_w[-1])

    @property
    def total(self):
        return float(self.hives(*self.end).total)

    @cached_property
    def at_star(self):
        egg_cost = min(self.p.u_w / max(1 - self.e.policing, 1e-20), 100)
        largest = optimum(replace(self.p, u_w=egg_cost))
        return self.with_values(eps_q=largest.eps_q, eps_w=largest.eps_w)

    @property
    def best_total(self):
        return float(self.hives(self.at_star.p.eps_q, self.at_star.p.eps_w).total)

    @property
    def workers_sons(self):
        eps_q, eps_w = self.end
        from_workers = (1 - eps_w) * (1 - self.e.policing) / self.p.u_w
        from_queen = eps_w * (1 - eps_q) / self.p.u_q
        fertilized = np.exp(self.total / self.p.k - 1) / self.p.lambda_w
        return from_workers / (from_workers + from_queen - fertilized)


def claim(pattern):
    """Register the check of one kind of sentence. It gets the setting and the pattern's groups."""

    def register(check):
        CHECKS[pattern] = check
        return check

    return register


@cache
def compiled(pattern):
    return re.compile(pattern.replace("#", NUMBER))


def check_sentence(sentence, setting):
    """Check a sentence, and return its patterns. A sentence that has none is an error."""
    sentence = sentence.replace("−", "-")
    patterns = set()
    for pattern, check in CHECKS.items():
        match = compiled(pattern).fullmatch(sentence)
        if match:
            check(setting, *match.groups())
            patterns.add(pattern)
    assert patterns, "no check knows this sentence"
    return patterns


def read(written):
    return float(written.replace(",", "").removesuffix("%"))


def assert_rounds_to(value, written):
    """Check that a written number is the value, to the last digit that it shows."""
    if written.endswith("%"):
        value *= 100
    decimals = len(written.removesuffix("%").partition(".")[2])
    assert abs(value - read(written)) <= 0.501 * 10**-decimals, f"{value} is not {written}"


def assert_rests(setting):
    assert setting.lives
    again = setting.with_values(eps_q=setting.end[0], eps_w=setting.end[1])
    assert again.end == pytest.approx(setting.end, abs=1e-4)


# The verdict of a living hive.


@claim(r"Selection leads to a hive of # bees, # of the best: (.*) of the drones\.")
def _usual_rest(setting, bees, share, who_lays):
    assert_rests(setting)
    assert_rounds_to(setting.total, bees)
    assert_rounds_to(setting.total / setting.best_total, share)
    assert setting.total > 1.01 * setting.p.k
    sons = setting.workers_sons
    holds = {
        "the queen lays all": sons == 0,
        "the queen lays nearly all": 0 < sons < 0.001,
        "workers lay nearly all": 0.999 < sons < 1,
        "workers lay all": sons == pytest.approx(1, abs=1e-5),
    }
    if who_lays in holds:
        assert holds[who_lays]
    else:
        assert_rounds_to(sons, who_lays.removeprefix("workers lay "))


@claim(
    r"Selection leads to the brink of death: # bees, # of the best\. "
    r"Breed usually stays clear of it\."
)
def _brink(setting, bees, share):
    """Check the theory's rest. What Breed does takes long runs, so test_prose.py checks that."""
    assert_rests(setting)
    assert_rounds_to(setting.total, bees)
    assert_rounds_to(setting.total / setting.best_total, share)
    assert setting.total < 1.01 * setting.p.k


@claim(
    r"Selection leads to the brink of death, at worker altruism #\. "
    r"Default Breed runs end near 0\.75 to 0\.85\."
)
def _brink_of_the_preset(setting, eps_w):
    measured = Setting(Params(eps_q=0.2, eps_w=0.9, lambda_w=5, lambda_d=5), Evolution())
    np.testing.assert_array_equal(setting.path.eps_w, measured.path.eps_w)
    assert setting.total == pytest.approx(setting.p.k)
    assert_rounds_to(setting.end[1], eps_w)


# The verdict of a dead hive.


def follow_remedy(setting, remedy):
    """Do on the sliders what a remedy says."""
    for step in re.split(r", then | and ", remedy.lower()):
        if step == "raise the starting workers":
            setting = setting.with_values(w0=1)
        elif step == "lower the policing":
            setting = setting.with_kinship(policing=0)
        elif step == "raise the worker lifespan":
            setting = setting.with_values(lambda_w=365)
        else:
            assert re.fullmatch("move (it )?to the map's star", step)
            setting = setting.at_star
    return setting


def claim_cause(cause, holds):
    @claim(rf"Nothing evolves, as {cause}\. (.*)\.")
    def _check(setting, remedy):
        assert not setting.lives
        assert holds(setting)
        assert setting.p.w0 > 0 or "no workers" in cause
        assert follow_remedy(setting, remedy).lives


claim_cause("this hive starts with no workers", lambda setting: setting.p.w0 == 0)
claim_cause(
    "this hive dies out under this policing", lambda setting: setting.with_kinship(policing=0).lives
)
claim_cause("this hive dies out: its workers pass on nothing", lambda setting: setting.p.eps_w == 0)
claim_cause(
    "this hive dies out: too little energy for drones", lambda setting: setting.region == "C"
)
claim_cause("this hive dies out: too few queen eggs", lambda setting: setting.region == "D")
claim_cause("this hive dies out for lack of drones", lambda setting: setting.region == "G")
claim_cause("lives are too short for these costs", lambda setting: setting.best_total == 0)


# The tiles.


@claim(
    "Queen altruism ends #, Worker altruism ends #, Workers' sons #, Of the best possible #",
)
def _tiles(setting, eps_q, eps_w, sons, share):
    assert setting.lives
    assert_rounds_to(setting.end[0], eps_q)
    assert_rounds_to(setting.end[1], eps_w)
    assert_rounds_to(setting.workers_sons, sons)
    assert_rounds_to(setting.total / setting.best_total, share)


@claim("Queen altruism ends –, Worker altruism ends –, Workers' sons –, Of the best possible –")
@claim(r"This hive dies out, so it has no path\.")
@claim(r"No selection acts on a dead hive\.")
@claim(r"Every hive is dead in generation 0, so none can breed\.")
def _is_dead(setting):
    assert not setting.lives


# The chart of altruism over time, and the chart of kinship.


@claim(r"Queen altruism goes from # to #, and worker altruism from # to #\.")
def _moves(setting, first_eps_q, last_eps_q, first_eps_w, last_eps_w):
    assert setting.lives
    assert_rounds_to(setting.p.eps_q, first_eps_q)
    assert_rounds_to(setting.p.eps_w, first_eps_w)
    assert_rounds_to(setting.end[0], last_eps_q)
    assert_rounds_to(setting.end[1], last_eps_w)


@claim(r"Relatedness: Her son 1\.00, A nephew #, A brother 0\.50, A sister #\.")
def _relatedness(setting, nephew, sister):
    full_sisters = 1 / setting.e.matings
    for written in nephew, sister:
        assert_rounds_to(0.75 * full_sisters + 0.25 * (1 - full_sisters), written)


def visible_moves(eps_w):
    """Return the signs of the curve's moves that show, in order."""
    moves = []
    turning_point = eps_w[0]
    for value in eps_w:
        change = value - turning_point
        if moves and change * moves[-1] > 0:
            turning_point = value
        elif abs(change) >= VISIBLE:
            moves.append(np.sign(change))
            turning_point = value
    net_change = round(eps_w[-1] - eps_w[0], 3)
    if not moves and net_change != 0:
        return [np.sign(net_change)]
    return moves


def regions_around(setting, eps_q, eps_w, *, distance):
    """Return the regions at four corners around each hive. They differ across a ridge."""
    return [
        setting.hives(np.clip(eps_q + shift, 0, 1), np.clip(eps_w + lift, 0, 1)).region_index
        for shift in (-distance, distance)
        for lift in (-distance, distance)
    ]


LOCATIONS = "at the start|along the ridge|once it moves|at the end"
MOVES_OF_RESULT = {
    "she gives more": [1],
    "she gives less": [-1],
    "more, then less": [1, -1],
    "less, then more": [-1, 1],
    "she gives all": [],
    "in balance": [],
    "held at the brink": [],
}
RESULTS = "|".join(MOVES_OF_RESULT)


def bars(*, where=LOCATIONS, result=RESULTS):
    """Return the pattern of the bars of selection. A sentence matches by each argument."""
    return (
        f"Selection on her altruism, (?:{where}): The hive's size #, Sons given up #, "
        f"Brothers for nephews #, Sum: (?:{result}) #"
    )


def claim_result(result):
    @claim(bars(result=result))
    def _check(setting, size, sons, nephews, written_total):
        total = read(written_total)
        assert read(size) + read(sons) + read(nephews) == pytest.approx(total, abs=0.02)
        assert read(sons) <= 0
        assert read(nephews) * (setting.e.matings - 2) >= 0

        moves = MOVES_OF_RESULT[result]
        assert visible_moves(setting.path.eps_w)[:2] == moves
        eps_q, eps_w = setting.end
        if moves:
            assert np.sign(total) == moves[0]
        elif result == "she gives all":
            assert eps_w == 1
            assert total >= 0
        elif result == "in balance":
            assert total == 0
        else:
            assert setting.hives(eps_q, eps_w + 1e-6 * np.sign(total)).total == 0


for known_result in MOVES_OF_RESULT:
    claim_result(known_result)


@claim(bars(where="at the start"))
def _at_the_start(setting, *written):
    eps_q, eps_w = setting.p.eps_q, setting.p.eps_w
    is_on_ridge = np.ptp(regions_around(setting, eps_q, eps_w, distance=1e-8)) > 0
    if is_on_ridge:  # the path leaves it at once, and so feels the side that it leaves by
        towards = np.array([setting.path.eps_q[1] - eps_q, setting.path.eps_w[1] - eps_w])
        eps_q, eps_w = np.array([eps_q, eps_w]) + 1e-4 * towards
    found = pressures(setting.p, setting.e, eps_q, eps_w)
    values = found.size, found.sons, found.nephews, found.on_eps_w
    for value, number in zip(values, written, strict=True):
        if is_on_ridge:
            assert read(number) == pytest.approx(value, rel=0.05, abs=0.01)
        else:
            assert_rounds_to(value, number)


@claim(bars(where="along the ridge"))
def _along_the_ridge(setting, *_written):
    regions = regions_around(setting, setting.path.eps_q, setting.path.eps_w, distance=0.005)
    assert np.ptp(regions, axis=0).any()


@claim(bars(where="once it moves"))
def _once_it_moves(setting, *_written):
    assert visible_moves(setting.path.eps_w)


@claim(bars(where="at the end"))
def _at_the_end(setting, *_written):
    assert not visible_moves(setting.path.eps_w)


# The chart against policing.


def assert_levels(setting, mates, levels, holds):
    """Check written levels of policing at their ends, just outside those, and at every tenth."""
    percents = set()
    if levels != "no level of policing":
        for stretch in levels.removeprefix("policing of ").split(" and "):
            ends = [round(100 * float(end)) for end in stretch.split(" to ")]
            percents |= set(range(ends[0], ends[-1] + 1))
    changes = {
        percent for percent in range(100) if (percent in percents) != (percent + 1 in percents)
    }
    for percent in changes | {percent + 1 for percent in changes} | set(range(0, 101, 10)):
        there = setting.with_kinship(matings=int(mates), policing=percent / 100)
        assert holds(there) == (percent in percents), percent


@claim(r"With # mates?, workers stop laying at ([^,]*)\.")
def _sterile(setting, mates, levels):
    assert_levels(setting, mates, levels, lambda there: there.lives and there.end[1] == 1)


@claim(r"With # mates?, workers stop laying at (.*), and the hive has no rest at (.*)\.")
def _sterile_or_dead(setting, mates, sterile_levels, dead_levels):
    _sterile(setting, mates, sterile_levels)
    assert_levels(setting, mates, dead_levels, lambda there: not there.lives)


@claim(r"With # mates?, no level of policing gives this hive a rest\.")
def _always_dead(setting, mates):
    assert_levels(setting, mates, "policing of 0 to 1", lambda there: not there.lives)


# The map.

MAP_SIZE = 11
MAP_DESCRIPTION = (
    r"Colours are the total at equilibrium under this policing\. "
    r"Where hives live, arrows show where selection pushes\."
)


def map_totals(setting):
    shares = np.arange(MAP_SIZE) / (MAP_SIZE - 1)
    return setting.hives(shares, shares[:, np.newaxis]).total


@claim(
    rf"Map of queen and worker altruism\. {MAP_DESCRIPTION} "
    r"Values run from # to #, highest at queen altruism # and worker altruism #\."
)
def _range_of_the_map(setting, lowest, highest, eps_q, eps_w):
    assert_rounds_to(map_totals(setting).min(), lowest)
    assert_rounds_to(map_totals(setting).max(), highest)
    assert_rounds_to(setting.hives(read(eps_q), read(eps_w)).total, highest)


@claim(rf"Map of queen and worker altruism\. {MAP_DESCRIPTION} Every value is 0\.")
def _empty_map(setting):
    assert not map_totals(setting).any()


@claim(r"No hive on this map lives, so it has no arrows\.")
def _no_arrows(setting):
    assert setting.best_total == 0


@claim(r"Arrows and path are theory\. Breed can end elsewhere: .* shrink or kill them\.")
def _arrows(setting):
    assert setting.best_total > 0


# The captions of exported figures.

NAMES = {
    "ε_q": "eps_q",
    "ε_w": "eps_w",
    "λ_w": "lambda_w",
    "λ_d": "lambda_d",
    "w_0": "w0",
    "d_0": "d0",
    "T": "t_end",
    "n": "matings",
    "P": "policing",
    "mutation rate": "mutation",
    "mutation size": "mutation_size",
}


@claim(r"Our model, not the paper's: (.*)")
@claim(rf"Total bees, 11 × 11 hives: (.*)<br>Our model, not the paper's\. {MAP_DESCRIPTION}")
def _parameters(setting, listed):
    values = vars(setting.p) | vars(setting.e)
    named = set()
    for pair in re.sub(r"<sub>(.)</sub>", r"_\1", listed).split(", "):
        symbol, written = pair.split(" = ")
        name = NAMES.get(symbol, symbol)
        assert float(written) == values[name]
        named.add(name)
    assert named >= {"k", "lambda_w", "lambda_d", "u_w", "u_q", "u_d", "matings", "policing"}


# A bred run.


@claim(r"In generation #, hives average # bees and worker altruism # \(theory: #\)\.")
def _bred_beside_the_theory(setting, generation, bees, eps_w, theory):
    assert read(generation) == setting.e.generations
    assert_rounds_to(setting.bred.total[-1], bees)
    assert_rounds_to(setting.bred.eps_w[-1], eps_w)
    assert_rounds_to(setting.end[1], theory)


@claim(r"In generation #, hives average # bees\. Without mutation, nothing evolves\.")
def _bred_without_mutation(setting, generation, bees):
    assert read(generation) == setting.e.generations
    assert_rounds_to(setting.bred.total[-1], bees)
    assert set(setting.bred.eps_q) == {setting.p.eps_q}
    assert set(setting.bred.eps_w) == {setting.p.eps_w}


@claim(r"In generation #, every hive died\.")
def _bred_to_death(setting, generation):
    assert setting.lives
    assert np.flatnonzero(setting.bred.total == 0).tolist() == [read(generation)]


@claim(r"In generation # the mean queen altruism is #, and the mean worker altruism #\.")
def _bred_means(setting, generation, eps_q, eps_w):
    assert read(generation) == setting.bred.total.size - 1
    assert_rounds_to(setting.bred.eps_q[-1], eps_q)
    assert_rounds_to(setting.bred.eps_w[-1], eps_w)
