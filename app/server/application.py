"""Assembles the Dash app from the site, the job queue and the routes."""

from typing import Any

from dash import Dash
from flask import Flask

from app.classroom import page_hooks as class_hooks
from app.classroom import routes as class_routes
from app.compute.computation import PREVIEW_SIZE
from app.compute.compute_callback import ComputeCallback
from app.compute.job_queue import JobQueue
from app.compute.manager import QueueManager
from app.compute.previews import Previews
from app.compute.result_store import ResultStore
from app.inputs.settings import Settings, read_settings
from app.lessons.catalog import LessonCatalog
from app.models import load_site
from app.views import editor, edits, map_card, page
from app.views.lessons import layout as lesson_layout
from app.views.page_config import page_config
from app.views.site import Site

from . import (
    callback_requests,
    compression,
    guards,
    kernels,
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
from .preparation import Preparation

_ON_DEMAND_FOLDERS = (*class_hooks.ASSET_FOLDERS, *editor.ASSET_FOLDERS)


def ready_server(settings: Settings) -> Flask:
    """Return the server with all slow first-time work done, so that no visitor waits for it."""
    server, preparation = _server_with_first_model(settings, is_for_gateway=False)
    preparation.finish()
    return server


def early_server(settings: Settings | None = None) -> Flask:
    """Return the server as soon as its first model works.

    Each process must serve it through the gateway, and call `preparation.finish_in_background`.
    """
    server, preparation = _server_with_first_model(settings or read_settings(), is_for_gateway=True)
    preparation.finish_or_postpone()
    return server


def _server_with_first_model(
    settings: Settings, *, is_for_gateway: bool
) -> tuple[Flask, Preparation]:
    logs.start()
    site = load_site(has_equations=settings.equations)
    store = ResultStore(settings)
    store.prepare()
    if settings.in_image:
        kernels.copy_into_cache(kernels.IMAGE_KERNELS)
    kernels.load_or_compile(site.model_tabs[:1])
    # The map that the page opens on.
    first_tab = site.model_tabs[0]
    for size in PREVIEW_SIZE, settings.full_size:
        store.get_or_compute(first_tab.grid_request(site.schema.default_state, size), threads=None)

    catalog = LessonCatalog(site.lesson_reader, settings.lessons_dir, read_now=False)
    preparation = Preparation(site, catalog)
    app = _assemble(
        site,
        settings,
        store,
        catalog=catalog,
        preparation=preparation,
        is_for_gateway=is_for_gateway,
    )
    compression.warm_up(app)
    return app.server, preparation


def create_app(*, site: Site, settings: Settings, store: ResultStore) -> Dash:
    """Return the app with its lessons read. It does all other slow work at first need."""
    catalog = LessonCatalog(site.lesson_reader, settings.lessons_dir)
    return _assemble(site, settings, store, catalog=catalog, preparation=Preparation(site, catalog))


def _assemble(
    site: Site,
    settings: Settings,
    store: ResultStore,
    *,
    catalog: LessonCatalog,
    preparation: Preparation,
    is_for_gateway: bool = False,
) -> Dash:
    assets = Assets()
    config = page_config(site, settings)
    version = page_version(assets, config)
    app = _create_dash(settings, store, assets=assets, config=config | {"version": version})
    app.layout = page.layout(site, settings, class_hooks.lesson_extras(settings))
    _add_callbacks(app, site=site, settings=settings, store=store, catalog=catalog)

    server = app.server
    previews = Previews(store, threads=settings.threads, has_own_threads=is_for_gateway)
    live.register(server, site=site, settings=settings, previews=previews, version=version)
    downloads = Downloads(site=site, settings=settings, previews=previews)
    downloads.register(server)
    worksheets.register(server, site=site, catalog=catalog, previews=previews)
    class_routes.register(server, site=site, settings=settings, store=store, catalog=catalog)
    routes.register(server)
    url_prefix.register(server, settings.url_prefix)
    PrefixWarning(settings.url_prefix).register(server)
    unknown_paths.register(app, url_prefix=settings.url_prefix, export_names=downloads.file_names)
    assets.register(server)
    compression.register(server)
    guards.register(server)
    callback_requests.register(app)
    preparation.register(server)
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
        index_string=index_template(assets, config, on_demand=_ON_DEMAND_FOLDERS),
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
    tabs = site.model_tabs_by_name
    compute_callback = ComputeCallback(
        settings=settings,
        store=store,
        schema=site.schema,
        model_names={name: tab.name for name, tab in tabs.items()},
        computations={name: tab.job_computation for name, tab in tabs.items()},
    )
    page.register(app, site, store)
    edits.register(app, site, catalog, other_keys=class_hooks.LINK_KEYS)
    lesson_layout.register(app, catalog)
    map_card.register(app, compute_callback)
