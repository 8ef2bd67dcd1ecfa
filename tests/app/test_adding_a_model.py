"""The model of tests/toy.py reaches every part of the product that needs no browser."""

import io
import pickle
from urllib.parse import urlencode

import click
import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

from app.commands.flags import parameter_and_output_flags, read_hive
from app.compute.computation import GridRequest, RunComputation
from app.compute.result_store import ResultStore
from app.inputs.hive import Hive
from app.inputs.settings import read_settings
from app.lessons.catalog import LessonCatalog
from app.server.application import create_app
from tests import toy
from tests.class_members import ClassStudent, ClassTeacher, posting_to_app
from tests.student import Refused, unpacked

SITE = toy.load_site()
# The same parameters, with the same defaults, in other equations.
FROG_EATERS = "a = 0.1 (frogs); b = 0.1 (frogs)"
MIXED_EATERS = "a = 0.1 (frogs); b = 0.1 (eggs)"
# The frogs at rest, worked out by hand, where a and b are both at their sliders' ends.
AT_THE_ENDS = {FROG_EATERS: 100 / 1.1, MIXED_EATERS: 10 / 0.6**2}


def query(threats, **values):
    return urlencode({"tab": "pond", "threats": threats, **values})


def read_csv(reply):
    return pd.read_csv(io.StringIO(reply.text))


def client_on(cache_folder):
    settings = read_settings({"BEEHIVE_CACHE_DIR": str(cache_folder)})
    app = create_app(site=SITE, settings=settings, store=ResultStore(settings))
    return app.server.test_client()


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    return client_on(tmp_path_factory.mktemp("cache"))


def test_its_tab_stands_with_the_other_models():
    assert SITE.tab_names[-4:] == ["pond", "lessons", "paper", "model"]


def test_a_drag_gets_its_sentences_and_figures(client):
    answer = client.get("/_live/any/hive?tab=pond&threats.heron=0.3").json
    assert answer["verdict"] == "62 frogs"
    names = [figure["layout"]["meta"]["name"] for figure in answer["figures"].values()]
    assert names == ["Frogs", "Tadpoles"]
    map_figure = client.get("/_live/any/map?tab=pond&threats.frost=0.2&n=41").json
    stem = "beehive-map-frogs-41x41_x=heron_y=pike_text=0eac25a6_frost=0.2"
    assert map_figure["layout"]["meta"]["stem"] == stem


def test_a_request_for_a_parameter_that_its_definition_lacks_is_refused(client):
    reply = client.get(f"/_export/animals.csv?{query(FROG_EATERS)}&threats.heron=0.3")
    assert (reply.status_code, reply.text) == (
        400,
        "This model has no parameter 'threats.heron'. Use any of threats.a, threats.b.\n",
    )


def test_two_definitions_share_no_map_in_memory_or_on_disk(tmp_path, monkeypatch):
    for may_compute in True, False:
        client = client_on(tmp_path)
        if not may_compute:  # the second app must find both on the disk
            monkeypatch.delattr(GridRequest, "run")
        for threats, frogs in AT_THE_ENDS.items():
            figure = client.get(f"/_live/any/map?{query(threats)}&n=101").json
            assert unpacked(figure["data"][0]["z"])[-1, -1] == pytest.approx(frogs)
            grid = read_csv(client.get(f"/_export/ponds.csv?{query(threats)}"))
            assert grid.frogs.iloc[-1] == pytest.approx(frogs)


def test_two_definitions_share_no_long_run():
    computation = RunComputation(name="long", compute=None)
    hives = [Hive.of(toy.READER.model_of(threats), {}) for threats in AT_THE_ENDS]
    assert hives[0].values == hives[1].values
    assert len({computation.request(hive).cache_key for hive in hives}) == 2


def test_a_model_is_a_value():
    model = toy.READER.model_of(FROG_EATERS)
    copy = pickle.loads(pickle.dumps(model))
    assert copy is not model
    assert {copy} == {model} != {toy.READER.model_of(MIXED_EATERS)}
    assert Hive.of(copy, {"a": 0.5, "b": 0.5}).scan({})["frogs"] == pytest.approx(100 / 1.1)


def test_its_command_writes_what_its_export_sends(client):
    result = CliRunner().invoke(toy.beehive, ["pond", "--heron", "0.3", "-o", "-"])
    export = client.get("/_export/animals.csv?threats.heron=0.3")
    assert result.stdout == export.text
    assert read_csv(export).iloc[-1][list(toy.STATES)].tolist() == pytest.approx([500, 250, 62.5])


def test_its_files_have_its_own_names_and_its_definition(client):
    threats = "x = 0.1 (frogs)\nK = 0.1 (eggs)\nk = 0.1 (eggs)"
    link = query(threats, **{"threats.k": 0.3})
    table = read_csv(client.get(f"/_export/ponds.csv?{link}"))
    assert list(table) == ["x", "K", *toy.STATES, "k", "version", "pond"]
    assert (table.k[0], table.frogs[0], table.pond[0]) == (0.3, pytest.approx(250), threats)
    with np.load(io.BytesIO(client.get(f"/_export/ponds.npz?{link}").data)) as arrays:
        assert [str(arrays[name]) for name in ("x-axis", "y-axis", "pond")] == ["x", "K", threats]


@pytest.mark.parametrize("name", ["frogs", "version", "pond", "file", "allow_pickle"])
@pytest.mark.parametrize("is_on_an_axis", [True, False])
def test_a_parameter_that_is_named_like_a_column_displaces_none(client, name, is_on_an_axis):
    threats = [f"{name} = 0.2 (eggs)", "a = 0.1 (eggs)", "b = 0.1 (eggs)"]
    link = query(";".join(threats if is_on_an_axis else reversed(threats)))
    names = {f"{name}_parameter", "a", "b", *toy.STATES, "version", "pond"}
    assert sorted(read_csv(client.get(f"/_export/ponds.csv?{link}"))) == sorted(names)
    assert sorted(read_csv(client.get(f"/_export/animals.csv?{link}"))) == sorted({*names, "t"})
    with np.load(io.BytesIO(client.get(f"/_export/ponds.npz?{link}").data)) as arrays:
        assert set(arrays) == {*names, "x", "y"}
        assert (arrays["frogs"].shape, arrays[str(arrays["x"])].shape) == ((101, 101), (101,))


def test_a_flag_keeps_the_case_of_its_parameter():
    model = toy.READER.model_of("K = 0.1 (frogs); k = 0.1 (eggs)")

    @click.command()
    @parameter_and_output_flags(model)
    def show(**flags):
        click.echo(read_hive(model, flags).values)

    assert CliRunner().invoke(show, ["--K", "0.3"]).output == "{'K': 0.3, 'k': 0.1}\n"


def test_its_lesson_is_built_in_and_has_its_own_definition():
    lessons = LessonCatalog(SITE.lesson_reader).current().lessons
    assert list(lessons).index("otters") > list(lessons).index("swarms")
    assert lessons["otters"].doubt is None
    step = lessons["otters"].steps[0]
    assert (step.explanation, step.controls) == ("It has 500 frogs.", ["Otter"])


def test_in_a_lesson_only_its_own_names_keep_their_case(tmp_path):
    (tmp_path / "mine.toml").write_text(
        'Title = "T"\nModel = "pond"\nThreats = "K = 0.1 (frogs); k = 0.1 (eggs); x = 0.1 (eggs)"\n'
        '[[Step]]\nAsk = "?"\nExplain = "So."\n'
        "Before.K = 0.4\nBefore.x = 0\nAfter = { K = 0.2, k = 0.3, Log = 1 }"
    )
    lesson = SITE.lesson_reader.read(tmp_path / "mine.toml")
    (step,) = lesson.steps
    assert (step.hive_before.values, lesson.doubt) == ({"K": 0.4, "k": 0.1, "x": 0}, None)
    assert (step.hive_after.values, step.after.is_on("log")) == ({"K": 0.2, "k": 0.3, "x": 0}, True)


def test_a_step_under_another_definition_is_another_question(tmp_path):
    (tmp_path / "11-otters.toml").write_text(toy.LESSON.replace("(tadpoles)", "(eggs)"))
    built_in, edited = (
        LessonCatalog(SITE.lesson_reader, folder).current().lessons["otters"]
        for folder in (None, tmp_path)
    )
    assert built_in.steps[0].question == edited.steps[0].question
    assert built_in.step_fingerprints[0] != edited.step_fingerprints[0]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("= 2 frogs", "= 3 frogs", "'frogs = 3 frogs_before' is false"),
        ("(tadpoles)", "(newts)", "line 4: Write a threat as"),
        ("Otter = 0 }", "otter = 0 }", "'otter' is unknown. Use Otter,"),
        ("Otter = 0 }", "Otter = 2 }", "line 10: step 1: Threat Otter (Otter) must be"),
        ('"pond"', '"seasons"', "line 4: 'threats' is unknown"),
    ],
)
def test_a_teachers_mistake_about_it_is_caught(tmp_path, old, new, message):
    (tmp_path / "mine.toml").write_text(toy.LESSON.replace(old, new))
    result = CliRunner().invoke(toy.beehive, ["lessons", str(tmp_path)])
    assert result.exit_code == 1
    assert message in result.output


def test_a_class_gets_the_teachers_definition_and_reports_its_parameters(client):
    post = posting_to_app(client.application)
    teacher = ClassTeacher(post, f"?{query(FROG_EATERS)}&threats.a=0.3")
    student = ClassStudent(post, teacher.code)
    assert student.snapshot["place"]["link"] == f"?{query(FROG_EATERS)}&threats.a=0.3"
    student.move_hive(**{"threats.b": 0.2})
    assert [hive["values"] for hive in teacher.watch()["hives"]] == [{"threats.b": 0.2}]
    for values in {"threats.Hello there": 1}, {f"threats.a{index}": 1 for index in range(101)}:
        with pytest.raises(Refused, match="400"):
            student.move_hive(**values)


def test_the_model_tab_describes_it():
    content = str(SITE.reading_tabs[-1].build(None, None))
    assert "Pond (ours, not the paper's)" in content
    assert "A frog's larva." in content
