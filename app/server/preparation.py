"""The staged start: the first model can be used while the others are still being compiled.

Until they are, whatever needs them is told "busy", and its page asks again. That includes the
lessons, as reading one checks it against the solvers. docs/runtime.md tells of all the stages.
"""

import logging
import threading

from flask import Flask, Response, jsonify, request

from app.compute.runner import BusyError
from app.inputs.schema import LESSONS_TAB
from app.lessons.catalog import LessonCatalog
from app.views.site import Site

from . import kernels
from .compiler_process import CompilerProcess

_EXTENSION_NAME = "beehive.preparation"

log = logging.getLogger("beehive")


class Preparation:
    """What remains to be done for the later models. Each worker finishes its own copy."""

    def __init__(self, site: Site, catalog: LessonCatalog) -> None:
        self._site = site
        self._catalog = catalog
        self._later_tabs = site.model_tabs[1:]
        self._compiler: CompilerProcess | None = None
        self._is_pending = False

    def register(self, server: Flask) -> None:
        server.extensions[_EXTENSION_NAME] = self
        server.before_request(self._refuse_if_too_early)
        server.add_url_rule("/_preparing", view_func=self._send_waiting_tabs)

    def finish(self) -> None:
        """Load the kernels, compiling any that the cache lacks, and read the lessons."""
        kernels.load_or_compile(self._later_tabs)
        self._catalog.read()

    def finish_or_postpone(self) -> None:
        """Finish now if the cache has the kernels, and otherwise start compiling them."""
        if kernels.load_if_cached(self._later_tabs):
            self.finish()
            return
        try:
            self._compiler = CompilerProcess()
        except OSError as error:
            log.warning("No process could be started to compile the kernels (%s).", error)
            self.finish()
            return
        self._is_pending = True
        log.info("The other models and the lessons are being prepared in the background.")

    def finish_postponed(self) -> None:
        """Wait for the compiler, if there is one, and then finish.

        gunicorn's master never does this, so a worker that replaces another does it anew.
        """
        if self._compiler is None:
            return
        try:
            self._compiler.wait()
            if not kernels.load_if_cached(self._later_tabs):
                log.warning("Some kernels did not reach the cache, so this worker compiles them.")
            self.finish()
            log.info("This worker has all models and lessons ready.")
        except Exception:
            log.exception("The other models and the lessons could not be prepared.")
        finally:
            self._catalog.stop_waiting()
            self._is_pending = False

    def _refuse_if_too_early(self) -> None:
        if self._is_pending and self._needs_later_model():
            raise BusyError

    def _needs_later_model(self) -> bool:
        """Return whether this request is for a later model's charts or downloads.

        Lessons need no check here, as the catalog refuses by itself. Nor does a job, which can
        compile in its own process.
        """
        if request.path.startswith("/_live/"):
            state = self._site.schema.read_request(request.query_string.decode(errors="replace"))
            return state.for_tab(self._site.model_tabs_by_name) is not self._site.model_tabs[0]
        subject = (request.view_args or {}).get("subject")  # of a download
        files = [file for model_tab in self._later_tabs for file in model_tab.model_files]
        is_model_file = any(request.endpoint == file.name for file in files)
        return is_model_file or any(subject in model_tab.exports for model_tab in self._later_tabs)

    def _send_waiting_tabs(self) -> Response:
        """List the tabs that cannot be used yet, so that the page can say why."""
        tabs = [*(model_tab.name for model_tab in self._later_tabs), LESSONS_TAB]
        return jsonify(tabs if self._is_pending else [])


def finish_in_background(server: object) -> None:
    """Do what `early_server` postponed. Call it in each process that serves, after any fork."""
    if isinstance(server, Flask) and _EXTENSION_NAME in server.extensions:
        preparation = server.extensions[_EXTENSION_NAME]
        threading.Thread(target=preparation.finish_postponed, daemon=True).start()
