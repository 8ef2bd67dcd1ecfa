"""What models must keep to, so that they can share one link and one set of controls."""

from collections.abc import Sequence

from .links import plain_key
from .model import Model
from .parameters import Parameter


def refuse_conflicts(models: Sequence[Model]) -> None:
    """Raise ValueError for a mistake in the models' code that would otherwise go unnoticed."""
    parameters: dict[str, Parameter] = {}
    first_models: dict[str, Model] = {}  # that have each link key
    for model in models:
        for parameter in model.parameters:
            _check_key(parameter, model)
            first_models.setdefault(parameter.key, model)
            if parameters.setdefault(parameter.key, parameter) != parameter:
                raise ValueError(
                    f"The model {model.name!r} has a parameter {parameter.key!r}, and "
                    f"{first_models[parameter.key].name!r} has another. Share that one, or give "
                    "this one another name or a namespace."
                )
        if any(first_models[key].limit != model.limit for key in model.limited_keys):
            raise ValueError(
                f"The limit of the model {model.name!r} would bind another model's parameters. "
                "Raise ParameterError in its run instead, and give NaN in its scan."
            )
    _check_linked(models)


def _check_key(parameter: Parameter, model: Model) -> None:
    own_namespace = "" if model.reader is None else model.reader.link_key
    if parameter.namespace not in ("", own_namespace):
        raise ValueError(
            f"The namespace of {parameter.key!r} must be the link key of its model's reader."
        )
    if plain_key(parameter.key) != parameter.key:
        raise ValueError(
            f"A link reads {parameter.key!r} as {plain_key(parameter.key)!r}. Use that."
        )


def _check_linked(models: Sequence[Model]) -> None:
    """The page has one switch, which belongs to the first model."""
    for model in models:
        linked = model.linked
        if linked is None:
            continue
        are_shared = all(model.link_keys[name] == name for name in linked.names)
        if linked != models[0].linked or not are_shared:
            raise ValueError(f"The model {model.name!r} can link only what the first model does.")
