"""All that speaks HTTP: the assembled app, its routes and guards, and the server that runs it.

A request passes through connection.py and gateway.py to the Flask app that application.py builds.
"""
