"""A stored link opens the page as it did."""

import pytest

from . import product
from .frozen import DEFAULTS, link_changes, load

LINKS = load("links.json")


def test_the_defaults_that_links_leave_out():
    opened = product.open_link("")
    assert {key: opened["values"][key] for key in DEFAULTS} == DEFAULTS
    assert opened["pins"] == []


@pytest.mark.parametrize("link", LINKS)
def test_a_link_opens_the_same_state(link):
    assert link_changes(link) == LINKS[link]


@pytest.mark.parametrize("mistake", ["years=many", "outcome=nonsense", "nonsense=1"])
def test_a_mistake_is_reported_and_the_rest_is_kept(mistake):
    opened = product.open_link(f"amplitude=2&{mistake}&matings=3")
    assert len(opened["problems"]) == 1
    assert (opened["values"]["amplitude"], opened["values"]["matings"]) == (2, 3)
