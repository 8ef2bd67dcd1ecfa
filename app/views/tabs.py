"""The tabs, in order."""

from . import evolution, explore, model, paper, seasons
from .tab import Site, Tab

SITE = Site(
    [
        Tab("explore", explore.STAGE),
        Tab("seasons", seasons.STAGE),
        Tab("evolution", evolution.STAGE),
        Tab("lessons", explore.STAGE),
        Tab("paper", page=paper.page),
        Tab("model", page=model.page),
    ]
)
