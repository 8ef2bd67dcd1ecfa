"""The ranges and margins of axes."""

import pytest

from app.figures.axes import left_margin_for, round_up


@pytest.mark.parametrize(
    ("value", "expected"), [(1, 1), (1.01, 1.5), (31_096, 40_000), (81, 100), (0.25, 0.3)]
)
def test_an_axis_ends_at_the_next_round_number(value, expected):
    assert round_up(value) == pytest.approx(expected)


def test_the_margin_grows_only_for_unusually_large_hives():
    assert left_margin_for(5) == left_margin_for(99_000) < left_margin_for(5_000_000)
