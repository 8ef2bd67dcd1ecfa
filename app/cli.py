"""The beehive command."""

import os
import secrets
import signal
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

import beehive_core as core
from beehive_core.claims import check_claims
from beehive_core.grid import MAX_N
from beehive_core.params import DEFAULTS, SPECS
from beehive_core.table import plain

from .inputs.parsing import edited, times_of, whole_number
from .results.exports import file_stem, grid_stem, grid_table, timeseries_table
from .results.sbml import sbml
from .server.serve import serve as run_server

Command = Callable[..., None]
Write = Callable[[Iterable[bytes]], None]


def _hive_options(command: Command) -> Command:
    command = click.option(
        "-o",
        "--output",
        metavar="FILE",
        help="A .csv or .npz file, or - for CSV on standard output. "
        "[default: a CSV file named after the parameters]",
    )(command)
    for name, spec in reversed(SPECS.items()):
        text = f"{spec.label}, {spec.accepted}. [default: {plain(getattr(DEFAULTS, name))}]"
        command = click.option("--" + name.replace("_", "-"), metavar="X", help=text)(command)
    return command


def _params(flags: dict[str, str | None]) -> core.Params:
    p, problems = edited(DEFAULTS, {k: text for k, text in flags.items() if text is not None})
    if problems:
        raise core.ParameterError(" ".join(problems))
    return p


@contextmanager
def _destination(output: str, *others: str) -> Iterator[tuple[Write, str]]:
    """Proves that the file can be written before any work, and replaces it only when whole.

    Gives the suffix too, which may be one of `others` besides csv and npz.
    """
    if output == "-":
        yield sys.stdout.buffer.writelines, "csv"
        return
    path = Path(os.path.realpath(Path(output).expanduser()))
    suffix = Path(output).suffix.lower()[1:]
    if suffix not in ("csv", "npz", *others) or path.is_dir():
        kinds = " or .".join(("csv", "npz", *others))
        raise click.UsageError(f"--output must be a .{kinds} file, or -, not {output!r}.")
    draft = path.with_name(f".beehive-{secrets.token_hex(4)}.part")
    try:
        if path.exists():
            path.open("ab").close()  # renaming would get round a read-only file
        file = draft.open("xb")
    except OSError as error:
        message = f"Cannot write {output!r}: {error.strerror}. Choose another --output."
        raise click.UsageError(message) from None
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the draft goes too
    try:
        with file:
            yield file.writelines, suffix
        draft.replace(path)
    except OSError as error:
        raise click.ClickException(f"Could not write {output!r}: {error.strerror}.") from None
    finally:
        draft.unlink(missing_ok=True)
    click.echo(f"Wrote {output}", err=True)


@click.group(invoke_without_command=True, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(core.__version__, prog_name="beehive")
@click.pass_context
def beehive(context: click.Context) -> None:
    """Explore the beehive altruism model of Nathan, DiPietro and Chu (arXiv:2507.17923).

    With no command, serve the dashboard.
    """
    if not context.invoked_subcommand:
        context.invoke(serve)


@beehive.command()
@click.option("--host", help="0.0.0.0 lets other computers in. [default: 127.0.0.1]")
@click.option("--port", metavar="N", help="[default: $PORT, or 8050]")
def serve(host: str | None, port: str | None) -> None:
    """Serve the dashboard."""
    if host:
        os.environ["BEEHIVE_HOST"] = host
    if port is not None:
        os.environ["PORT"] = str(whole_number(port, "--port", 1, 65535))
    run_server()


@beehive.command()
@click.option("--times", metavar="T", help="0,10,25.5 or start:stop:step. [default: the solver's]")
@_hive_options
def simulate(times: str | None, output: str | None, **flags: str | None) -> None:
    """Write one hive's workers and drones over time, or with -o hive.xml its model as SBML.

    Example: beehive simulate --eps-q 0.13 --eps-w 100% -o hive.csv
    """
    p = _params(flags)
    output = output or file_stem("timeseries", p) + ".csv"
    with _destination(output, "xml", "sbml") as (write, suffix):
        if suffix in ("csv", "npz"):
            run = core.simulate(p, None if times is None else times_of(times))
            write(timeseries_table(p, run).content(suffix))
        elif times is None:
            write([sbml(p)])
        else:
            raise click.UsageError("SBML holds the model and no results. Leave out --times.")


@beehive.command()
@click.option("-n", "--n", default="401", metavar="N", help=f"2 to {MAX_N}. [default: 401]")
@click.option("--threads", metavar="N", help="[default: all CPUs]")
@_hive_options
def sweep(n: str, threads: str | None, output: str | None, **flags: str | None) -> None:
    """Write the outcome of N x N hives across the altruism square.

    The grid covers every altruism, so --eps-q and --eps-w do not change it.

    Example: beehive sweep -n 201 --u-d 1 -o grid.npz
    """
    p, size = _params(flags), whole_number(n, "The grid size (--n)", 2, MAX_N)
    count = None if threads is None else whole_number(threads, "--threads", 1, 1024)
    with _destination(output or grid_stem(p, size) + ".csv") as (write, suffix):
        with tqdm(total=size * size, unit=" hives", unit_scale=True, disable=None) as bar:
            grid = core.sweep(p, size, count, lambda done, _: bar.update(done - bar.n))
        write(grid_table(p, grid).content(suffix))


@beehive.command()
@click.argument(
    "folder", metavar="DIR", type=click.Path(exists=True, file_okay=False, path_type=Path)
)
def lessons(folder: Path) -> None:
    """Check a folder of lessons against the solver. Exit 1 if any is left out."""
    from .lessons.course import read_folder
    from .views.tabs import SITE  # brings in Dash, which the other commands do without

    found = read_folder(SITE.schema, folder)
    for name, lesson in found.lessons.items():
        click.echo(f"ok        {lesson.file}: ?lesson={name}, steps: {len(lesson.steps)}")
    for rejected in found.rejected:
        click.echo(f"left out  {rejected}")
    if not (found.lessons or found.rejected):
        raise click.ClickException(f"There is no .toml file in {str(folder)!r}.")
    sys.exit(1 if found.rejected else 0)


@beehive.command()
def verify() -> None:
    """Recompute the paper's claims. Exit 1 if one that should agree does not."""
    claims = check_claims()
    for c in claims:
        click.echo(f"{c.verdict:9}{c.claim}")
        for line in f"published: {c.published}; computed: {c.computed}", c.explanation:
            click.echo(textwrap.indent(textwrap.fill(line, 90), " " * 9))
    agree, broken = sum(c.agrees for c in claims), sum(c.broken for c in claims)
    known = len(claims) - agree - broken
    click.echo(f"\n{agree} agree, {known} differ for a known reason, {broken} differ unexpectedly.")
    sys.exit(1 if broken else 0)


def main() -> None:
    stream: Any
    for stream in sys.stdout, sys.stderr:
        stream.reconfigure(errors="replace")  # not every console has Greek letters
    try:
        beehive(standalone_mode=False)
    except core.ParameterError as error:
        _fail(str(error), 2)
    except click.ClickException as error:
        _fail(error.format_message(), error.exit_code)
    except click.Abort:
        _fail("stopped.", 130)


def _fail(message: str, code: int) -> None:
    click.echo(f"beehive: {message}", err=True)
    sys.exit(code)
