"""The HTML around the Dash app, and the version that an open page must share with the server."""

import base64
import hashlib
import importlib.metadata
import json
from pathlib import Path
from typing import Any

import beehive_core

from .assets import PLOTLY_NAME, Assets, content_version

# These two are written into the page itself, so that their download cannot fail.
_BOOT_SCRIPT = "scripts/boot.js"
_BOOT_STYLES = "styles/boot.css"
_MAIN_SCRIPT = "scripts/main.mjs"
_ICON = "icon.svg"

# The page shows this alone, unless the boot script runs and finds what the other scripts need.
UNSUPPORTED_MESSAGE = (
    "Beehive Altruism cannot start here. It needs JavaScript, and at least Safari 15.4, "
    "Chrome 105 or Firefox 121. Turn JavaScript on, or update the browser."
)


def page_version(assets: Assets, config: dict[str, Any]) -> str:
    """Return a hash of all that shapes the page: our code and assets, Dash, and the config."""
    app_folder = Path(__file__).parent.parent
    core_folder = Path(beehive_core.__file__).parent
    contents = []
    for folder in app_folder, core_folder:
        contents += [path.read_bytes() for path in sorted(folder.rglob("*.py"))]
    dash_version = importlib.metadata.version("dash")
    contents.append(repr((assets.addresses, dash_version, config)).encode())
    return content_version(contents)


def index_template(assets: Assets, config: dict[str, Any], *, on_demand: tuple[str, ...]) -> str:
    """Return Dash's `index_string`, whose {%placeholders%} Dash fills in. Scripts read `config`.

    The files in the folders `on_demand` are only listed, for the page to load if it needs them.
    """
    all_urls = {name: config["root"] + address for name, address in assets.addresses.items()}
    urls = {name: url for name, url in all_urls.items() if not name.startswith(on_demand)}
    later_urls = [url for name, url in all_urls.items() if name not in urls]
    styles = "".join(
        f'<link rel="stylesheet" href="{url}">'
        for name, url in urls.items()
        if name.endswith(".css") and name != _BOOT_STYLES
    )
    # The browser then fetches all modules at once, and not one level of imports each round trip.
    preloads = "".join(
        f'<link rel="modulepreload" href="{url}">' for url in urls.values() if url.endswith(".mjs")
    )
    # A style sheet would ask for a font only once some text needs it, which is too late.
    fonts = "".join(
        f'<link rel="preload" href="{url}" as="font" type="font/woff2" crossorigin>'
        for url in urls.values()
        if url.endswith(".woff2")
    )
    config_json = json.dumps(config | {"plotly": urls[PLOTLY_NAME], "onDemandFiles": later_urls})
    config_json = config_json.replace("<", "\\u003c")  # so that no text in it can end the element
    return f"""<!DOCTYPE html>
<html lang="en">
<head>{{%metas%}}<title>{{%title%}}</title>
<script type="application/json" id="config">{config_json}</script>
<style>{assets.content(_BOOT_STYLES).decode()}</style>
<script>{_boot_script(assets)}</script>
<link rel="icon" href="{urls[_ICON]}">{{%css%}}{styles}{fonts}{preloads}
</head>
<body>
<p id="unsupported" class="banner">{UNSUPPORTED_MESSAGE}</p>
{{%app_entry%}}{{%config%}}{{%scripts%}}{{%renderer%}}
<script type="module" src="{urls[_MAIN_SCRIPT]}"></script>
</body>
</html>"""


def boot_script_hash(assets: Assets) -> str:
    """Return the hash by which the Content-Security-Policy lets the inline boot script run."""
    digest = hashlib.sha256(_boot_script(assets).encode()).digest()
    return f"'sha256-{base64.b64encode(digest).decode()}'"


def _boot_script(assets: Assets) -> str:
    # A browser changes Windows line ends in this way before it checks the hash.
    return assets.content(_BOOT_SCRIPT).decode().replace("\r\n", "\n")
