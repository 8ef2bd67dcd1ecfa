"""The editor of a model's definition. assets/scripts/editor/ builds it from what is sent here."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from app.inputs.model import Model, ModelReader

# The page loads these only when it first shows an editor.
ASSET_FOLDERS = ("scripts/editor/", "styles/editor/")


@dataclass(frozen=True, kw_only=True)
class Example:
    """A card of the editor's gallery."""

    title: str
    sentence: str
    text: str


@dataclass(frozen=True, kw_only=True)
class Editor:
    """A text area in which a visitor changes the model. Its id is the model's name."""

    label: str
    help: Mapping[str, str]  # what each kind of line does, by an example of it
    help_note: str  # stands under those
    examples: Mapping[str, Example]  # by their names in links
    gallery_note: str  # stands above their cards


def editor_schema(editor: Editor, model: Model, reader: ModelReader) -> dict[str, Any]:
    """Return the scripts' `EditorSchema`. assets/scripts/base/schema.mjs explains each key."""
    return {
        "id": model.name,
        "key": reader.link_key,
        "draftKey": reader.draft_key,
        "label": editor.label,
        "help": editor.help,
        "helpNote": editor.help_note,
        "isExample": any(each.text == model.definition for each in editor.examples.values()),
    }
