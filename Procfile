web: python -m app serve --host "${BEEHIVE_HOST:-0.0.0.0}"
