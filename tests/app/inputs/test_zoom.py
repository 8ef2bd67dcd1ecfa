"""A link's zooms are checked, and reach the scripts as text."""

import pytest

from tests.released.product import open_link


@pytest.mark.parametrize(
    ("text", "zoom"),
    [
        ("x:0.1:0.4%3By:-0.035:1", "x:0.1:0.4;y:-0.035:1"),
        ("X2: 1e3 : 2e3;", "x2:1000:2000"),
        ("y:0.5:1).", "y:0.5:1"),
        ("", ""),
    ],
)
def test_a_zoom_is_read(text, zoom):
    opened = open_link(f"lower_zoom={text}")
    assert opened["problems"] == []
    assert (opened["values"]["lower_zoom"], opened["values"]["map_zoom"]) == (zoom, "")


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("2", "Give an axis and its two ends, as in x:0.1:0.4;y:0.8:1."),
        ("x:0,1:0,4", "Give an axis and its two ends"),
        ("k:1:2", "An axis must be one of x, y, x2, not 'k'."),
        ("x:0:1;y:0.4:0.1", "The lower end of y must come first"),
        ("x:0:inf", "Each end must be a number of at most 1e+15"),
        ("x:0:nan", "Each end must be a number"),
        ("x:0:1e-320", "too close to draw"),
    ],
)
def test_a_bad_zoom_is_reported_and_the_rest_is_kept(text, remedy):
    opened = open_link(f"map_zoom={text}&upper_zoom=x:0:9&k=500")
    (problem,) = opened["problems"]
    assert problem.startswith(f"map_zoom='{text}' is left out. ")
    assert remedy in problem
    values = opened["values"]
    assert (values["map_zoom"], values["upper_zoom"], values["k"]) == ("", "x:0:9", 500)
