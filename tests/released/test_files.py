"""The commands write files with the names, shapes and numbers that they had."""

from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
import roadrunner
from click.testing import CliRunner

from app.cli import beehive

from .frozen import ADDITIONS, load, without_later_parameters

COMMANDS = load("files.json")
SBML = load("sbml.json")


def write(command, path):
    result = CliRunner().invoke(beehive, [*command.split(), "-o", str(path)])
    assert result.exit_code == 0, result.output


def read(path):
    if path.suffix == ".csv":
        return dict(pd.read_csv(path))
    with np.load(path) as arrays:
        return dict(arrays)


@pytest.mark.parametrize("suffix", ["csv", "npz"])
@pytest.mark.parametrize("name", COMMANDS)
def test_an_export_has_the_same_names_shapes_and_numbers(tmp_path, name, suffix):
    path = tmp_path / f"{name}.{suffix}"
    write(COMMANDS[name], path)
    old, new = read(ADDITIONS / path.name), read(path)
    assert without_later_parameters(new) == list(old)
    assert str(np.ravel(new["version"])[0]).startswith("beehive-altruism ")
    for key in old.keys() - {"version"}:
        # Other CPUs round differently.
        np.testing.assert_allclose(
            new[key], old[key], rtol=1e-5, atol=1e-9, strict=True, err_msg=key
        )


@pytest.fixture(scope="module")
def sbml_path(tmp_path_factory):
    path = tmp_path_factory.mktemp("sbml") / "hive.xml"
    write(SBML["command"], path)
    return path


def test_the_sbml_keeps_its_level_and_its_ids(sbml_path):
    document = ElementTree.parse(sbml_path).getroot()
    assert (document.get("level"), document.get("version")) == ("3", "2")
    for kind, ids in SBML["ids"].items():
        found = {element.get("id") for element in document.findall(".//{*}" + kind)}
        assert found >= set(ids), kind


def test_the_sbml_holds_the_hives_parameters_and_starting_bees(sbml_path):
    model = roadrunner.RoadRunner(str(sbml_path))
    assert {name: model[name] for name in SBML["values"]} == SBML["values"]


def test_the_sbml_gives_the_same_rates(sbml_path):
    model = roadrunner.RoadRunner(str(sbml_path))
    for sample in SBML["samples"]:
        model["w"], model["d"] = sample["w"], sample["d"]
        rates = {name: model[name] for name in sample["rates"]}
        assert rates == pytest.approx(sample["rates"])
