"""What the scripts need to know of the models and settings. It is written into the page's HTML."""

from typing import Any

from app.compute.computation import PREVIEW_SIZE, ROUGH_SIZE
from app.figures.chart_ids import LOWER_CHART_ID, UPPER_CHART_ID
from app.figures.theme import COLOURS
from app.inputs.axes import AXIS_KEYS, Axis
from app.inputs.scales import (
    AXIS_SCALE_CHOICES,
    AXIS_SCALE_KEYS,
    COLOUR_SCALE_KEY,
    allows_log_scale,
    chosen_scale,
)
from app.inputs.settings import Settings
from app.inputs.zoom import NO_ZOOMS
from app.results.exports import PRODUCT

from .lessons.screens import OUTSIDE_LESSONS
from .site import Site
from .tab import LongRun, ModelTab


def page_config(site: Site, settings: Settings) -> dict[str, Any]:
    """Return the object that config.mjs reads. That file explains each key."""
    models = site.schema.models
    limits = [model.limit for model in models.members if model.limit is not None]
    stand_ins = {name: value for limit in limits for name, value in limit.stand_ins.items()}
    sliders = {
        name: {"label": each.spec.label, "stops": each.spec.stops}
        for name, each in site.schema.models.parameters.items()
    }
    return {
        "root": settings.url_prefix,
        "product": PRODUCT,
        "hasClasses": settings.classes,
        "defaults": site.schema.default_state.link_values() | OUTSIDE_LESSONS | NO_ZOOMS,
        "lessonKeys": list(OUTSIDE_LESSONS),
        "zoomKeys": dict(zip(["map", UPPER_CHART_ID, LOWER_CHART_ID], NO_ZOOMS, strict=True)),
        "sliders": sliders,
        "axes": {
            name: _axis_config(axis, stand_ins) for name, axis in site.schema.models.axes.items()
        },
        "colours": COLOURS,
        "linked": () if models.linked is None else models.linked.names,
        "modelTabs": {
            tab: _model_config(site, model_tab)
            for tab, model_tab in site.model_tabs_by_name.items()
        },
        "readingTabs": [tab.name for tab in site.reading_tabs],
        "sizes": {"rough": ROUGH_SIZE, "preview": PREVIEW_SIZE, "full": settings.full_size},
    }


def _model_config(site: Site, model_tab: ModelTab) -> dict[str, Any]:
    """Say which keys of the state each request depends on, so that no other change repeats it."""
    groups = {name: spec.group for name, spec in model_tab.model.specs.items()}
    parameters = list(groups)
    chart_options = [*model_tab.upper_card.options, *model_tab.lower_card.options]
    # Unused parameters change no grid, but they are a part of its cache key.
    grid_parameters = [
        *model_tab.grid_parameters(model_tab.model),
        *model_tab.model.unused_parameters,
    ]
    axes = model_tab.model.menu_axes
    axis_keys = [*AXIS_KEYS, *AXIS_SCALE_KEYS] if axes else []
    colour_keys = [COLOUR_SCALE_KEY] if axes else []
    return {
        "axes": list(axes),
        "hiveKeys": [*parameters, *chart_options, *axis_keys, "pin", "present"],
        "mapKeys": [*grid_parameters, *model_tab.map_view.options, *colour_keys, "present"],
        "chartKeys": {chart_id: list(card.options) for chart_id, card in model_tab.cards.items()},
        "jobKeys": grid_parameters if model_tab.long_run is None else parameters,
        "mainParameters": [name for name in parameters if groups[name] in site.main_groups],
        "firstParameters": [
            name for name in parameters if groups[name] not in model_tab.folded_groups
        ],
        "longRun": _long_run_config(model_tab.long_run),
        "layout": model_tab.layout_variants,
        "slowPreviews": model_tab.map_view.computation.is_slow,
        "lowerChartKey": model_tab.lower_card.link_key or "",
    }


def _axis_config(axis: Axis, stand_ins: dict[str, float]) -> dict[str, Any]:
    return {
        "label": axis.spec.label,
        "parameters": axis.parameters,
        "isWhole": axis.spec.whole,
        "allowsLog": allows_log_scale(axis),
        "scales": {choice: chosen_scale(axis, choice) for choice in AXIS_SCALE_CHOICES},
        "standIn": stand_ins.get(axis.name),
    }


def _long_run_config(long_run: LongRun | None) -> dict[str, str] | None:
    if long_run is None:
        return None
    return {
        "buttonId": long_run.button_id,
        "working": long_run.working_text,
        "invitation": long_run.invitation,
    }
