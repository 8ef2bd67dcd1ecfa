"""The tabs, in order."""

from . import evolution, explore, model, paper
from .tab import Site, Tab

SITE = Site(
    [
        Tab("explore", explore.STAGE),
        Tab("evolution", evolution.STAGE),
        Tab("lessons", explore.STAGE),
        Tab("paper", page=paper.page),
        Tab("model", page=model.page),
    ]
)
