"""The beehive command. Each model adds commands of its own to the two that are here."""

import io
import os
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, NoReturn

import click

from app import models
from app.inputs.numbers import parse_whole_number
from app.lessons.folders import read_folder
from app.server.serve import serve as run_server
from beehive_core import ParameterError, __version__

if TYPE_CHECKING:
    from app.views.site import Site

EXIT_BAD_USAGE = 2
EXIT_INTERRUPTED = 130


@click.command()
@click.option("--host", help="0.0.0.0 lets other computers in. [default: 127.0.0.1]")
@click.option("--port", metavar="N", help="[default: $PORT, or 8050]")
def serve(host: str | None, port: str | None) -> None:
    """Serve the dashboard."""
    # The server reads its settings from the environment, also when something else starts it.
    if host:
        os.environ["BEEHIVE_HOST"] = host
    if port is not None:
        os.environ["PORT"] = str(parse_whole_number(port, label="--port", low=1, high=65535))
    run_server()


def check_lessons(site: "Site", folder: Path) -> NoReturn:
    """Print what the site makes of each lesson in the folder, and exit."""
    found = read_folder(site.lesson_reader, folder)
    for name, lesson in found.lessons.items():
        if lesson.doubt is None:
            click.echo(f"ok        {lesson.file_name}: ?lesson={name}, steps: {len(lesson.steps)}")
    for message in found.notes:
        click.echo(f"note      {message}")
    for message in found.doubts:
        click.echo(f"unclear   {message}")
    for message in found.rejected:
        click.echo(f"left out  {message}")
    if not found.lessons and not found.rejected:
        raise click.ClickException(f"There is no .toml file in {str(folder)!r}.")
    sys.exit(1 if found.rejected or found.doubts else 0)


def create_cli(
    *, model_commands: Iterable[click.Command], load_site: "Callable[[], Site]"
) -> click.Group:
    """Assemble the command. Loading the site takes a second, so only `lessons` does it."""

    @click.group(
        invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]}
    )
    @click.version_option(__version__, prog_name="beehive")
    @click.pass_context
    def beehive(context: click.Context) -> None:
        """Explore the beehive altruism model of Nathan, DiPietro and Chu (arXiv:2507.17923).

        With no command, serve the dashboard.
        """
        if not context.invoked_subcommand:
            context.invoke(serve)

    @beehive.command()
    @click.argument(
        "folder", metavar="DIR", type=click.Path(exists=True, file_okay=False, path_type=Path)
    )
    def lessons(folder: Path) -> None:
        """Check a folder of lessons against the solver. Exit 1 if any is left out or unclear."""
        check_lessons(load_site(), folder)

    for command in serve, *model_commands:
        beehive.add_command(command)
    return beehive


beehive = create_cli(model_commands=models.load_commands(), load_site=models.load_site)


def main() -> None:
    """Run the command, and turn each kind of failure into one line and an exit code."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # not every console has Greek letters
    try:
        beehive(standalone_mode=False)
    except ParameterError as error:
        _fail(str(error), exit_code=EXIT_BAD_USAGE)
    except click.ClickException as error:
        _fail(error.format_message(), exit_code=error.exit_code)
    except click.Abort:
        _fail("stopped.", exit_code=EXIT_INTERRUPTED)


def _fail(message: str, *, exit_code: int) -> NoReturn:
    click.echo(f"beehive: {message}", err=True)
    sys.exit(exit_code)
