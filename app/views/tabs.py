"""The tabs, in order."""

from app.models.evolution import tab as evolution
from app.models.paper import paper_tab as paper
from app.models.paper import tab as explore
from app.models.seasons import tab as seasons

from . import model_page as model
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
