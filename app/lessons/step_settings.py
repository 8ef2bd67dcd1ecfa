"""Reads a step's `before` and `after`, whose settings are read like those of a link."""

from collections.abc import Mapping

from app.inputs.schema import LinkSchema
from app.inputs.state import PageState
from beehive_core.table import quoted

from .entries import TomlTable, optional_entry
from .errors import LessonError
from .names import OPTIONS_THAT_NO_STEP_SETS, Kind, Names


def apply_settings(
    schema: LinkSchema, names: Names, table: TomlTable, *, key: str, state: PageState
) -> PageState:
    """Return the state with the settings that the step has under this key."""
    topic = names.topic
    settings: TomlTable = optional_entry(table, key, default={})
    for name in settings:
        if name in OPTIONS_THAT_NO_STEP_SETS and name not in topic.specs:
            message = (
                f"a link may set {quoted(name)}, but a step cannot: it stays on the Lessons tab, "
                "with the map's usual axes, and the teacher chooses present mode. Leave it out."
            )
            raise LessonError(message, key=key, setting=name)
    known = {*topic.specs, *schema.options.keys() - OPTIONS_THAT_NO_STEP_SETS}
    names.refuse_unknown(settings, known=known, wanted=[Kind.PARAMETER, Kind.OPTION], key=key)

    link_keys = topic.model.link_keys
    pairs = {name: (link_keys.get(name, name), str(value)) for name, value in settings.items()}
    new_state, problems = schema.update_state(state, list(pairs.values()))
    if problems:
        setting = _setting_at_fault(schema, state, pairs, problem=problems[0])
        if setting is not None and setting == topic.lower_chart_key:
            problems.insert(1, names.of_another_model(str(settings[setting]), wanted=[Kind.CHART]))
        raise LessonError(" ".join(filter(None, problems)), key=key, setting=setting)
    return new_state


def _setting_at_fault(
    schema: LinkSchema,
    state: PageState,
    pairs_by_setting: Mapping[str, tuple[str, str]],
    *,
    problem: str,
) -> str | None:
    """Return the first setting without which the problem goes away."""
    for name in pairs_by_setting:
        others = [pair for other, pair in pairs_by_setting.items() if other != name]
        _, problems = schema.update_state(state, others)
        if problem not in problems:
            return name
    return None
