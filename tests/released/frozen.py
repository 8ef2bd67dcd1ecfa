"""Reads v1_additions, and puts what the product gives now into the same form."""

import json
from pathlib import Path

from . import product

ADDITIONS = Path(__file__).parent / "v1_additions"


def load(name):
    return json.loads((ADDITIONS / name).read_text(encoding="utf-8"))


DEFAULTS = load("defaults.json")


def without_later_parameters(names):
    """Return a file's names, less those of any parameter that came after this release."""
    later_parameters = product.parameter_names() - DEFAULTS.keys()
    return [name for name in names if name not in later_parameters]


def changed(values):
    """Return the values that are not the released defaults. Later keys are ignored."""
    return {key: values[key] for key in DEFAULTS if key in values and values[key] != DEFAULTS[key]}


def link_changes(query, lessons_dir=None):
    """Return what a link changes on the page, which must have no complaint about it."""
    opened = product.open_link(query, lessons_dir)
    assert opened["problems"] == []
    assert opened["values"].keys() >= DEFAULTS.keys()
    changes = changed(opened["values"])
    if opened["pins"]:
        changes["pins"] = [pin | {"values": changed(pin["values"])} for pin in opened["pins"]]
    return changes


def step_settings(lesson, number, lessons_dir=None):
    """Return what a step's links set before and after its answer, besides the screen."""
    link = f"lesson={lesson}&step={number}"
    before = link_changes(link, lessons_dir)
    after = link_changes(f"{link}&guess=0", lessons_dir)
    for changes in before, after:
        assert changes.pop("lesson") == lesson
        assert changes.pop("step") == str(number)
    assert after.pop("guess") == "0"
    return {"before": before, "after": after}
