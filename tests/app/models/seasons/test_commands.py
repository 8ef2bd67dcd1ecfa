"""The command of the seasons model."""

import io

import numpy as np
import pandas as pd
from click.testing import CliRunner

from app import cli
from beehive_core import Params
from beehive_core.seasons import Seasons, simulate, sweep


def test_the_command_writes_one_hive_or_a_grid():
    def written(*flags):
        result = CliRunner().invoke(cli.beehive, ["seasons", "--years", "2", "-o", "-", *flags])
        return pd.read_csv(io.StringIO(result.stdout))

    seasons = Seasons(years=2)
    table = written()
    np.testing.assert_array_equal(table.total, simulate(Params(), seasons).total)
    assert set(table.laying) == {0, 1}
    assert set(table.swarms) == {2}
    assert set(table.years) == {2}

    lows = written("-n", "5").pivot(index="eps_w", columns="eps_q", values="low")
    np.testing.assert_array_equal(lows, sweep(Params(), seasons, 5).low)
