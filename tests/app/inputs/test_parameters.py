import pytest

from app.inputs.parameters import slider_spec


@pytest.mark.parametrize(
    ("low", "high", "options", "count", "middle"),
    [
        (0, 1, {}, 101, 0.5),
        (0, 1e-9, {}, 101, 5e-10),
        (0, 2 / 3, {}, 101, pytest.approx(1 / 3)),
        (1, 9, {"whole": True}, 9, 5),
        (0.01, 100, {"is_logarithmic": True}, 101, 1),
    ],
)
def test_a_plain_sliders_stops_rise_through_all_that_it_accepts(low, high, options, count, middle):
    spec = slider_spec("A", low, high, group="", **options)
    stops = spec.stops
    assert (len(set(stops)), stops[0], stops[count // 2], stops[-1]) == (count, low, middle, high)
    assert list(stops) == sorted(stops)
    assert all(map(spec.allows, stops))
