"""Collects the parameters' values from --set, and from flags such as --eps-q."""

from collections.abc import Iterable

import click

from app.commands.flags import Flags
from beehive_core.params import SPECS
from beehive_core.table import quoted


def assigned_texts(assignments: Iterable[str], flags: Flags) -> dict[str, str]:
    """Return the values by name, both as they were typed."""
    texts = {name: text for name, text in flags.items() if name in SPECS and text is not None}
    for assignment in assignments:
        name, equals_sign, text = (part.strip() for part in assignment.partition("="))
        name = name.replace("-", "_")
        if not name or not equals_sign or "=" in text:
            raise click.UsageError(
                f"--set must look like k=500, not {quoted(assignment)}. Give each parameter a "
                "--set of its own."
            )
        if name in texts:
            raise click.UsageError(f"{name} is given twice. Leave one of them out.")
        texts[name] = text
    return texts
