web: gunicorn --config python:app.gunicorn_conf --bind ${BEEHIVE_HOST:-0.0.0.0}:${PORT:-8050}
