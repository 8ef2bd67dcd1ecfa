"""Serves our scripts, styles and fonts, and Plotly, at addresses that change with their content.

A browser can therefore keep them for good, and still never mixes the files of two versions.
"""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path

from flask import Flask, Response, abort
from plotly.offline import get_plotlyjs

_APP_FOLDER = Path(__file__).parent.parent
_FOLDER_IN_A_WHEEL = _APP_FOLDER / "assets"
_FOLDER_IN_A_CHECKOUT = _APP_FOLDER.parent / "assets"
ASSETS_FOLDER = _FOLDER_IN_A_WHEEL if _FOLDER_IN_A_WHEEL.is_dir() else _FOLDER_IN_A_CHECKOUT

PLOTLY_NAME = "plotly.min.js"
_SECONDS_IN_A_YEAR = 365 * 24 * 3600
_VERSION_LENGTH = 12  # hexadecimal digits
# The mimetypes module would take these from Windows's registry, where they may be wrong.
_MIME_TYPES = {
    ".css": "text/css",
    ".js": "text/javascript",
    ".mjs": "text/javascript",
    ".svg": "image/svg+xml",
    ".woff2": "font/woff2",
}


def content_version(contents: Iterable[bytes]) -> str:
    """Return a short hash that changes whenever any of the contents does."""
    return hashlib.sha256(b"\0".join(contents)).hexdigest()[:_VERSION_LENGTH]


@dataclass(frozen=True, kw_only=True)
class _Asset:
    """One file that `Assets` serves."""

    content: bytes
    version: str  # the part of its address that changes


class Assets:
    """The static files, read once at the start. The page's HTML names them by `addresses`.

    A file's name is its path within the assets folder, such as "scripts/main.mjs".
    """

    def __init__(self) -> None:
        our_files = _read_files(ASSETS_FOLDER)
        # Ours share one version, so that their relative imports are versioned too.
        our_version = content_version(
            name.encode() + content for name, content in our_files.items()
        )
        self._assets = {
            name: _Asset(content=content, version=our_version)
            for name, content in our_files.items()
        }
        plotly = get_plotlyjs().encode()
        self._assets[PLOTLY_NAME] = _Asset(content=plotly, version=content_version([plotly]))

    @property
    def addresses(self) -> dict[str, str]:
        """Each file's address relative to the page, by its name."""
        return {name: f"_static/{asset.version}/{name}" for name, asset in self._assets.items()}

    def content(self, name: str) -> bytes:
        return self._assets[name].content

    def register(self, server: Flask) -> None:
        """Add the route that serves the files."""

        @server.get("/_static/<version>/<path:name>", endpoint="asset")
        def serve_asset(version: str, name: str) -> Response:
            asset = self._assets.get(name)
            # Under an old address, a browser would keep the new content as the old version's.
            if asset is None or asset.version != version:
                abort(HTTPStatus.NOT_FOUND)
            return Response(
                asset.content,
                headers={"Cache-Control": f"max-age={_SECONDS_IN_A_YEAR}, immutable"},
                mimetype=_MIME_TYPES[Path(name).suffix],
            )


def _read_files(folder: Path) -> dict[str, bytes]:
    paths = sorted(path for path in folder.rglob("*") if path.suffix in _MIME_TYPES)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
