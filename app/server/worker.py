"""gunicorn's worker: uvicorn's, with the gateway before whichever WSGI app was named."""

from typing import Any, ClassVar

from uvicorn_worker import UvicornWorker

from .gateway import Gateway
from .serve import UVICORN


class Worker(UvicornWorker):  # type: ignore[misc]
    CONFIG_KWARGS: ClassVar[dict[str, Any]] = UVICORN

    def load_wsgi(self) -> None:
        self.wsgi = Gateway(self.app.wsgi(), self.cfg.threads)
