"""The map of the Equations tab: its cells, its marks, and the sentences under it."""

import numpy as np
import pytest

from app.compute.computation import ROUGH_SIZE
from beehive_core import Params, equations, margins, sweep
from beehive_core.table import with_arrays
from tests.student import unpacked
from tests.texts import BLOW_UP, FATHERS_SURVIVE, MITES, PAPER, lines

from .answers import cells_of, map_of, sentence_of, trace_named

SHARES = np.arange(101) / 100
SQUARE = {"eps_q": SHARES, "eps_w": SHARES[:, None]}


def point_of(figure, name):
    trace = trace_named(figure, name)
    return trace["x"][0], trace["y"][0]


def test_the_papers_text_gives_the_papers_map_and_its_edge_of_life():
    figure = map_of(PAPER)
    assert cells_of(figure) == pytest.approx(sweep(Params(), n=101).total, rel=2e-4, abs=1e-3)
    assert point_of(figure, "best hive") == (0.13, 1)
    assert sentence_of(figure) == ""

    edge = trace_named(figure, "edge of life")
    x, y = (unpacked(edge[letter]).astype(float) for letter in "xy")
    x, y = x[np.isfinite(x)], y[np.isfinite(y)]
    assert len(x) > 200
    # Within a cell of each of its points, some hive lives by the closed form, and some dies.
    steps = np.linspace(-0.0101, 0.0101, 5)
    near = {"eps_q": x + steps[:, None, None], "eps_w": y + steps[:, None]}
    hives = with_arrays(Params(), {name: np.clip(each, 0, 1) for name, each in near.items()})
    lives = margins.life(hives) > 0
    assert np.all(lives.any(axis=(0, 1)) & ~lives.all(axis=(0, 1)))


def test_any_two_parameters_and_any_name_make_a_map():
    figure = map_of(MITES, n=ROUGH_SIZE, x="eq.mites", y="k", eq_layer="E_d", eps_q=0.2)
    hives = equations.read(MITES).scan(
        mites=np.linspace(0, 1, 41), k=unpacked(figure["data"][0]["y"])[:, None], eps_q=0.2
    )
    assert cells_of(figure) == pytest.approx(hives["E_d"], rel=1e-3, abs=1e-3)


def test_the_difference_is_hers_less_the_papers_on_a_scale_around_zero():
    figure = map_of(FATHERS_SURVIVE, difference=1, k=500)
    hers = equations.read(FATHERS_SURVIVE).scan(k=500, **SQUARE).total
    papers = sweep(Params(k=500), n=101).total
    assert cells_of(figure) == pytest.approx(hers - papers, abs=0.5)
    assert figure["data"][0]["zmin"] == -figure["data"][0]["zmax"] < 0

    row, column = np.unravel_index(hers.argmax(), hers.shape)
    assert point_of(figure, "best hive") == (SHARES[column], SHARES[row]) == (0.2, 1)
    assert point_of(figure, "the paper's best") == (0.13, 1)
    assert sentence_of(figure) == (
        "On this map the best hive has moved by 0.07 in ε_q, from 0.13 to 0.2, and has "
        f"{hers.max():,.0f} bees against the paper's {papers.max():,.0f}."
    )
    lines_drawn = {trace["name"] for trace in figure["data"] if trace.get("mode") == "lines"}
    assert lines_drawn == {"edge of life", "the paper's edge"}


def test_an_unchanged_text_differs_by_nothing():
    figure = map_of(PAPER.replace("# Crowding", ""), n=ROUGH_SIZE, difference=1)
    assert not cells_of(figure).any()
    assert "nothing differs" in sentence_of(figure)


def test_a_tie_along_an_axis_that_the_paper_lacks_is_no_move():
    figure = map_of(MITES, n=ROUGH_SIZE, difference=1, x="eq.mites", y="eps_q")
    assert "stays at mites = 0 and ε_q = " in sentence_of(figure)
    assert np.abs(cells_of(figure)[:, 0]).max() < 1


@pytest.mark.parametrize(
    ("text", "keys", "reason"),
    [
        (equations.example("predators"), {}, "use neither of the paper's altruisms"),
        (MITES + "extra = 2 * w", {"eq_layer": "extra"}, "“extra” cannot be compared"),
        (MITES + "k = 0.04", {}, "does not take these settings"),
        (MITES + "total = w", {}, "does not add up the castes"),
        (MITES + "total = w / (w + d)", {}, "does not add up the castes"),
        (
            MITES.replace("c = max", "c(0) = 1\nc' = -c + max"),
            {"eq_layer": "c"},
            "cannot be compared",
        ),
        (MITES, {"eq__mites": 1}, "No hive on this map stands out as the best."),
    ],
)
def test_where_there_is_no_comparison_it_says_why(text, keys, reason):
    assert reason in sentence_of(map_of(text, n=ROUGH_SIZE, difference=1, **keys))


def test_unsolved_cells_have_a_colour_a_count_and_a_reason():
    figure = map_of(BLOW_UP)
    blows_up = SHARES * np.linspace(0.1, 2, 101)[:, None] * 2.0001 > 1
    is_blank = np.isnan(cells_of(figure))
    assert np.all(is_blank[blows_up])
    assert np.sum(is_blank != blows_up) <= 2  # those that only just stay finite
    sentence = sentence_of(figure)
    assert sentence.startswith(f"{is_blank.sum():,} grey cells of 10,201 could not be solved")
    assert " blew up" in sentence
    swatch = trace_named(figure, "not solved")["marker"]["color"]
    assert swatch == figure["layout"]["shapes"][0]["fillcolor"]


def test_the_colours_cover_values_of_any_size_and_sign():
    text = lines("a = 1 in [-1, 1] ; b = 1 in [1, 2] ; x' = 1e-8 * a * b - x ; x(0) = 0")
    cells = map_of(text, n=ROUGH_SIZE)["data"][0]
    assert (cells["zmin"], cells["zmax"]) == pytest.approx((-2e-8, 2e-8), rel=1e-3)
    assert cells["meta"]["leastShown"] == 0


def test_a_map_of_cycles_says_that_they_still_move_and_offers_their_extremes():
    text = equations.example("predators")
    assert "the total is still moving" in sentence_of(map_of(text, n=ROUGH_SIZE))
    low, high = (cells_of(map_of(text, n=ROUGH_SIZE, eq_layer=name)) for name in ("low", "high"))
    assert np.all(low <= high)
    assert (high - low).max() > 300


def test_a_map_of_a_conserved_total_points_to_the_other_layers():
    text = lines("a = 1 ; b = 2 ; S' = b * I - a * S ; I' = a * S - b * I ; S(0) = 9 ; I(0) = 1")
    assert sentence_of(map_of(text, n=ROUGH_SIZE)).startswith("Every solved cell has 10.")
    assert sentence_of(map_of(text, n=ROUGH_SIZE, eq_layer="I")) == ""


def test_one_parameter_is_mapped_against_the_time_span_and_none_gets_advice():
    figure = map_of(lines("a = 1 ; x' = a ; x(0) = 0 ; t_end = 10"), n=ROUGH_SIZE)
    assert figure["layout"]["meta"]["axes"] == {"x": "eq.a", "y": "eq.t_end"}
    assert cells_of(figure)[-1, -1] == pytest.approx(2 * 20)
    figure = map_of(lines("x' = 1 ; x(0) = 0"))
    assert figure["drawing"] == []
    assert sentence_of(figure).startswith("A map needs two parameters.")
