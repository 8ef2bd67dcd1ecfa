"""The axes along which a command can vary the parameters of typed equations."""

from dataclasses import replace

from app.inputs.axes import Axis, slider_axes, slider_axis
from beehive_core import Params
from beehive_core.equations import Model
from beehive_core.equations.reader.syntax import END_TIME
from beehive_core.params import ALTRUISM
from beehive_core.table import ParameterTable


def paper_axes(model: Model) -> dict[str, Axis]:
    """Return the axes of those of the paper's parameters that the text uses."""
    used = set(model.system.paper_parameters)
    specs = model.specs
    return {
        name: replace(axis, spec=specs.get(name, axis.spec))
        for name, axis in slider_axes([Params]).items()
        if used.issuperset(axis.parameters) and name not in model.system.own_parameters
    }


def offered_axes(model: Model) -> dict[str, Axis]:
    specs = model.specs
    # No table holds a text's own parameters, and a command does not ask an axis for one.
    own = {
        name: slider_axis(name, specs[name], table_type=ParameterTable)
        for name in model.system.own_parameters
    }
    return own | paper_axes(model)


def default_axis_names(model: Model) -> list[str]:
    """Return both altruisms if the text has them, and otherwise its first two parameters."""
    if model.parameters.keys() >= set(ALTRUISM):
        return list(ALTRUISM)
    names = [name for name in model.parameters if name != END_TIME]
    return names[:2] or [END_TIME]


def axis_name(text: str, model: Model) -> str:
    """Return the axis that --x or --y names, or raise ParameterError. Case matters here."""
    name = text.strip().replace("-", "_")
    if name in offered_axes(model):
        return name
    (parameter,) = model.by_plain_name({name: None})
    return parameter
