"""Whatever text can be read gets charts that can be drawn, and never a server error."""

import math
import random

import pytest

from tests.core.equations.models import random_formula
from tests.texts import MITES, lines, query

ODD_TEXTS = [
    "x' = 0 ; x(0) = 1e149 ; a = 1e300 in [-1e300, 1e300]",
    "x' = -x ; x(0) = 1e-99 ; a = 0 in [0, 1e-300] ; b = 1 in [1, 1.0000000000000002]",
    "x' = a ; x(0) = 0 ; a = -1 ; t_end = 1e-9",
    "x' = a - x ; x(0) = 0 ; a = 1 ; t_end = 1e30",
    "x' = 1 ; x(0) = ln(a) ; a = -1 in [-2, -1]",
    "x' = -x ; x(0) = 1 ; a = 1 ; q = ln(-1 - x) ; total = 5",
    "x' = -x ; x(0) = 1 ; a = 1 ; q = 1 / (x - x) ; total = a",
    "x' = 1 ; x(0) = 0 ; a = 1 ; q = exp(x) ; t_end = 709",
    "x' = 1 ; x(0) = 0 ; a = 1 ; q = 1e308 * sin(x) ; total = q ; t_end = 20",
    "x' = 1 ; x(0) = -1 ; a = 1 ; total = sqrt(x) ; t_end = 2",
    "w' = eps_q - w ; d' = -d ; w(0) = -5 ; d(0) = 0 ; q = eps_q",
    "w' = eps_w - w ; w(0) = w0 ; lambda = 1 ; k = 3 in [-1, 5] ; t_end = 0.5",
    "x' = lambda_w - lambda_d - x ; x(0) = 0",
    "蜂' = α * (1 - 蜂) ; 蜂(0) = 0 ; α = 1 ; _ = 2 ; q = _",
    f"{'x' * 300}' = a ; {'x' * 300}(0) = 0 ; a = 1 # {'long ' * 200}",
    "status' = a ; status(0) = 0 ; a = 1 ; Total = 2 * a ; eq = 1 ; n = 2 ; tab = 3",
    "x' = y * 1e200 ; y' = -x / 1e200 ; x(0) = 1e149 ; y(0) = 0 ; t_end = 9",
    "x' = 0 ; y' = 0 ; x(0) = 0 ; y(0) = 0",
    "x' = sqrt(x) - abs(y) ; y' = ln(x) ; x(0) = 1 ; y(0) = 1e-99 ; t_end = 1",
    MITES + "k = 1 in [-10, 10] ; q = w / d",
]
ROUTES = [
    "_live/any/hive?eq_curve=q&pin=eq.a:2&",
    "_live/any/hive?",
    "_live/any/hive?eq_view=terms&",
    "_live/any/hive?eq_view=phase&eq_jacobian=1&eq_orbits=0:0;1e99:-1e99;0.5:2&",
    "_live/any/map?n=41&",
    "_live/any/map?n=41&difference=1&eq_layer=q&colour_scale=log&",
    "_live/any/map?n=41&difference=1&",
    *(f"_export/{name}?" for name in ("run.npz", "equations.xml", "equations.tex", "script.py")),
]


def random_text(seed):
    rng = random.Random(seed)
    x_rate, y_rate, quantity = (random_formula(rng, "xyat", depth=2) for _ in range(3))
    return (
        f"x' = {x_rate} ; y' = {y_rate} ; q = {quantity} ; x(0) = 1 ; y(0) = -1 ; a = 1 ; t_end = 9"
    )


def assert_can_be_drawn(figure):
    for name in "xaxis", "yaxis":
        if name in figure["layout"] and "drawing" not in figure:
            low, high = figure["layout"][name]["range"]
            assert -math.inf < low < high < math.inf
    for trace in figure["data"]:
        if trace["type"] == "heatmap":
            assert -math.inf < trace["zmin"] < trace["zmax"] < math.inf


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize(
    "text", [*ODD_TEXTS, *map(random_text, range(12))], ids=lambda text: text[:40]
)
def test_every_route_answers(client, text):
    for route in ROUTES:
        reply = client.get(f"/{route}{query(lines(text))}")
        if route.startswith("_export"):
            assert reply.status_code in (200, 400), route
            continue
        assert reply.status_code == 200, (route, reply.text)
        assert " nan" not in reply.json.get("verdict", "")
        for figure in reply.json["figures"].values() if "hive" in route else [reply.json]:
            assert_can_be_drawn(figure)
