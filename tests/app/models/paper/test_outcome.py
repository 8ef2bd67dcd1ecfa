"""The verdict, the statistics and the limits of one hive."""

import re

import pytest
from hypothesis import given, settings

from app.models.paper.energy_budget import energy_budget
from app.models.paper.outcome import paper_outcome
from beehive_core import Params
from beehive_core.equilibrium import REGIONS
from tests.hives import any_hive


@pytest.mark.parametrize(
    ("params", "words"),
    [
        (Params(), "The hive thrives at 31,096 bees, limited by the number of drones."),
        (Params(eps_q=0.1), "limited by the drones' energy"),
        (Params(eps_q=0.95, eps_w=1), "dies out: it raises too few drones"),
        (Params(eps_q=0.98, eps_w=1), "the queen lays too few eggs and it raises too few drones"),
        (Params(eps_w=0), "dies out: the workers pass on nothing"),
        (Params(t_end=20), "has not settled by time 20"),
        (Params(eps_w=0.0475), "is dying out"),
        (Params(w0=0), "dies out: it has no workers"),
        (Params(w0=1e-12, d0=0, t_end=5), "under one bee and is heading for 31,096"),
        (Params(eps_q=0.25, eps_w=0.1, lambda_w=20, lambda_d=20), "on the very edge"),
    ],
)
def test_the_verdict_is_truthful(params, words):
    assert words in paper_outcome(params).verdict


@pytest.mark.parametrize(
    ("params", "limit"),
    [
        (Params(), "Drones"),
        (Params(eps_q=0.1), "Drones' energy"),
        (Params(eps_w=0.02), "Queen's eggs"),
        (Params(eps_q=0.95, eps_w=1), "Drones"),
    ],
)
def test_the_binding_limit_is_the_regions(params, limit):
    assert [bar.label for bar in energy_budget(paper_outcome(params)).binding] == [limit]


# How the verdict and the legend of the regions each speak of a limit.
BLAME = {
    "Queen's eggs": "queen's eggs|queen lays|queen eggs(?! to spare)",
    "Drones' energy": "drones' energy|energy for drones|drones get",
    "Drones": "(number of|few|no|short of|lack of) drones",
}


@pytest.mark.slow
@given(any_hive())
@settings(max_examples=500)
def test_verdict_region_bars_and_statistics_tell_one_story(params):
    hive = paper_outcome(params)
    budget = energy_budget(hive)
    verdict = hive.verdict
    assert not re.search(r"nan|inf|\de[-+]", f"{verdict} {hive.stats} {budget.description}")

    share = hive.stats["Of the best possible"]
    if share != "–":
        percent = float(share.split("%")[0].replace(",", ""))
        assert percent == pytest.approx(100 * hive.total / hive.best_total, abs=0.5)
    assert (hive.stats["Time to settle"] == "not settled") == (not hive.has_settled)

    if hive.is_on_edge:
        assert "very edge" in verdict
    elif params.w0 == 0:
        assert hive.region == "–"
        assert set(budget.limits.values()) == {0}
        assert "no workers" in verdict
    else:
        region_words = REGIONS[hive.region]
        blamed = {label for label, pattern in BLAME.items() if re.search(pattern, verdict)}
        assert blamed == {limit.label for limit in budget.binding}
        assert re.search(BLAME[budget.binding[0].label], region_words)
        assert min(budget.limits[limit] for limit in budget.binding) == min(budget.limits.values())
        assert bool(re.search("dies out|dying out|will die out", verdict)) == (
            "dies" in region_words
        )
        assert ("not settled" in verdict) == (not hive.has_settled)


def test_a_young_hive_is_a_small_share_of_the_best():
    assert paper_outcome(Params(t_end=1)).stats["Of the best possible"] == "0.1%"
