"""The tab's answers, without a server."""

from app.compute.computation import PREVIEW_SIZE
from app.figures.theme import Theme
from app.models import load_site
from app.models.equations.tab import TAB
from app.views.answers import hive_answer, map_answer
from tests.student import unpacked
from tests.texts import query

SITE = load_site()


def state_of(text, **keys):
    return SITE.schema.read_request(query(text, **keys))


def hive_of(text, **keys):
    return hive_answer(TAB, state_of(text, **keys), Theme())


def curves_of(text, **keys):
    """Return the x and y of each curve of the time series, by its name."""
    traces = hive_of(text, **keys)["figures"]["timeseries"]["data"]
    lines = [trace for trace in traces if trace["mode"] == "lines"]
    return {line["name"]: (unpacked(line["x"]), unpacked(line["y"])) for line in lines}


def map_of(text, *, n=PREVIEW_SIZE, **keys):
    state = state_of(text, **keys)
    return map_answer(TAB, state, Theme(), grid=TAB.map_request(state, n).run())


def cells_of(figure):
    return unpacked(figure["data"][0]["z"])


def sentence_of(figure):
    """Return the text under a map, with an underscore before each subscript."""
    nodes = figure["layout"]["meta"]["sentence"]
    return "".join(f"_{text}" if tag == "sub" else text for tag, _, text in nodes)


def trace_named(figure, name):
    return next((trace for trace in figure["data"] if trace["name"] == name), None)
