"""The figures of the evolution model."""

import re

import pytest

from app.figures.theme import Theme
from app.models.evolution.figures import kinship_figure
from app.models.evolution.outcome import evolution_outcome
from beehive_core.evolution import Evolution, selection
from tests.hives import random_hives, random_tables


def test_the_kinship_bars_add_up_to_the_selection_on_workers():
    hives = map(evolution_outcome, random_hives(30), random_tables(Evolution, 30))
    living = [hive for hive in hives if hive.is_alive]
    assert len(living) >= 5
    for hive in living:
        alt = kinship_figure(hive, Theme())["layout"]["meta"]["alt"].replace("−", "-")
        *parts, total = map(float, re.findall(r"[-+]\d+\.\d\d", alt))
        _, on_eps_w = selection(hive.params, hive.evolution)
        message = "app/models/evolution/figures/kinship.py disagrees with the core's selection"
        assert total == pytest.approx(on_eps_w, abs=0.005), message
        assert sum(parts) == pytest.approx(on_eps_w, abs=0.005 * len(parts)), message
