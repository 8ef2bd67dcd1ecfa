"""The model of tests/toy.py reaches every part of the product that needs no browser."""

import io

import pandas as pd
import pytest
from click.testing import CliRunner

from app.compute.result_store import ResultStore
from app.inputs.settings import read_settings
from app.lessons.catalog import LessonCatalog
from app.server.application import create_app
from beehive_core import Params, equilibrium
from tests import toy

SITE = toy.load_site()
ONE_HIVE = equilibrium(Params()).total


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    settings = read_settings({"BEEHIVE_CACHE_DIR": str(tmp_path_factory.mktemp("cache"))})
    return create_app(
        site=SITE, settings=settings, store=ResultStore(settings)
    ).server.test_client()


def test_its_tab_stands_with_the_other_models():
    assert SITE.tab_names[-4:] == ["apiary", "lessons", "paper", "model"]


def test_a_drag_gets_its_sentences_and_figures(client):
    answer = client.get("/_live/any/hive?tab=apiary&boxes=3").json
    assert answer["verdict"] == "3 boxes"
    names = [figure["layout"]["meta"]["name"] for figure in answer["figures"].values()]
    assert names == ["Growth", "By boxes"]
    map_figure = client.get("/_live/any/map?tab=apiary&boxes=3&n=41").json
    assert map_figure["layout"]["meta"]["stem"] == "beehive-map-bees-41x41_boxes=3"


def test_its_command_writes_what_its_export_sends(client):
    result = CliRunner().invoke(toy.beehive, ["apiary", "--boxes", "3", "-o", "-"])
    assert result.stdout == client.get("/_export/growth.csv?boxes=3").text
    assert pd.read_csv(io.StringIO(result.stdout)).total.iloc[-1] == pytest.approx(3 * ONE_HIVE)


def test_its_grid_can_be_exported(client):
    table = pd.read_csv(io.StringIO(client.get("/_export/apiaries.csv?boxes=3").text))
    (total,) = table.query("eps_q == 0.3 and eps_w == 0.5").total
    assert total == pytest.approx(3 * ONE_HIVE)


def test_its_lesson_is_built_in_and_has_its_facts():
    lessons = LessonCatalog(SITE.lesson_reader).current().lessons
    assert list(lessons)[-1] == "boxes"
    assert lessons["boxes"].steps[0].explanation == f"They hold {4 * ONE_HIVE:,.0f} bees."


def test_a_teachers_false_claim_about_it_is_caught(tmp_path):
    (tmp_path / "mine.toml").write_text(toy.LESSON.replace("= 2 bees", "= 3 bees"))
    result = CliRunner().invoke(toy.beehive, ["lessons", str(tmp_path)])
    assert result.exit_code == 1
    assert "'bees = 3 bees_before' is false" in result.output


def test_the_model_tab_describes_it():
    content = str(SITE.reading_tabs[-1].build(None, None))
    assert "Apiary (ours, not the paper's)" in content
    assert "A place where hives are kept." in content
