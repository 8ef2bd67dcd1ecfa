"""The models, a folder each. This file holds the only list of them.

The rest of the app looks for two modules in a model's folder: `tab`, which defines TAB, and
`commands`, which defines COMMANDS. They are loaded apart, so that a command starts without Dash.
"""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

import click

if TYPE_CHECKING:
    from app.views.site import Site

# In the order of their tabs. The page opens on the first.
MODELS = ["paper", "seasons", "evolution"]
# Typed equations have no tab. Their `simulate` and `sweep` extend the paper's, and replace them.
MODELS_WITH_COMMANDS = [*MODELS, "equations"]


@cache
def load_site() -> "Site":
    from app.views.site import Site  # it brings in Dash

    return Site([import_module(f"app.models.{model}.tab").TAB for model in MODELS])


def load_commands() -> list[click.Command]:
    """Return every model's commands. Of two with one name, the later one counts."""
    commands: list[click.Command] = []
    for model in MODELS_WITH_COMMANDS:
        commands += import_module(f"app.models.{model}.commands").COMMANDS
    return commands
