"""Our scripts and styles, and Plotly, at addresses that change whenever their content does."""

import hashlib
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from flask import Flask, Response, abort
from plotly.offline import get_plotlyjs

_APP = Path(__file__).parent.parent
# Inside the package in a wheel, and beside it in a checkout.
ASSETS_FOLDER = _APP / "assets" if (_APP / "assets").is_dir() else _APP.parent / "assets"
YEAR = 365 * 24 * 3600
# Windows takes these from its registry, where they may be wrong.
_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".svg": "image/svg+xml",
}


def digest(contents: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(contents)).hexdigest()[:12]


class Assets:
    """Ours share one versioned folder, so that their relative imports are versioned too."""

    def __init__(self, folder: Path = ASSETS_FOLDER) -> None:
        paths = sorted(path for path in folder.rglob("*") if path.suffix in _TYPES)
        self.ours = {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
        self.version = digest(name.encode() + content for name, content in self.ours.items())
        plotly = get_plotlyjs().encode()
        self._files = {name: (self.version, content) for name, content in self.ours.items()}
        self._files["plotly.min.js"] = digest([plotly]), plotly

    @cached_property
    def addresses(self) -> dict[str, str]:
        return {name: f"_static/{version}/{name}" for name, (version, _) in self._files.items()}

    def register(self, server: Flask) -> None:
        @server.get("/_static/<asked>/<path:name>")
        def asset(asked: str, name: str) -> Response:
            version, content = self._files.get(name, ("", b""))
            if asked != version:  # newer content would be cached under the old address
                abort(404)
            headers = {"Cache-Control": f"max-age={YEAR}, immutable"}
            return Response(content, 200, headers, _TYPES[Path(name).suffix])
