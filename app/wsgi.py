"""The WSGI entry. Importing it does all the slow work, so that no visitor has to."""

from app.inputs.settings import read_settings
from app.server.application import ready_server

server = ready_server(read_settings())
