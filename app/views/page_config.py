"""What the scripts need to know of the server. It is written into the page's HTML."""

from typing import Any

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from app.figures.chart_ids import LOWER_CHART_ID, UPPER_CHART_ID
from app.figures.theme import COLOURS
from app.inputs.settings import Settings
from app.inputs.zoom import NO_ZOOMS
from app.results.exports import PRODUCT

from .lessons.screens import OUTSIDE_LESSONS
from .page_schema import page_schema
from .site import Site


def page_config(site: Site, settings: Settings) -> dict[str, Any]:
    """Return the object that config.mjs reads. That file explains each key."""
    return {
        "root": settings.url_prefix,
        "product": PRODUCT,
        "hasClasses": settings.classes,
        "schema": page_schema(site, site.schema.models),
        "lessonKeys": list(OUTSIDE_LESSONS),
        "zoomKeys": dict(zip(["map", UPPER_CHART_ID, LOWER_CHART_ID], NO_ZOOMS, strict=True)),
        "colours": COLOURS,
        "readingTabs": [tab.name for tab in site.reading_tabs],
        "sizes": {"rough": ROUGH_SIZE, "preview": PREVIEW_SIZE, "full": settings.full_size},
    }
