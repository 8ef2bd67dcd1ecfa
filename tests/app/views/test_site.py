"""A mistake in a model's declaration is named when the site is put together."""

from dataclasses import replace

import pytest

from app.compute.computation import GridComputation
from app.models import load_site
from app.views.site import Site
from tests import toy

APIARY = toy.apiary_tab()
MISTAKES = {
    "link key 'view' is used twice": {"lower_card": replace(APIARY.lower_card, link_key="view")},
    "link key 'k' is used twice": {"upper_card": replace(APIARY.upper_card, switches={"k": "K"})},
    "export name 'grid' is used twice": {"exports": {"grid": APIARY.exports["apiaries"]}},
    "model name 'explore' is used twice": {"model": replace(APIARY.model, name="explore")},
    "computation name 'grid' is used twice": {
        "map_view": replace(
            APIARY.map_view, computation=GridComputation(estimate=GridComputation())
        )
    },
    "names the group 'Boxes'": {"main_groups": ("Boxes",)},
}


@pytest.mark.parametrize("message", MISTAKES)
def test_a_clash_or_an_unknown_group_is_refused(message):
    with pytest.raises(ValueError, match=message):
        Site([*load_site().model_tabs, replace(APIARY, **MISTAKES[message])])
