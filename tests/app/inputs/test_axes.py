"""A link chooses the map's axes, and the markers follow them."""

import pytest

from app.figures.theme import Theme
from app.models import load_site
from app.views.answers import hive_answer
from tests.released.product import open_link

SITE = load_site()


def plane_of(query):
    state = SITE.schema.read_request(query)
    return tuple(state.for_tab(SITE.model_tabs_by_name).plane(state).link_names.values())


def markers(query):
    state = SITE.schema.read_request(query)
    return hive_answer(SITE.model_tabs[0], state, Theme())["markers"]


@pytest.mark.parametrize(
    ("query", "axes"),
    [
        ("", ("eps_q", "eps_w")),
        ("x=K&y=Lambda", ("k", "lambda")),
        ("x=eps_w", ("eps_w", "eps_q")),
        ("y=eps_q", ("eps_w", "eps_q")),
        ("x=lambda_w&y=lambda_d", ("lambda_w", "lambda_d")),
        ("tab=seasons&x=gap", ("gap", "eps_w")),
        ("tab=evolution&x=k", ("eps_q", "eps_w")),
    ],
)
def test_a_link_names_one_axis_or_both(query, axes):
    assert open_link(query)["problems"] == []
    assert plane_of(query) == axes


@pytest.mark.parametrize(
    ("query", "message", "kept"),
    [
        ("x=size&y=k", "x must be one of eps_q, eps_w, k, lambda,", ("eps_q", "k")),
        ("x=k&y=k", "x=k and y=k vary the same parameter, so y is eps_w.", ("k", "eps_w")),
        ("x=lambda&y=lambda_d", "vary the same parameter", ("lambda", "eps_w")),
        ("x=eps_w&y=eps_w", "so y is eps_q", ("eps_w", "eps_q")),
        ("x=gap", "x=gap belongs to another tab", ("gap", "eps_w")),
        ("tab=seasons&y=t_end", "y=t_end belongs to another tab", ("eps_q", "t_end")),
    ],
)
def test_a_bad_axis_is_reported_and_the_rest_is_kept(query, message, kept):
    opened = open_link(f"{query}&u_d=2")
    (problem,) = opened["problems"]
    assert message in problem
    assert (opened["values"]["x"], opened["values"]["y"], opened["values"]["u_d"]) == (*kept, 2)


def test_pins_stand_at_their_own_values_and_say_where_they_do_not_fit():
    pins = ["k:2000", "eps_q:0.9", "lambda_w:90", "k:500"]
    found = markers("x=k&y=lambda&" + "&".join(f"pin={pin}" for pin in pins))
    assert [(*pin["x"], *pin["y"], *pin["text"]) for pin in found["traces"][:4]] == [
        (2000, 45, "1"),
        (10_000, 45, "2*"),
        (10_000, 90, "3*"),
        (500, 45, "4"),
    ]
    assert [entry.name for entry in found["legend"]] == [
        "this hive",
        "Pin 1",
        "Pin 2 (* other settings)",
        "Pin 3 (at its workers' lifespan)",
        "Pin 4 (off the map)",
    ]
    assert markers("x=k&k=1e6")["legend"][0].name == "this hive (off the map)"
