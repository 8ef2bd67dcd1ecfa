"""Fixtures that several tests of the core share."""

import pytest

from beehive_core import Params, sweep


@pytest.fixture(scope="session")
def paper_grid():
    """The paper's 401 × 401 grid, at its constants."""
    return sweep(Params())
