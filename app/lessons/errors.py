"""Why a lesson file is left out, and on which line."""

import re
import tomllib

LONGEST_SHOWN_LINE = 60  # characters


class LessonError(ValueError):
    """A mistake in a lesson file, in words for the teacher. The catalog lists these."""

    def __init__(
        self,
        cause: str,
        *,
        line: int | None = None,
        key: str | None = None,
        setting: str | None = None,
    ) -> None:
        super().__init__(cause)
        self.line = line
        # TOML's parser keeps no line numbers, so a check gives the key, and `find_line` the line.
        self.key = key
        self.setting = setting  # the name at fault within `before` or `after`


def line_of_error(error: tomllib.TOMLDecodeError) -> int | None:
    """Return the line number in the parser's message, or None for "(at end of document)"."""
    found = re.search(r"\(at line (\d+)", str(error))
    return int(found[1]) if found else None


def find_line(text: str, *, step: int | None, key: str | None) -> int:
    """Return the line on which a key of a step is written, or else the step's first line.

    Steps count from 1. With no step, look in the heading above the first.
    """
    current_step = None
    steps_seen = 0
    first_line = 1
    for line_number, line in enumerate(text.split("\n"), start=1):
        if re.match(r"\s*\[\[\s*step\s*\]\]", line):
            steps_seen += 1
            current_step = steps_seen
            if current_step == step:
                first_line = line_number
        elif current_step == step and key and _sets_key(line, key):
            return line_number
    return first_line


def find_setting(text: str, *, setting: str, first_line: int) -> int:
    """Return the line of one setting, as a `before` or an `after` may take a line for each."""
    lines = text.split("\n")
    for line_number in range(first_line, len(lines) + 1):
        if re.match(rf"[^#]*\b{re.escape(setting)}\s*=", lines[line_number - 1]):
            return line_number
    return first_line


def _sets_key(line: str, key: str) -> bool:
    """Tell whether a line sets the key, as `before = …`, `before.log = …` or `[step.before]`."""
    return re.match(rf"\s*(\[step\.)?{re.escape(key)}\s*[=.\]]", line) is not None
