"""The command of the evolution model."""

import io

import numpy as np
import pandas as pd
from click.testing import CliRunner

from app import cli
from beehive_core import Params
from beehive_core.evolution import Evolution, breed, evolve


def test_the_command_writes_the_run_or_the_theory():
    def written(*flags):
        result = CliRunner().invoke(cli.beehive, ["evolve", "--matings", "2", "-o", "-", *flags])
        return pd.read_csv(io.StringIO(result.stdout))

    table = written("--generations", "30", "--seed", "7")
    evolution = Evolution(**{name: table[name][0] for name in vars(Evolution())})
    assert evolution == Evolution(matings=2, generations=30, seed=7)
    np.testing.assert_array_equal(table.mean_eps_w, breed(Params(), evolution).eps_w)
    np.testing.assert_array_equal(written("--theory").path_eps_q, evolve(Params(), evolution).eps_q)
