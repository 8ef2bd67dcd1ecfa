"""A link may choose the map's scales, and a query for a file has the sliders' by default."""

import pytest

from app.models.paper.tab import TAB
from tests.released.product import SITE, open_link


def test_a_released_query_for_a_file_keeps_its_linear_lifespans():
    def lifespans(query):
        return TAB.plane(SITE.schema.read_export_request(query)).y.values(3).tolist()

    assert lifespans("x=k&y=lambda") == [5, 185, 365]
    assert lifespans("x=k&y=lambda&y_scale=auto") == pytest.approx([1, 365**0.5, 365])


def test_grids_share_a_stored_result_only_if_their_cells_are_the_same():
    def cache_key(scales):
        return TAB.grid_request(SITE.schema.read_request(f"x=k&y=lambda&{scales}"), 101).cache_key

    assert cache_key("") == cache_key("y_scale=log") == cache_key("colour_scale=linear")
    assert len({cache_key(""), cache_key("y_scale=linear"), cache_key("x_scale=linear")}) == 3


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("y_scale=log", "y_scale=log does not suit eps_w, which starts at 0, so that axis is"),
        ("tab=seasons&x=years&x_scale=log", "years, which counts in whole numbers"),
        ("x_scale=ln", "x_scale must be one of auto, linear, log, slider, not 'ln'."),
        ("color_scale=log", "Did it mean colour_scale?"),
    ],
)
def test_a_bad_scale_is_reported_and_the_rest_is_kept(query, message):
    opened = open_link(f"{query}&u_d=2")
    (problem,) = opened["problems"]
    assert message in problem
    assert opened["values"]["u_d"] == 2
