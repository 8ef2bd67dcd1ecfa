"""A mistake in a model's declaration is named when the site is put together."""

from dataclasses import replace

import pytest

from app.classroom.page_hooks import LINK_KEYS as CLASS_KEYS
from app.compute.computation import GridComputation
from app.models import load_site
from app.models.paper.model import MODEL as PAPER
from app.views.lessons.screens import OUTSIDE_LESSONS
from app.views.site import Site
from tests import toy

POND = toy.pond_tab()


def with_parameter(name, *, namespace=""):
    parameter = replace(toy.threat_parameter(name, 0), namespace=namespace)
    return {"model": replace(toy.MODEL, parameters=(*toy.MODEL.parameters, parameter))}


def with_papers_parameters(**changes):
    parameters = toy.MODEL.parameters + PAPER.parameters
    return {"model": replace(toy.MODEL, parameters=parameters, **changes)}


MISTAKES = {
    **{
        f"link key '{key}' is used twice": with_parameter(key)
        for key in [*OUTSIDE_LESSONS, *CLASS_KEYS, "pin", "n", "lambda"]
    },
    "has a parameter 'seed', and 'evolution' has another": with_parameter("seed"),
    "reads 'R0' as 'r0'": with_parameter("R0"),
    "namespace of 'other.a' must be": with_parameter("a", namespace="other"),
    "would bind another model's": with_papers_parameters(limit=replace(PAPER.limit, breach="")),
    "can link only": with_papers_parameters(linked=replace(PAPER.linked, names=("u_w", "u_q"))),
    "link key 'view' is used twice": {"lower_card": replace(POND.lower_card, link_key="view")},
    "link key 'k' is used twice": {"upper_card": replace(POND.upper_card, switches={"k": "K"})},
    "link key 'gap' is used twice": {
        "model": replace(PAPER, name="pond", reader=replace(toy.READER, link_key="gap")),
        "main_groups": (),
    },
    "export name 'grid' is used twice": {"exports": {"grid": POND.exports["ponds"]}},
    "model name 'explore' is used twice": {"model": replace(POND.model, name="explore")},
    "computation name 'grid' is used twice": {
        "map_view": replace(POND.map_view, computation=GridComputation(estimate=GridComputation()))
    },
    "names the group 'Boxes'": {"main_groups": ("Boxes",)},
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_clash_or_an_unknown_group_is_refused(message):
    with pytest.raises(ValueError, match=message):
        Site([*load_site().model_tabs, replace(POND, **MISTAKES[message])])


def test_a_copy_of_the_papers_model_without_all_of_its_parameters_is_told_what_to_drop():
    with pytest.raises(ValueError, match=r"lacks the parameter 'w0'\. Add it, or leave out"):
        replace(PAPER, parameters=PAPER.parameters[:3])
