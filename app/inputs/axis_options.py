"""Makes a usable pair of the axes that a link names, and says why a map does not show them."""

from collections.abc import Collection, Mapping

from .axes import AXIS_KEYS
from .model import Model
from .model_set import ModelSet
from .scales import unusable_scale_messages

_OTHER_KEY = {"x": "y", "y": "x"}


def separate_axes(
    models: ModelSet, chosen: Mapping[str, str], *, before: Mapping[str, str]
) -> tuple[dict[str, str], list[str]]:
    """Return a new choice for one axis if both would vary the same parameter, and any problem.

    A link that names one axis leaves the other to us, so that alone is no mistake.
    """
    options = {**before, **chosen}
    x, y = options["x"], options["y"]
    if not _overlap(models, x, y):
        return {}, []
    model = models.by_name.get(options["tab"], models.members[0])
    if "x" not in chosen:
        return {"x": _partner_of(y, model, key="x")}, []
    partner = _partner_of(x, model, key="y")
    if "y" not in chosen:
        return {"y": partner}, []
    problem = (
        f"x={x} and y={y} vary the same parameter, so y is {partner}. Choose two different ones."
    )
    return {"y": partner}, [problem]


def complete_axes(
    model: Model, options: Mapping[str, str], named: Collection[str]
) -> dict[str, str]:
    """Return the second axis for a link that has named one, if the model lacks the usual second."""
    for key, other_key in _OTHER_KEY.items():
        is_usable = key in named and options[key] in model.menu_axes
        if is_usable and other_key not in named and options[other_key] not in model.menu_axes:
            return {other_key: _partner_of(options[key], model, key=other_key)}
    return {}


def axis_messages(
    model: Model, models: ModelSet, options: Mapping[str, str], named: Collection[str]
) -> list[str]:
    """Say why a map with menus lacks an axis, or a scale, that a link has named.

    `named` has the keys of the axes that it has chosen.
    """
    if not model.has_axis_menus:
        return []
    messages = []
    for key in AXIS_KEYS:
        name = options[key]
        if key in named and name not in model.menu_axes:
            reason = "belongs to another tab" if name in models.axes else "is no parameter here"
            messages.append(
                f"{key}={name} {reason}, so this map shows {model.default_axes_in_words}. "
                "Click the title of an axis to choose another."
            )
    return messages or unusable_scale_messages(model.plane(options), options)


def _overlap(models: ModelSet, first: str, second: str) -> bool:
    """Tell whether two axes share a parameter. Either may be of an absent definition."""
    if first in models.axes and second in models.axes:
        return models.axes[first].overlaps(models.axes[second])
    return first == second


def _partner_of(name: str, model: Model, *, key: str) -> str:
    """Return the model's default axis for this key, or its other one if that is the named axis."""
    defaults = model.default_plane.link_names
    return defaults[_OTHER_KEY[key]] if defaults[key] == name else defaults[key]
