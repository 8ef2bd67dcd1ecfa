"""Assembles the Dash app."""

from dash import Dash
from flask import Flask

from app.compute.computation import PREVIEW_SIZE
from app.compute.compute_callback import ComputeCallback
from app.compute.job_queue import JobQueue
from app.compute.manager import QueueManager
from app.compute.previews import Previews
from app.compute.result_store import ResultStore
from app.inputs.settings import Settings
from app.lessons.catalog import LessonCatalog
from app.models.paper.computation import grid_request
from app.views import edits, lessons, page
from app.views import map_card as altruism_map
from app.views.tab import Site
from app.views.tabs import SITE
from beehive_core import evolution, seasons, simulate, sweep
from beehive_core.params import DEFAULTS

from . import compression, guards, live, logs, routes, security_headers
from .assets import ASSETS_FOLDER, Assets
from .index import boot_script_hash, index_template, page_version


def create_app(settings: Settings, grids: ResultStore, site: Site = SITE) -> Dash:
    assets, config = Assets(), page.config(site, settings)
    version = page_version(assets, config)
    board = JobQueue(
        folder=grids.runtime_folder / "board", slots=settings.jobs, max_waiting=settings.queue
    )
    app = Dash(
        __name__,
        title="Beehive Altruism",
        update_title=None,
        index_string=index_template(assets, config | {"version": version}),
        assets_folder=str(ASSETS_FOLDER),
        include_assets_files=False,  # Dash would version them by their times
        requests_pathname_prefix=settings.url_prefix,
        routes_pathname_prefix="/",
        prevent_initial_callbacks=True,
        background_callback_manager=QueueManager(
            board, start_method=settings.start_method, prepare_process=logs.configure
        ),
        on_error=guards.on_callback_error,
        shared_storage=None,
        enable_mcp=False,
        add_log_handler=False,
    )
    course = LessonCatalog(site.schema, settings.lessons_dir)
    models = {name: stage.job for name, stage in site.stages.items()}
    app.layout = page.layout(site, settings)
    page.register(app, site, grids)
    edits.register(app, site, course)
    lessons.register(app, course)
    altruism_map.register(
        app,
        ComputeCallback(settings=settings, store=grids, schema=site.schema, computations=models),
    )

    previews = Previews(grids, threads=settings.threads)
    live.register(app.server, site, settings, previews, version)
    routes.register(app.server, settings, site, previews)
    assets.register(app.server)
    compression.register(app.server)
    scripts = [*app.csp_hashes(), boot_script_hash(assets)]
    guards.register(app.server)
    security_headers.register(
        app.server, script_hashes=scripts, version=version, embed_origins=settings.embed_origins
    )
    return app


def ready_server(settings: Settings) -> Flask:
    """With the solver compiled, the default grids computed and the scripts compressed."""
    logs.start()
    grids = ResultStore(settings)
    grids.prepare()
    simulate(DEFAULTS, times=[1])
    sweep(DEFAULTS, 2)  # compiles the kernel even when the grids below are cached
    evolution.evolve(DEFAULTS, brief := evolution.Evolution(generations=1))
    evolution.breed(DEFAULTS, brief)
    seasons.simulate(DEFAULTS, seasons.Seasons())
    seasons.sweep(DEFAULTS, seasons.Seasons(), 2)
    for n in PREVIEW_SIZE, settings.full_size:
        grids.get_or_compute(grid_request(DEFAULTS, n), threads=None)
    app = create_app(settings, grids)
    compression.warm_up(app)
    flask: Flask = app.server
    return flask
