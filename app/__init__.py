"""The dashboard and the command line. Only the commands and app.wsgi:server are public."""
