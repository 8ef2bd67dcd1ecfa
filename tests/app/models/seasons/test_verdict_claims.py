"""Every claim of the Seasons tab's verdict and tiles, checked against simulated arrays.

The checks read the bees of this run and of longer or easier ones. They use neither the code that
words the claims nor the results that it reads. A sentence that no check recognises is a failure.
"""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

import beehive_core
from app.models.paper.outcome import paper_outcome
from app.models.seasons.outcome import seasons_outcome
from beehive_core.seasons import simulate
from tests.long_runs import years_survived

from .claims import (
    NUMBER,
    SETTINGS,
    SentenceChecker,
    assert_bees,
    check_each,
    final_year,
    life_of,
    number,
)

pytestmark = pytest.mark.slow

QUARTERS = ["spring", "summer", "autumn", "winter"]
HARDSHIPS = {"the cold": "warmth", "the wait for a new queen": "gap", "swarming": "swarm_share"}
NO_HARDSHIPS = dict.fromkeys(HARDSHIPS.values(), 0)


def years_lived(life):
    return life.t[-1] / 365


def lasts(p, s):
    return years_lived(life_of(p, s)) == s.years


def swarm_days(p, s):
    """Return the days of the swarms, which are where the workers fall in no time."""
    life = life_of(p, s)
    return life.t[1:][(np.diff(life.t) == 0) & (np.diff(life.workers) < 0)]


def workers_each_spring(p, s):
    """Return the workers at the start and after each of 20 years, which are 0 after its death."""
    return simulate(p, replace(s, years=20), times=365 * np.arange(21)).workers


def is_doomed(p, s):
    """Tell whether the hive dies in 20 further years, or halves from year 10 to year 20."""
    workers = workers_each_spring(p, s)
    return not outlives_by_20_years(p, s) or workers[20] <= workers[10] / 2


@cache
def outlives_by_20_years(p, s):
    return years_survived(p, s, of=s.years + 20) == s.years + 20


def lasts_without(p, s, changes):
    """Tell whether the hive, under easier seasons, lasts its years and 20 more."""
    return outlives_by_20_years(p, replace(s, **changes))


# The causes of death.


def check_no_births(parameter, value):
    def check(p, s, match):
        workers = life_of(p, s).workers
        assert (np.diff(workers) <= 1e-6 * workers[1:]).all()
        assert getattr(p, parameter) == value
        assert_dwindles_in_the_paper(p)

    return check


def assert_dwindles_in_the_paper(p):
    midway, at_the_end = beehive_core.simulate(replace(p, t_end=1e5), times=[5e4, 1e5]).workers
    assert at_the_end <= midway / 2


def assert_names_seasons_only_if_present(s, match):
    assert (match["without_seasons"] is not None) == (s.amplitude > 0)


def check_dies_in_the_paper(p, s, match):
    assert_dwindles_in_the_paper(p)
    assert_names_seasons_only_if_present(s, match)
    assert match["why"] == paper_outcome(p).limits.cause  # the paper's own tests check its words


def check_only_cause(parameter):
    def check(p, s, match):
        assert getattr(s, parameter) > 0
        assert lasts_without(p, s, {parameter: 0})

    return check


def check_several_causes(p, s, match):
    parameters = [HARDSHIPS[noun] for noun in match[1].split(" nor ")]
    without_all = dict.fromkeys(parameters, 0)
    assert lasts_without(p, s, without_all)
    for kept in parameters:
        assert is_doomed(p, replace(s, **without_all | {kept: getattr(s, kept)}))


def check_lean_months(p, s, match):
    assert is_doomed(p, replace(s, **NO_HARDSHIPS))
    assert lasts_without(p, s, NO_HARDSHIPS | {"amplitude": 0})


def check_runs_out(p, s, match):
    in_paper = beehive_core.simulate(replace(p, t_end=100_000))
    assert in_paper.workers.min() < 1 < in_paper.total[-1]
    assert_names_seasons_only_if_present(s, match)


NO_BIRTHS = "no worker is ever born, as "
NO_SEASONS = "(?P<without_seasons>even without seasons, )?"
PAPERS_CAUSE = "(?:the queen lays|the drones get|it raises|the workers pass on|costs are) .*"

CAUSES = SentenceChecker(
    {
        NO_BIRTHS + "the workers pass nothing to the queen": check_no_births("eps_w", 0),
        NO_BIRTHS + "the queen passes nothing to the drones": check_no_births("eps_q", 0),
        NO_BIRTHS + "the queen keeps nothing for eggs": check_no_births("eps_q", 1),
        NO_SEASONS + "its workers run out before it can settle": check_runs_out,
        NO_SEASONS + f"(?P<why>{PAPERS_CAUSE})": check_dies_in_the_paper,
        "it is too small to keep warm": check_only_cause("warmth"),
        "it does not recover from losing its queen": check_only_cause("gap"),
        "it does not recover from swarming": check_only_cause("swarm_share"),
        "it can bear neither (.* nor .*)": check_several_causes,
        "too few workers can outlive the lean months": check_lean_months,
    }
)


# The swarms and the size of a hive that lasts.


def check_swarm_count(count):
    def check(p, s, match):
        assert len(swarm_days(p, s)) == count

    return check


def check_many_swarms(p, s, match):
    assert len(swarm_days(p, s)) == int(match[1])


def check_yearly_swarms(p, s, match):
    assert (swarm_days(p, s) // 365).tolist() == list(range(s.years))


def check_spring_swarms(p, s, match):
    check_yearly_swarms(p, s, match)
    assert s.amplitude > 0
    assert (swarm_days(p, s) % 365 < 365 / 4).all()


SWARMING = SentenceChecker(
    {
        "but does not swarm": check_swarm_count(0),
        "and swarms once": check_swarm_count(1),
        "and swarms twice": check_swarm_count(2),
        r"and swarms (\d+) times": check_many_swarms,
        "and swarms yearly": check_yearly_swarms,
        "and swarms every spring": check_spring_swarms,
    }
)


def check_range(p, s, match):
    assert_bees(match["low"], final_year(p, s).low)
    assert_bees(match["high"], final_year(p, s).high)


SIZES = SentenceChecker(
    {
        rf"between (?P<low>{NUMBER}) and (?P<high>{NUMBER}) bees": check_range,
        rf"(?P<low>(?P<high>{NUMBER})) bees": check_range,
    }
)


# The verdicts.


def check_lasts(p, s, match):
    assert lasts(p, s)
    SWARMING.check(match["swarming"], p, s)
    SIZES.check(match["size"], p, s)

    assert outlives_by_20_years(p, s)
    assert beehive_core.equilibrium(p).total > 0


def check_lasts_years(years):
    def check(p, s, match):
        assert s.years == years
        check_lasts(p, s, match)

    return check


def check_lasts_many_years(p, s, match):
    assert s.years == int(match["years"]) > 2
    check_lasts(p, s, match)


def check_dying(p, s, match):
    assert lasts(p, s)
    year = int(match["year"])
    assert year - 1 <= years_survived(p, s, of=100) < year
    CAUSES.check(match["cause"], p, s)


def check_dying_slowly(p, s, match):
    workers = workers_each_spring(p, s)
    assert (np.diff(workers[s.years - 1 :]) < 0).all()
    assert workers[20] * (workers[20] / workers[19]) ** 80 > 1
    CAUSES.check(match["cause"], p, s)


def check_dies(p, s, match):
    life = life_of(p, s)
    assert not lasts(p, s)
    assert life.workers[-1] <= 1 + 1e-6
    assert int(years_lived(life)) + 1 == int(match["year"])
    CAUSES.check(match["cause"], p, s)


def check_dies_in_a_season(p, s, match):
    check_dies(p, s, match)
    assert s.amplitude > 0
    assert match["season"] == QUARTERS[int(4 * years_lived(life_of(p, s))) % 4]


def check_dies_at_once(p, s, match):
    life = life_of(p, s)
    assert life.t[-1] == 0
    assert life.workers[0] < 1


LASTING = r"(?P<swarming>(?:and|but) [^,]*), with (?P<size>.* bees?)"
FINAL = LASTING + r" in the final year\."
DEATH = r"year (?P<year>\d+): (?P<cause>.*)\."
VERDICTS = SentenceChecker(
    {
        rf"The hive lasts its one year {LASTING}\.": check_lasts_years(1),
        rf"The hive lasts both years {FINAL}": check_lasts_years(2),
        rf"The hive lasts all (?P<years>\d+) years {FINAL}": check_lasts_many_years,
        rf"The hive is dying, and would end in {DEATH}": check_dying,
        r"The hive is dying, but would take over 100 years: (?P<cause>.*)\.": check_dying_slowly,
        rf"The hive dies in {DEATH}": check_dies,
        rf"The hive dies in the (?P<season>\w+) of {DEATH}": check_dies_in_a_season,
        r"The hive dies at once: it starts without a whole worker\.": check_dies_at_once,
    }
)


def check_tiles(p, s):
    hive = seasons_outcome(p, s)
    tiles = hive.stats
    assert list(tiles) == ["Years survived", "Final year's low", "Final year's high", "Swarms"]

    survival = re.fullmatch(rf"({NUMBER}) of (\d+)(, dying)?", tiles["Years survived"])
    assert 0 <= years_lived(life_of(p, s)) - number(survival[1]) <= 0.01
    assert int(survival[2]) == s.years
    assert bool(survival[3]) == ("is dying" in hive.verdict)

    assert int(tiles["Swarms"]) == len(swarm_days(p, s))
    if lasts(p, s):
        assert_bees(tiles["Final year's low"], final_year(p, s).low)
        assert_bees(tiles["Final year's high"], final_year(p, s).high)
    else:
        assert tiles["Final year's low"] == tiles["Final year's high"] == "–"


def test_every_verdict_and_every_tile_is_true():
    def check(p, s):  # together, while the hive's outcome is still in its cache
        VERDICTS.check(seasons_outcome(p, s).verdict, p, s)
        check_tiles(p, s)

    check_each(SETTINGS, check)
    for checker in VERDICTS, CAUSES, SWARMING, SIZES:
        assert checker.unused == set()
