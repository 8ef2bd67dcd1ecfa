"""The lessons on offer: the built-in ones, and a teacher's folder as it is right now."""

import logging
import threading
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from app.compute.runner import BusyError
from app.inputs.numbers import parse_whole_number
from beehive_core.table import ParameterError, quoted

from .folders import LessonSet, read_files, read_folder, visible_files
from .lesson import NO_GUESS, LessonPosition
from .reader import LessonReader

log = logging.getLogger("beehive")


class LessonCatalog:
    """Keeps the lessons that have been read. The server has one, for the panel and for links."""

    def __init__(
        self, reader: LessonReader, teachers_folder: Path | None = None, *, read_now: bool = True
    ) -> None:
        self._reader = reader
        self._teachers_folder = teachers_folder
        self._is_read = False
        self._is_waiting = not read_now
        self._built_in = LessonSet()
        self._lock = threading.Lock()  # guards the two fields below
        self._offered = self._built_in
        self._fingerprint: object = None  # of the teacher's folder when it was last read
        if read_now:
            self.read()

    def read(self) -> None:
        """Read the lessons for the first time, which calls the solvers of every model."""
        built_in = read_files(self._reader, built_in_files(self._reader))
        self._built_in = replace(built_in, built_in_names=frozenset(built_in.lessons))
        self._with_teachers_lessons()  # so that mistakes are logged when the server starts
        self._is_read = True

    def stop_waiting(self) -> None:
        """Let each request try to read the lessons, so that a fault does not pass for "busy"."""
        self._is_waiting = False

    def current(self) -> LessonSet:
        """Return all lessons, reading the teacher's again if any file there has changed.

        Raises BusyError until `read` has finished, or `stop_waiting` has been called.
        """
        if not self._is_read:
            if self._is_waiting:
                raise BusyError
            self.read()
        return self._with_teachers_lessons()

    def _with_teachers_lessons(self) -> LessonSet:
        if self._teachers_folder is None:
            return self._built_in
        with self._lock:
            fingerprint = _folder_fingerprint(self._teachers_folder)
            if fingerprint != self._fingerprint:
                self._offered = self._read_with_teachers_lessons(self._teachers_folder)
                self._fingerprint = fingerprint
            return self._offered

    def has(self, name: str) -> bool:
        """Tell whether a link's `lesson` of this name opens a lesson."""
        position, _ = self.find({"lesson": name})
        return position is not None

    def find(self, link_texts: Mapping[str, str]) -> tuple[LessonPosition | None, list[str]]:
        """Return the lesson and step that a link names, if any, and the problems with them."""
        name = link_texts.get("lesson", "").strip().lower()
        if not name:
            return None, []
        offered = self.current()
        name = offered.aliases.get(name, name)
        if name not in offered.lessons:
            shown = quoted(link_texts["lesson"])
            return None, [f"There is no lesson {shown} here. Pick one under Lessons."]

        lesson = offered.lessons[name]
        step_number = 1
        guess = None
        typed = None
        problems = []
        try:
            if link_texts.get("step"):
                step_number = parse_whole_number(
                    link_texts["step"], label="The step", low=1, high=len(lesson.steps)
                )
            step = lesson.steps[step_number - 1]
            if step.number is not None and link_texts.get("typed"):
                typed = step.number.read(link_texts["typed"])
                guess = NO_GUESS
            elif link_texts.get("guess"):
                guess = parse_whole_number(
                    link_texts["guess"], label="The guess", low=0, high=len(step.choices)
                )
        except ParameterError as error:
            problems.append(str(error))
        position = LessonPosition(
            name=name, lesson=lesson, step_number=step_number, guess=guess, typed=typed
        )
        return position, problems

    def _read_with_teachers_lessons(self, folder: Path) -> LessonSet:
        """Return the built-in lessons and the folder's, which replace any of the same name."""
        teachers = read_folder(self._reader, folder)
        for message in teachers.rejected:
            log.warning("Left out of the lessons in %s: %s", folder, message)
        for message in teachers.doubts:
            log.warning("Perhaps misread among the lessons in %s: %s", folder, message)
        return LessonSet(
            lessons=self._built_in.lessons | teachers.lessons,
            aliases=self._built_in.aliases | teachers.aliases,
            rejected=teachers.rejected,
            doubts=teachers.doubts,
            built_in_names=self._built_in.built_in_names.difference(teachers.lessons),
        )


def built_in_files(reader: LessonReader) -> list[Path]:
    paths = []
    for topic in reader.topics.values():
        if topic.material.folder is not None:
            paths += visible_files(topic.material.folder)
    return paths


def _folder_fingerprint(folder: Path) -> object:
    """Return a value that changes when a file is added, removed or edited, or the folder lost."""
    try:
        return [_file_fingerprint(path) for path in visible_files(folder)]
    except OSError as error:
        return error.errno


def _file_fingerprint(path: Path) -> object:
    try:
        status = path.stat()
    except OSError:
        return path.name
    return path.name, status.st_mtime_ns, status.st_ctime_ns, status.st_size
