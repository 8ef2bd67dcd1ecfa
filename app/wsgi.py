"""The entry for WSGI servers, as `app.wsgi:server`.

Importing it compiles the solvers and computes the default grids, so that no visitor waits for that.
Our own gunicorn configuration uses `early_server` instead, which is ready sooner.
"""

from app.inputs.settings import read_settings
from app.server.application import ready_server

server = ready_server(read_settings())
