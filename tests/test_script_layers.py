"""The lint keeps the folders of assets/scripts in layers, by the list in eslint.config.mjs."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
# One run of Node lints every sample, as its start takes most of the time. No file is written.
LINT_SAMPLES = """
import { ESLint } from "eslint";

const eslint = new ESLint();
const faults = {};
for (const [name, { path, code }] of Object.entries(JSON.parse(process.argv[1]))) {
  const [result] = await eslint.lintText(code, { filePath: `assets/scripts/${path}` });
  faults[name] = result.messages.map((message) => message.messageId ?? message.message);
}
console.log(JSON.stringify(faults));
"""


def sample(path, code):
    return {"path": path, "code": code}


ALLOWED = {
    "from a lower layer": sample("state/new.mjs", 'import "../net/channel.mjs";'),
    "from the same layer": sample("net/new.mjs", 'import "./channel.mjs";'),
    "from a subfolder": sample("state/more/new.mjs", 'import "../../net/channel.mjs";'),
    "by the entry point": sample("main.mjs", 'import "./page/print.mjs";'),
    "a type": sample("state/new.mjs", '/** @import { Config } from "../base/config.mjs" */'),
}
UPWARD = {
    "from a higher layer": sample("net/new.mjs", 'import "../state/state.mjs";'),
    "by a detour": sample("net/new.mjs", 'import "../base/../state/state.mjs";'),
    "of the entry point": sample("page/new.mjs", 'import "../main.mjs";'),
    "from an unlisted folder": sample("page/new.mjs", 'import "../extras/new.mjs";'),
    "of a package": sample("page/new.mjs", 'import "eslint";'),
    "at run time": sample("net/new.mjs", 'await import("../state/state.mjs");'),
    "by a re-export": sample("net/new.mjs", 'export { state } from "../state/state.mjs";'),
    "of a type": sample("net/new.mjs", '/** @import { Edit } from "../state/edits.mjs" */'),
}
UNLISTED = {
    "in an unlisted folder": sample("extras/new.mjs", "export const answer = 1;"),
    "in no folder": sample("new.mjs", "export const answer = 1;"),
}


@pytest.fixture(scope="module")
def faults():
    """Maps each sample's name to the ids of ESLint's messages about it."""
    beside_python = Path(sys.executable).parent
    node = shutil.which("node", path=f"{beside_python}{os.pathsep}{os.environ['PATH']}")
    assert node, "Node is missing. `make lint` installs it."
    samples = json.dumps(ALLOWED | UPWARD | UNLISTED)
    command = [node, "--input-type=module", "--eval", LINT_SAMPLES, samples]
    return json.loads(subprocess.check_output(command, cwd=ROOT))


@pytest.mark.parametrize("name", ALLOWED)
def test_a_downward_import_is_accepted(faults, name):
    assert faults[name] == []


@pytest.mark.parametrize("name", UPWARD)
def test_an_upward_import_is_refused(faults, name):
    assert faults[name] == ["upward"]


@pytest.mark.parametrize("name", UNLISTED)
def test_a_file_outside_the_layers_is_refused(faults, name):
    assert faults[name] == ["unlisted"]
