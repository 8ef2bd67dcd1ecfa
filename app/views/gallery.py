"""The examples of a tab's editor, each with a small map."""

from typing import Any

from app.compute.computation import ROUGH_SIZE
from app.figures.theme import Theme
from app.inputs.state import PageState
from beehive_core.table import ParameterError

from .tab import ModelTab


def gallery_answer(model_tab: ModelTab, default_state: PageState) -> dict[str, Any]:
    """Return the `Gallery` of assets/scripts/editor/gallery.mjs."""
    editor, reader = model_tab.editor, model_tab.model.reader
    if editor is None or reader is None:
        raise ParameterError("This tab has no examples.")

    examples = []
    for name, example in editor.examples.items():
        state = default_state.with_model(reader.model_of(example.text))
        grid = model_tab.map_request(state, ROUGH_SIZE).run()
        cells, *_ = model_tab.map_view.draw(state, Theme(), grid)["data"]
        examples.append({"name": name, **vars(example), "cells": cells})
    return {"note": editor.gallery_note, "examples": examples}
