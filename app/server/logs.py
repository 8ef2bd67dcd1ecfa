"""The format of the log."""

import logging


def configure() -> None:
    logging.basicConfig(
        format="[%(asctime)s] [%(process)d] [%(levelname)s] %(message)s",
        datefmt="%Y-%m-%d %H:%M:%S %z",  # like gunicorn's own lines
    )
    logging.getLogger("beehive").setLevel(logging.INFO)
