"""The docs and the pins say what the code does."""

import doctest
import re
import tomllib
from importlib.metadata import requires

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from app.inputs.state import OPTIONS
from beehive_core.params import SPECS
from tests.live import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_requirements_pin_what_pyproject_needs_and_all_that_it_brings():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    pinned = [Requirement(line) for line in lines if not line.startswith("#")]
    pins = {canonicalize_name(r.name): str(r.specifier).removeprefix("==") for r in pinned}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needs, seen = list(map(Requirement, project["dependencies"])), set()
    while needs:
        need = needs.pop()
        name = canonicalize_name(need.name)
        assert pins[name] in need.specifier, need
        if name not in seen and (not need.marker or need.marker.evaluate()):
            seen.add(name)
            more = map(Requirement, requires(name) or [])
            needs += [r for r in more if not r.marker or r.marker.evaluate({"extra": ""})]
    assert {canonicalize_name(r.name) for r in pinned if not r.marker} <= seen


@pytest.mark.parametrize("name", ["README.md", "docs/api.md"])
def test_the_examples_run(name):
    text = (ROOT / name).read_text().replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, name, name, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert (failed, tried > 0) == (0, True)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_setting_and_link_key_is_documented():
    settings = re.findall(r'"(BEEHIVE_\w+|PORT)"', (ROOT / "app/inputs/settings.py").read_text())
    for page, names in ("deploy", settings), ("formats", OPTIONS), ("model", SPECS):
        text = (ROOT / f"docs/{page}.md").read_text()
        assert [name for name in names if f"`{name}`" not in text] == []
