"""The WSGI entry. Importing it does all the slow work, so that no visitor has to."""

from .inputs.settings import read_settings
from .server.dashboard import ready_server

server = ready_server(read_settings())
