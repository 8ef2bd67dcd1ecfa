"""The models, a folder each. This file holds the only list of them.

A model's folder has two modules that the rest of the app looks for: `tab`, which defines TAB, and
`commands`, which defines COMMANDS. They are loaded apart, so that a command starts without Dash.
"""

from importlib import import_module
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from app.views.tab import Site

# In the order of their tabs. The page opens on the first.
MODELS = ["paper", "seasons", "evolution"]


def load_site() -> "Site":
    from app.views.tabs import SITE

    return SITE


def load_commands() -> list[click.Command]:
    commands: list[click.Command] = []
    for model in MODELS:
        commands += import_module(f"app.models.{model}.commands").COMMANDS
    return commands
