"""Reads folders of lesson files: which files count, their names in links, and their order."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from app.inputs.text import valid_text

from .errors import LessonError
from .lesson import Lesson
from .reader import LessonReader

_LESSON_SUFFIX = re.compile(r"(\.toml)+(\.txt)?$", re.IGNORECASE)  # Notepad adds .txt, and hides it
# A file with such a name was probably meant as a lesson, so the teacher is told about it.
_MISTAKEN_SUFFIX = re.compile(
    r"(\.(txt|text|rtf|docx?|odt|pages|tml|tom|ya?ml|ini)|\.toml\b.*[^~])$", re.IGNORECASE
)


@dataclass(frozen=True, kw_only=True)
class LessonSet:
    """What came of reading some files. The Lessons tab and `beehive lessons` list it."""

    lessons: dict[str, Lesson] = field(default_factory=dict)  # by their names in links, in order
    aliases: dict[str, str] = field(default_factory=dict)  # other names that open a lesson
    rejected: list[str] = field(default_factory=list)  # a message for each file that is left out
    # A message for each lesson that is offered, though it may be misread.
    doubts: list[str] = field(default_factory=list)
    built_in_names: frozenset[str] = frozenset()  # those of the lessons that are not a teacher's

    @property
    def notes(self) -> list[str]:
        """A message for each line that is allowed, but is unlikely to do what its author meant."""
        lessons = self.lessons.values()
        return [_message(lesson.file_name, note) for lesson in lessons for note in lesson.notes]

    @property
    def tracks(self) -> dict[str, list[str]]:
        """The lessons' names by their track. Each track is taken in order, and summed up alone."""
        tracks: dict[str, list[str]] = {}
        for name, lesson in self.lessons.items():
            tracks.setdefault(lesson.track, []).append(name)
        return tracks


def visible_files(folder: Path) -> list[Path]:
    """List a folder without its hidden files and editors' lock files."""
    return sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~")))


def read_folder(reader: LessonReader, folder: Path) -> LessonSet:
    try:
        paths = visible_files(folder)
    except OSError as error:
        return LessonSet(rejected=[f"The folder of lessons cannot be read: {error.strerror}."])
    return read_files(reader, paths)


def read_files(reader: LessonReader, paths: Iterable[Path]) -> LessonSet:
    lessons_by_path: dict[Path, Lesson] = {}
    rejected = []
    doubts = []
    for path in paths:
        file_name = valid_text(path.name)
        try:
            if _is_lesson_file(path):
                _refuse_same_name(path, earlier_paths=lessons_by_path)
                lesson = reader.read(path)
                lessons_by_path[path] = lesson
                if lesson.doubt:
                    doubts.append(_message(file_name, lesson.doubt))
        except LessonError as error:
            rejected.append(_message(file_name, error))
        except OSError as error:
            rejected.append(f"{file_name}: it cannot be read: {error.strerror}.")

    link_names = _link_names(list(lessons_by_path))
    # Where 14-week and 15-week share a short name, "week" opens the last. Stored links rely on it.
    aliases = {_full_name(path): name for path, name in link_names.items()}
    aliases |= {_short_name(path): name for path, name in link_names.items()}
    in_order = sorted(lessons_by_path, key=_natural_order)
    lessons = {link_names[path]: lessons_by_path[path] for path in in_order}
    return LessonSet(lessons=lessons, aliases=aliases, rejected=rejected, doubts=doubts)


def _message(file_name: str, error: LessonError) -> str:
    location = f"{file_name}, line {error.line}" if error.line else file_name
    return f"{location}: {error}"


def _is_lesson_file(path: Path) -> bool:
    """Tell whether a file is a lesson. Raise if it looks like a misnamed one."""
    if _LESSON_SUFFIX.search(path.name):
        return True
    if _MISTAKEN_SUFFIX.search(path.name) and not path.name.lower().startswith("readme"):
        raise LessonError("its name must end in .toml. Save it as plain text, and rename it.")
    return False


def _refuse_same_name(path: Path, *, earlier_paths: Iterable[Path]) -> None:
    for earlier in earlier_paths:
        if _full_name(earlier) == _full_name(path):
            other_name = valid_text(earlier.name)
            raise LessonError(f"it has the same name as {other_name}. Rename or remove one.")


def _full_name(path: Path) -> str:
    """Return the file's name without its suffix: 2-Queen.toml gives 2-queen."""
    return _LESSON_SUFFIX.sub("", valid_text(path.name)).lower()


def _short_name(path: Path) -> str:
    """Return the full name without its leading number: 2-Queen.toml gives queen."""
    return re.sub(r"^\d+-", "", _full_name(path))


def _link_names(paths: list[Path]) -> dict[Path, str]:
    """Return each lesson's name in links: its short name if that is unique, or its full one."""
    uses = Counter(_short_name(path) for path in paths)
    names = {}
    for path in paths:
        is_unique = uses[_short_name(path)] == 1
        names[path] = _short_name(path) if is_unique else _full_name(path)
    return names


def _natural_order(path: Path) -> list[str | int]:
    """Return a sort key for natural order, in which 7-x comes before 10-x."""
    pieces = re.split(r"(\d+)", _full_name(path))
    return [int(piece) if piece.isdecimal() else piece for piece in pieces]
