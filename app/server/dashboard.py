"""Assembles the Dash app."""

from pathlib import Path

from dash import Dash, Input

from ..compute.board import Board
from ..compute.cache import Grids
from ..compute.grid_job import GridJob
from ..compute.manager import QueueManager
from ..inputs.settings import Settings
from ..lessons import load_lessons
from ..views import altruism_map, controls, hive, lessons, model, page, paper
from ..views.channel import Channels, to_script
from . import full_maps, guards, routes, static

_HERE = Path(__file__).parent.parent
# Inside the package in a wheel, and beside it in a checkout.
ASSETS = _HERE / "assets" if (_HERE / "assets").is_dir() else _HERE.parent / "assets"
_INDEX = """<!DOCTYPE html>
<html lang="en">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="ROOTassets/icon.svg">{%css%}</head>
<body>
<noscript>Beehive Altruism needs JavaScript.</noscript>
{%app_entry%}{%config%}{%scripts%}{%renderer%}
</body>
</html>"""


def create_app(settings: Settings, grids: Grids) -> Dash:
    job = GridJob(settings, grids)
    board = Board(grids.runtime / "board", settings.jobs, settings.queue)
    app = Dash(
        __name__,
        title="Beehive Altruism",
        update_title=None,
        index_string=_INDEX.replace("ROOT", settings.url_prefix),
        assets_folder=str(ASSETS),
        assets_path_ignore=["scripts"],
        requests_pathname_prefix=settings.url_prefix,
        routes_pathname_prefix="/",
        prevent_initial_callbacks=True,
        background_callback_manager=QueueManager(board, job, settings.start_method),
        shared_storage=None,
        enable_mcp=False,
        add_log_handler=False,
    )
    channels = Channels(app)
    course = load_lessons(settings.lessons_dir)
    controls.register(channels, course)
    hive.register(channels)
    altruism_map.register(channels, job)
    lessons.register(channels, course)
    paper.register(channels, grids)
    model.register(channels)
    app.layout = page.layout(settings, channels)
    to_script(app, "start", Input("config", "data"), at_start=True)

    routes.register(app.server, settings, grids)
    static.register(app.server)
    guards.register(app)
    full_maps.register(app.server, channels.envelopes["map"]["output"])
    return app
