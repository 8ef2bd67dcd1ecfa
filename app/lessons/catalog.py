"""The lessons on offer: the built-in ones, and a teacher's folder as it is right now."""

import logging
import re
import threading
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from app.inputs.numbers import parse_whole_number
from app.inputs.schema import LinkSchema
from app.inputs.state import PageState
from beehive_core.table import ParameterError, quoted

from .errors import LessonError
from .facts import SUBJECTS
from .reader import Lesson, Step, read_lesson

BUILT_IN = Path(__file__).parent
_SUFFIX = re.compile(r"(\.toml)+(\.txt)?$", re.IGNORECASE)  # Notepad adds .txt, and hides it
_MISTAKEN = re.compile(
    r"(\.(txt|text|rtf|docx?|odt|pages|tml|tom|ya?ml|ini)|\.toml\b.*[^~])$", re.I
)
log = logging.getLogger("beehive")


@dataclass
class LessonSet:
    lessons: dict[str, Lesson] = field(default_factory=dict)  # by their names in links, in order
    aliases: dict[str, str] = field(default_factory=dict)
    rejected: list[str] = field(default_factory=list)


def _files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not path.name.startswith((".", "~")))


def _stem(path: Path) -> str:
    return _SUFFIX.sub("", path.name).lower()


def _short(path: Path) -> str:
    return re.sub(r"^\d+-", "", _stem(path))


def _by_number(path: Path) -> list[object]:
    return [int(x) if i % 2 else x for i, x in enumerate(re.split(r"(\d+)", _stem(path)))]


def read_folder(schema: LinkSchema, folder: Path) -> LessonSet:
    found = LessonSet()
    read: dict[Path, Lesson] = {}
    try:
        files = _files(folder)
    except OSError as error:
        found.rejected.append(f"The folder of lessons cannot be read: {error.strerror}.")
        return found
    for path in files:
        shown = path.name.encode(errors="replace").decode()
        try:
            if not _SUFFIX.search(path.name):
                if _MISTAKEN.search(path.name) and not path.name.lower().startswith("readme"):
                    raise LessonError(
                        "its name must end in .toml. Save it as plain text, and rename it."
                    )
            elif twin := next((x for x in read if _stem(x) == _stem(path)), None):
                raise LessonError(f"it has the same name as {twin.name}. Rename or remove one.")
            else:
                read[path] = read_lesson(schema, path)
        except LessonError as fault:
            found.rejected.append(f"{shown}{f', line {fault.line}' * bool(fault.line)}: {fault}")
        except OSError as error:
            found.rejected.append(f"{shown}: it cannot be read: {error.strerror}.")

    # 14-week and 15-week keep their numbers. Plain "week" opens the last by name, as it always has.
    uses = Counter(map(_short, read))
    names = {path: _short(path) if uses[_short(path)] == 1 else _stem(path) for path in read}
    found.aliases = {alias(path): names[path] for alias in (_stem, _short) for path in read}
    found.lessons = {names[path]: read[path] for path in sorted(read, key=_by_number)}
    return found


@dataclass(frozen=True)
class LessonPosition:
    name: str
    lesson: Lesson
    number: int
    guess: str  # empty until the answer shows; 0 for no guess

    @property
    def step(self) -> Step:
        return self.lesson.steps[self.number - 1]

    @property
    def state(self) -> PageState:
        return self.step.after if self.guess else self.step.before

    @property
    def on_show(self) -> PageState:
        """With the lower view that the step names, if any."""
        views = [name for name in self.step.charts if name not in ("map", "timeseries")]
        key = SUBJECTS[self.step.model].view_key
        return self.state.with_options({key: views[0]}) if views else self.state


class LessonCatalog:
    def __init__(self, schema: LinkSchema, folder: Path | None = None) -> None:
        self.schema, self.folder = schema, folder
        self._built_in = self._all = read_folder(schema, BUILT_IN)
        self._seen: object = ()
        self._lock = threading.Lock()
        self.now()

    def now(self) -> LessonSet:
        """Read again whenever a file has changed."""
        with self._lock:
            if self.folder and (stamps := _stamps(self.folder)) != self._seen:
                own, ours = read_folder(self.schema, self.folder), self._built_in
                for rejected in own.rejected:
                    log.warning("Left out of the lessons in %s: %s", self.folder, rejected)
                self._all = LessonSet(
                    ours.lessons | own.lessons, ours.aliases | own.aliases, own.rejected
                )
                self._seen = stamps
            return self._all

    def find(self, keys: Mapping[str, str]) -> tuple[LessonPosition | None, list[str]]:
        """The place that a link names, and any problems."""
        if not (name := keys.get("lesson", "").strip().lower()):
            return None, []
        now = self.now()
        name = now.aliases.get(name, name)
        if not (lesson := now.lessons.get(name)):
            return None, [
                f"There is no lesson {quoted(keys['lesson'])} here. Pick one under Lessons."
            ]
        number, guess, problems = 1, "", []
        try:
            number = parse_whole_number(
                keys.get("step") or "1", label="The step", low=1, high=len(lesson.steps)
            )
            if keys.get("guess"):
                most = len(lesson.steps[number - 1].choices)
                guess = str(parse_whole_number(keys["guess"], label="The guess", low=0, high=most))
        except ParameterError as error:
            problems.append(str(error))
        return LessonPosition(name, lesson, number, guess), problems


def _stamps(folder: Path) -> object:
    def stamp(path: Path) -> object:
        with suppress(OSError):
            found = path.stat()
            return path.name, found.st_mtime_ns, found.st_ctime_ns, found.st_size
        return path.name

    try:
        return list(map(stamp, _files(folder)))
    except OSError as error:
        return error.errno
