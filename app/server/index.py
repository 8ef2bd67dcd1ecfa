"""The HTML around the Dash app, and the version that an open tab must share with the server."""

import base64
import hashlib
import json
from importlib.metadata import version
from pathlib import Path
from typing import Any

import beehive_core

from .assets import Assets, digest

_BOOT = "scripts/boot.js"


def page_version(assets: Assets, config: dict[str, Any]) -> str:
    packages = Path(__file__).parent.parent, Path(beehive_core.__file__).parent
    sources = [path.read_bytes() for folder in packages for path in sorted(folder.rglob("*.py"))]
    return digest([*sources, repr((assets.addresses, version("dash"), config)).encode()])


def _boot(assets: Assets) -> str:
    return assets.ours[_BOOT].decode().replace("\r\n", "\n")  # as a browser reads it


def boot_script_hash(assets: Assets) -> str:
    """For the Content-Security-Policy. The script is inline, so its download cannot fail."""
    return f"'sha256-{base64.b64encode(hashlib.sha256(_boot(assets).encode()).digest()).decode()}'"


def index_template(assets: Assets, config: dict[str, Any]) -> str:
    at = {name: config["root"] + address for name, address in assets.addresses.items()}
    styles = [f'<link rel="stylesheet" href="{at[x]}">' for x in at if x.endswith(".css")]
    # Fetched at once, not one level of imports a round trip.
    modules = [f'<link rel="modulepreload" href="{at[x]}">' for x in at if x.endswith(".mjs")]
    data = json.dumps(config | {"plotly": at["plotly.min.js"]}).replace("<", "\\u003c")
    return f"""<!DOCTYPE html>
<html lang="en">
<head>{{%metas%}}<title>{{%title%}}</title>
<script type="application/json" id="config">{data}</script>
<script>{_boot(assets)}</script>
<link rel="icon" href="{at["icon.svg"]}">{{%css%}}{"".join(styles + modules)}
</head>
<body>
<noscript>Beehive Altruism needs JavaScript.</noscript>
{{%app_entry%}}{{%config%}}{{%scripts%}}{{%renderer%}}
<script type="module" src="{at["scripts/main.mjs"]}"></script>
</body>
</html>"""
