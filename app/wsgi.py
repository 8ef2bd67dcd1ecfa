"""The WSGI entry. Importing it does all the slow work, so that no visitor has to."""

from flask import Flask

from beehive_core import simulate, sweep
from beehive_core.params import DEFAULTS

from .compute.cache import PREVIEW, Grids
from .inputs.settings import read_settings
from .server.dashboard import create_app
from .server.static import warm


def _ready_server() -> Flask:
    settings = read_settings()
    grids = Grids(settings)
    grids.start()
    simulate(DEFAULTS)
    sweep(DEFAULTS, 2)  # compiles the kernel even when the grids below are cached
    for n in PREVIEW, settings.full_size:
        grids.compute(DEFAULTS, n, threads=None)
    app = create_app(settings, grids)
    warm(app)
    flask: Flask = app.server
    return flask


server = _ready_server()
