"""The Python code keeps to the layout that docs/architecture.md describes."""

import ast
import re

import pytest

from app.models import MODELS
from beehive_core.params import SPECS
from tests.live import ROOT

# Each layer may import those before it. "*" stands for all that is not named.
LAYERS = {
    "beehive_core": ["rounding", "table", "params", "solver", "*"],
    "app": [
        "inputs",
        "results",
        "formulas",
        "figures",
        "compute",
        "lessons",
        "views",
        "commands",
        "models",
        "classroom",
        "server",
        "*",
    ],
}
WEB_PACKAGES = {"dash", "flask", "werkzeug"}
OUR_MODELS = [model for model in MODELS if model != "paper"]
# Besides the models' names in quotation marks, words that only one of them has a use for.
WORDS_OF_ONE_MODEL = ["season", "evolution", "swarm", "breed", "bred", "policing"]
LIST_OF_MODELS = ROOT / "app/models/__init__.py"
# The shared files that may name a parameter of the paper's, in a message or as an example.
RELEASED_FLAGS = ["commands/axis_flags.py"]
READERS_OF_RELEASED_FORMATS = [
    *("lessons/claims.py", "lessons/toml_text.py"),
    *("inputs/headings.py", "inputs/heading_words.py", "inputs/number_cells.py"),
    *("inputs/parameter_columns.py", "inputs/sheet_header.py", "inputs/sheet_layout.py"),
    "inputs/spreadsheets.py",
]
# All that shared code may import from the core. The rest of that is the paper's model, or ours.
CORE_OF_ANY_MODEL = r"solver\..*|table\..*|model\.(Array|Numbers)|ParameterError|__version__"
# The language of typed equations, in which any model or lesson may write a formula.
LANGUAGE_OF_FORMULAS = r"beehive_core\.equations\.(reader|errors|terms|examples)\..*"

SOURCES = sorted([*ROOT.glob("app/**/*.py"), *ROOT.glob("beehive_core/**/*.py")])


def module_name(path):
    """Return the parts of a file's dotted name, such as ["app", "views", "tab"]."""
    return list(path.relative_to(ROOT).with_suffix("").parts)


def imported_names(path):
    """Yield the parts of each dotted name that the file imports."""
    package = module_name(path)[:-1]
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            for alias in node.names:
                yield alias.name.split(".")
        elif isinstance(node, ast.ImportFrom):
            module = package[: len(package) + 1 - node.level] if node.level else []
            if node.module:
                module += node.module.split(".")
            for alias in node.names:
                yield [*module, alias.name]


def rank(name):
    package, layer = name[:2]
    layers = LAYERS[package]
    return list(LAYERS).index(package), layers.index(layer if layer in layers else "*")


def model_of(name):
    """Return the model whose folder holds the dotted name, or None."""
    for model in MODELS:
        if name[:3] == ["app", "models", model] or name[:2] == ["beehive_core", model]:
            return model
    return None


def is_of_the_language(name):
    return re.fullmatch(LANGUAGE_OF_FORMULAS, ".".join(name)) is not None


def imports_where(is_wrong):
    found = []
    for path in SOURCES:
        for imported in imported_names(path):
            if is_wrong(module_name(path), imported):
                found.append(f"{path.relative_to(ROOT)} imports {'.'.join(imported)}")
    return found


def test_imports_point_one_way():
    def points_up(importer, imported):
        return imported[0] in LAYERS and len(imported) > 1 and rank(imported) > rank(importer)

    assert imports_where(points_up) == []


def test_the_lower_layers_know_nothing_of_the_web():
    def uses_the_web_too_low(importer, imported):
        is_dashs_job_manager = importer == ["app", "compute", "manager"]
        is_low = rank(importer) < rank(["app", "views"]) and not is_dashs_job_manager
        return is_low and imported[0] in WEB_PACKAGES

    assert imports_where(uses_the_web_too_low) == []


def test_only_a_model_imports_its_own_folders():
    def reaches_into_a_model(importer, imported):
        owner = model_of(imported)
        builds_on_the_paper = owner == "paper" and model_of(importer) is not None
        is_shared = builds_on_the_paper or is_of_the_language(imported)
        return owner not in (None, model_of(importer)) and not is_shared

    assert imports_where(reaches_into_a_model) == []


def test_only_the_assembly_imports_the_classroom():
    def reaches_into_it(importer, imported):
        is_inside = importer[:2] == ["app", "classroom"]
        return imported[:2] == ["app", "classroom"] and not is_inside

    importers = {line.split()[0] for line in imports_where(reaches_into_it)}
    assert importers == {"app/server/application.py"}


def test_shared_code_names_no_model():
    shared = [
        path for path in SOURCES if model_of(module_name(path)) is None and path != LIST_OF_MODELS
    ]
    shared += [
        path for path in (ROOT / "assets").rglob("*") if path.suffix in (".js", ".mjs", ".css")
    ]
    quoted_names = [f'"{model}"' for model in OUR_MODELS]
    pattern = re.compile("|".join(quoted_names + WORDS_OF_ONE_MODEL), re.IGNORECASE)
    found = []
    for path in shared:
        for word in set(pattern.findall(path.read_text())):
            found.append(f"{path.relative_to(ROOT)} says {word}")
    assert found == []


def shared_app_files():
    return [path for path in ROOT.glob("app/**/*.py") if module_name(path)[1] != "models"]


def files_that_say(words):
    pattern = re.compile(rf"\b({'|'.join(words)})\b")
    paths = [path for path in shared_app_files() if pattern.search(path.read_text())]
    return sorted(path.relative_to(ROOT / "app").as_posix() for path in paths)


def test_shared_code_knows_nothing_of_the_papers_hive():
    assert files_that_say(["Params", "SQUARE", "ALTRUISM", "LIFESPANS", "ParameterTable"]) == []
    names_and_flags = [name.replace("_", "[_-]") for name in SPECS]
    assert files_that_say(names_and_flags) == sorted(RELEASED_FLAGS + READERS_OF_RELEASED_FORMATS)


def test_shared_code_takes_nothing_of_a_models_from_the_core():
    shared = [module_name(path) for path in shared_app_files()]

    def takes_a_models_part(importer, imported):
        is_from_the_core = imported[0] == "beehive_core" and len(imported) > 1
        is_for_any_model = re.fullmatch(CORE_OF_ANY_MODEL, ".".join(imported[1:]))
        is_allowed = is_for_any_model or is_of_the_language(imported)
        return importer in shared and is_from_the_core and not is_allowed

    assert imports_where(takes_a_models_part) == []


@pytest.mark.parametrize(("tests", "package"), [("app", "app"), ("core", "beehive_core")])
def test_each_folder_of_tests_mirrors_one_of_the_source(tests, package):
    root = ROOT / "tests" / tests
    folders = {path.parent.relative_to(root) for path in root.rglob("test_*.py")}
    assert [folder for folder in folders if not (ROOT / package / folder).is_dir()] == []


def test_only_entry_points_lie_loose_in_app():
    loose = {path.stem for path in (ROOT / "app").glob("*.py")}
    assert loose == {"__init__", "__main__", "cli", "gunicorn_conf", "wsgi"}
