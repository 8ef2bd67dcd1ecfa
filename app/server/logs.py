"""The log. Every line has a time and a level, those of a traceback too."""

import logging
from functools import cache

from beehive_core import __version__

log = logging.getLogger("beehive")


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        time = self.formatTime(record, "%Y-%m-%d %H:%M:%S %z")
        lines = super().format(record).rstrip().splitlines()
        return "\n".join(f"[{time}] [{record.process}] [{record.levelname}] {x}" for x in lines)


def configure() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(Formatter())
    logging.basicConfig(handlers=[handler])
    logging.captureWarnings(True)
    log.setLevel(logging.INFO)


@cache
def start() -> None:
    configure()
    log.info("Beehive Altruism %s is starting.", __version__)
