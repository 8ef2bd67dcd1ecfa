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
MODELS = ["paper", "seasons", "evolution", "equations"]


@cache
def load_site(*, has_equations: bool = True) -> "Site":
    """Return the page's tabs. An admin can turn off the one that runs visitors' own equations."""
    from app.views.site import Site  # it brings in Dash

    models = [model for model in MODELS if has_equations or model != "equations"]
    return Site([import_module(f"app.models.{model}.tab").TAB for model in models])


def load_commands() -> list[click.Command]:
    """Return every model's commands. Of two with one name, the later one counts.

    So the `simulate` and `sweep` of typed equations, which extend the paper's, replace those.
    """
    commands: list[click.Command] = []
    for model in MODELS:
        commands += import_module(f"app.models.{model}.commands").COMMANDS
    return commands
