"""Assembles the Dash app from the site, the job queue and the routes."""

from typing import Any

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
from app.models import load_site
from app.views import edits, map_card, page
from app.views.lessons import layout as lesson_layout
from app.views.page_config import page_config
from app.views.site import Site

from . import (
    compression,
    guards,
    live,
    logs,
    routes,
    security_headers,
    unknown_paths,
    url_prefix,
    worksheets,
)
from .assets import ASSETS_FOLDER, Assets
from .downloads import Downloads
from .index import boot_script_hash, index_template, page_version
from .prefix_warning import PrefixWarning


def ready_server(settings: Settings) -> Flask:
    """Return the server with all slow first-time work done, so that no visitor waits for it."""
    logs.start()
    site = load_site()
    store = ResultStore(settings)
    store.prepare()
    for model in site.models:
        if model.compile_kernels is not None:
            model.compile_kernels()
    # The map that the page opens on.
    first_map = site.models[0].map_view.computation
    for size in PREVIEW_SIZE, settings.full_size:
        store.get_or_compute(first_map.request(site.schema.default_state, size), threads=None)

    app = create_app(site=site, settings=settings, store=store)
    compression.warm_up(app)
    server: Flask = app.server
    return server


def create_app(*, site: Site, settings: Settings, store: ResultStore) -> Dash:
    assets = Assets()
    config = page_config(site, settings)
    version = page_version(assets, config)
    app = _create_dash(settings, store, assets=assets, config=config | {"version": version})
    app.layout = page.layout(site, settings)
    catalog = LessonCatalog(site.lesson_reader, settings.lessons_dir)
    _add_callbacks(app, site=site, settings=settings, store=store, catalog=catalog)

    server = app.server
    previews = Previews(store, threads=settings.threads)
    live.register(server, site=site, settings=settings, previews=previews, version=version)
    downloads = Downloads(site=site, settings=settings, previews=previews)
    downloads.register(server)
    worksheets.register(server, site=site, catalog=catalog, previews=previews)
    routes.register(server)
    url_prefix.register(server, settings.url_prefix)
    PrefixWarning(settings.url_prefix).register(server)
    unknown_paths.register(app, url_prefix=settings.url_prefix, export_names=downloads.file_names)
    assets.register(server)
    compression.register(server)
    guards.register(server)
    # This comes last, as it needs the hash of each script that a callback has added.
    security_headers.register(
        server,
        script_hashes=[*app.csp_hashes(), boot_script_hash(assets)],
        version=version,
        embed_origins=settings.embed_origins,
    )
    return app


def _create_dash(
    settings: Settings, store: ResultStore, *, assets: Assets, config: dict[str, Any]
) -> Dash:
    queue = JobQueue(
        folder=store.runtime_folder / "queue", slots=settings.jobs, max_waiting=settings.queue
    )
    manager = QueueManager(
        queue, start_method=settings.start_method, prepare_process=logs.configure
    )
    return Dash(
        __name__,
        server=unknown_paths.FlaskWithoutCatchAll(__name__, static_folder=None),
        title="Beehive Altruism",
        update_title=None,
        index_string=index_template(assets, config),
        assets_folder=str(ASSETS_FOLDER),
        include_assets_files=False,  # Dash would version them by their times
        requests_pathname_prefix=settings.url_prefix,
        routes_pathname_prefix="/",
        prevent_initial_callbacks=True,
        background_callback_manager=manager,
        on_error=guards.on_callback_error,
        shared_storage=None,
        enable_mcp=False,
        add_log_handler=False,
    )


def _add_callbacks(
    app: Dash, *, site: Site, settings: Settings, store: ResultStore, catalog: LessonCatalog
) -> None:
    compute_callback = ComputeCallback(
        settings=settings,
        store=store,
        schema=site.schema,
        computations={tab: model.job_computation for tab, model in site.models_by_tab.items()},
    )
    page.register(app, site, store)
    edits.register(app, site, catalog)
    lesson_layout.register(app, catalog)
    map_card.register(app, compute_callback)
