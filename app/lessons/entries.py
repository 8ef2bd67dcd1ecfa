"""Takes values out of a lesson's TOML tables, with a message for each kind of mistake."""

from collections.abc import Collection
from typing import Any, TypeVar

from beehive_core.table import quoted

from .errors import LessonError

TomlTable = dict[str, Any]
Value = TypeVar("Value")

_TYPE_IN_WORDS: dict[type, str] = {
    str: "text",
    list: 'a list such as ["one", "two"]',
    dict: "a table such as { name = 0.5 }",
    int: "a whole number",
    bool: "true or false",
}


def required_text(table: TomlTable, key: str) -> str:
    value = table.get(key, "")
    if value == "":
        state = "empty" if key in table else "missing"
        raise LessonError(f'{key} is {state}. Write a line such as {key} = "Your words".', key=key)
    if not isinstance(value, str):
        raise _wrong_type(key, value, expected=str)
    return value


def optional_entry(table: TomlTable, key: str, *, default: Value) -> Value:
    """Return the entry, which must be of the same type as its default."""
    value = table.get(key, default)
    if not isinstance(value, type(default)):
        raise _wrong_type(key, value, expected=type(default))
    return value


def plain_text(table: TomlTable, key: str) -> str:
    """Return an optional text that takes no facts. As in any other, $$ is a dollar sign."""
    return optional_entry(table, key, default="").replace("$$", "$")


def list_of_texts(table: TomlTable, key: str) -> list[str]:
    """Return a list of texts. A single one may be written without brackets."""
    if isinstance(table.get(key), str):
        return [table[key]]
    items: list[object] = optional_entry(table, key, default=[])
    return [str(item) for item in items]


def unknown_name(name: object, *, known: Collection[str], key: str | None = None) -> LessonError:
    return LessonError(f"{quoted(name)} is unknown. Use {', '.join(sorted(known))}.", key=key)


def _wrong_type(key: str, value: object, *, expected: type) -> LessonError:
    message = f"{key} must be {_TYPE_IN_WORDS[expected]}, not {quoted(value)}."
    if expected is not str and isinstance(value, str):
        message += " Write it so, without quotation marks around the whole."
    if expected is str:
        message += " Put it in quotation marks."
    return LessonError(message, key=key)
