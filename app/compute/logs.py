"""The one logger, set up on import so that a spawned job has it too."""

import logging

logging.basicConfig(
    format="[%(asctime)s] [%(process)d] [%(levelname)s] %(message)s",
    datefmt="%Y-%m-%d %H:%M:%S %z",  # like gunicorn's own lines
)
log = logging.getLogger("beehive")
log.setLevel(logging.INFO)
