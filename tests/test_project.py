"""The docs and the pins say what the code does."""

import doctest
import re
import shlex
import subprocess
import tomllib
from importlib.metadata import requires

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from app.models import load_site
from app.views.description import model_reading_tab_content
from beehive_core import __version__
from beehive_core.equations import EXAMPLES
from beehive_core.equations.failures import REASONS
from beehive_core.equations.reader.reserved import RESERVED_NAMES
from beehive_core.params import SPECS
from tests import wheels
from tests.live import BEEHIVE, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RECIPES = (ROOT / "docs/recipes.md").read_text().split("\n## ")[1:]


def run_examples(text, name):
    """Tell whether the text has examples, and all give what it says."""
    examples = doctest.DocTestParser().get_doctest(text.replace("```", ""), {}, name, name, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    return tried > 0 and failed == 0


def test_requirements_pin_what_pyproject_needs_and_all_that_it_brings():
    pinned = wheels.pinned()
    pins = {canonicalize_name(r.name): str(r.specifier).removeprefix("==") for r in pinned}
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    needs, seen = list(map(Requirement, project["dependencies"])), set()
    while needs:
        need = needs.pop()
        name = canonicalize_name(need.name)
        if need.marker and not need.marker.evaluate():
            continue
        assert pins[name] in need.specifier, need
        if name not in seen:
            seen.add(name)
            more = map(Requirement, requires(name) or [])
            needs += [r for r in more if not r.marker or r.marker.evaluate({"extra": ""})]
    assert {canonicalize_name(r.name) for r in pinned if not r.marker} <= seen


def test_every_system_gets_one_pin_of_each_package():
    for system, _ in wheels.systems():
        names = [pin.name for pin in wheels.pinned(**system)]
        assert len(names) == len(set(names))
        assert {"numba", "llvmlite", "numpy", "scipy"} <= set(names)


@pytest.mark.parametrize(
    "name",
    [
        "README.md",
        "docs/api.md",
        "docs/equations.md",
        "docs/evolution.md",
        "docs/new-model.md",
        "docs/seasons.md",
    ],
)
def test_the_examples_run(name):
    assert run_examples((ROOT / name).read_text(), name)


@pytest.mark.slow
@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.partition("\n")[0])
def test_each_recipe_runs_alone(recipe, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    assert run_examples(recipe, "docs/recipes.md")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_setting_and_link_key_is_documented():
    source = (ROOT / "app/inputs/settings.py").read_text()
    set_by_our_own_files = {"BEEHIVE_IN_IMAGE", "BEEHIVE_OUTER_HOST"}
    settings = set(re.findall(r'"(BEEHIVE_\w+|PORT)"', source)) - set_by_our_own_files
    our_models = load_site().schema.models.members[1:]
    own = [(model.name, model.specs.keys() - SPECS) for model in our_models]
    for page, names in (
        ("deploy", settings),
        ("formats", load_site().schema.options),
        ("model", SPECS),
        *own,
    ):
        text = (ROOT / f"docs/{page}.md").read_text()
        assert [name for name in names if f"`{name}`" not in text] == []


def test_the_citation_file_and_the_page_name_this_version_and_the_same_paper():
    cited = yaml.safe_load((ROOT / "CITATION.cff").read_text())
    (paper,) = cited["references"]
    assert cited["version"] == __version__
    shown = str(model_reading_tab_content([]))
    surnames = [author["family-names"] for author in paper["authors"]]
    software = [cited["title"], cited["authors"][0]["name"], f"version {__version__}"]
    for words in *software, *surnames, paper["title"], paper["url"], f"({paper['year']})":
        assert words in shown


@pytest.mark.slow
def test_the_commands_of_the_page_on_equations_run(tmp_path, monkeypatch):
    (script,) = re.findall(r"```sh\n(.*?)```", (ROOT / "docs/equations.md").read_text(), re.DOTALL)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    script = script.replace("beehive ", f"{shlex.join(BEEHIVE)} ")
    subprocess.run(["sh", "-ec", script], cwd=tmp_path, check=True)
    written = {path.name for path in tmp_path.iterdir()}
    assert written == {"mine.txt", "colony.csv", "map.npz", "colony.xml"}


def test_the_page_on_equations_names_each_reserved_name_reason_and_example():
    text = (ROOT / "docs/equations.md").read_text()
    names = *RESERVED_NAMES, *REASONS.values(), *EXAMPLES
    assert [name for name in names if f"`{name}`" not in text] == []
