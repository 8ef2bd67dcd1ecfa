"""A mistake in a model's declaration is named when the site is put together."""

from dataclasses import replace

import pytest

from app.compute.computation import GridComputation
from app.models import load_site
from app.views.site import Site
from tests import toy

POND = toy.pond_tab()
WITH_ANOTHER_SEED = (*toy.MODEL.parameters, replace(toy.threat_parameter("seed", 0), namespace=""))
MISTAKES = {
    "link key 'view' is used twice": {"lower_card": replace(POND.lower_card, link_key="view")},
    "link key 'k' is used twice": {"upper_card": replace(POND.upper_card, switches={"k": "K"})},
    "link key 'gap' is used twice": {
        "model": replace(toy.MODEL, reader=replace(toy.READER, link_key="gap"))
    },
    "link key 'seed' is used twice": {"model": replace(toy.MODEL, parameters=WITH_ANOTHER_SEED)},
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
