"""Links to a model that takes its parameters from its link, as that of tests/toy.py does."""

from dataclasses import replace
from urllib.parse import urlencode

import pytest

from app.inputs.links import parse_query
from app.lessons.catalog import LessonCatalog
from app.views.edits import open_link
from app.views.page_schema import page_schema
from beehive_core import ParameterError
from tests import marsh, toy

SITE = marsh.load_site()
CATALOG = LessonCatalog(SITE.lesson_reader)
NAMES_THAT_LINKS_USE = ["K", "k", "x", "y", "seed", "gap", "tab", "pin", "ε"]
CLASHING = "\n".join(f"{name} = 0.1 (eggs)" for name in NAMES_THAT_LINKS_USE)


def opened(threats=None, rest=""):
    definition = "" if threats is None else urlencode({"threats": threats})
    return open_link(SITE, CATALOG, f"?tab=pond&{rest}&{definition}".rstrip("&"))


def own_values(changes):
    return {key: value for key, value in changes.items() if key.startswith("threats.")}


def edited(link, fields):
    before = SITE.schema.read_request(link)
    after, problems = SITE.schema.update_state(before, parse_query(fields))
    assert problems == []
    return after


def test_its_own_names_never_touch_those_of_the_page():
    values = {f"threats.{name}": 0.2 + n / 100 for n, name in enumerate(NAMES_THAT_LINKS_USE)}
    reply = opened(CLASHING, f"{urlencode(values)}&K=500&seed=7&gap=3&x=threats.K&y=Threats.k")
    changes = reply["changes"]
    assert (reply["problems"], changes["threats"], own_values(changes)) == ([], CLASHING, values)
    ours = {"k": 500, "seed": 7, "gap": 3, "x": "threats.K", "y": "threats.k", "tab": "pond"}
    assert {key: changes[key] for key in ours} == ours


def test_a_definition_is_read_whichever_tab_is_open():
    reply = open_link(SITE, CATALOG, urlencode({"threats": CLASHING, "threats.K": 0.3}))
    changes = reply["changes"]
    assert (changes["tab"], changes["threats.K"], reply["problems"]) == ("explore", 0.3, [])


def test_the_page_gets_a_schema_only_for_a_definition_that_is_not_the_default():
    assert opened()["schema"] is None
    schema = opened("a = 0.2 (eggs); b = 0.1 (eggs)")["schema"]
    assert own_values(schema["defaults"]) == {"threats.a": 0.2, "threats.b": 0.1}
    assert schema["defaults"]["threats"] == toy.MODEL.definition  # so that links state the other
    for keys in "hiveKeys", "mapKeys", "jobKeys":
        assert "threats" in schema["modelTabs"]["pond"][keys]
        assert "threats" not in schema["modelTabs"]["explore"][keys]


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        ("threats.Heron=0.2", "no parameter 'threats.Heron'. Use any of threats.heron,"),
        ("heron=0.2", "Did it mean threats.heron?"),
        ("threats.heron=2", "Threat heron (heron) must be a number from 0 to 0.5, not '2'."),
        ("threats=herons", "threats: Write a threat as heron = 0.1 (frogs), not as 'herons'."),
        ("threats=1a+%3D+0.1+(eggs)%3Bb+%3D+0.1+(eggs)", "cannot be called '1a'"),
        ("x=threats.owl", "x=threats.owl is no parameter here, so this map shows its usual axes."),
        ("x=owl", "x must be one of eps_q, "),
        ("x=k", "x=k belongs to another tab"),
        ("x=threats.pike&y=threats.pike", "the same parameter, so y is threats.heron."),
        ("pin=threats.heron:0.2;threats.owl:0.1", "'threats.owl:0.1' suits no parameter here"),
        ("pin=threats.heron:7", "'threats.heron:7' suits no parameter here"),
        ("pin=eps_q:0.2;epsw:1", "'epsw:1' suits no parameter here"),
    ],
)
def test_a_mistake_is_named_and_the_rest_is_kept(mistake, message):
    reply = opened(rest=f"{mistake}&threats.frost=0.3")
    (problem,) = reply["problems"]
    assert message in problem
    assert reply["changes"]["threats.frost"] == 0.3


@pytest.mark.parametrize(
    ("named", "axes"),
    [("x=threats.frost", ("frost", "pike")), ("y=threats.heron", ("pike", "heron"))],
)
def test_a_link_that_names_one_axis_gets_one_of_the_models_own_for_the_other(named, axes):
    reply = opened(rest=named)
    assert [reply["changes"][key] for key in "xy"] == [f"threats.{name}" for name in axes]
    assert reply["problems"] == []


@pytest.mark.parametrize("ending", ["", ".", ").", "#top"])
def test_a_definition_at_the_end_of_a_sentence_arrives_whole(ending):
    reply = open_link(SITE, CATALOG, f"threats=a_%3D0.1(eggs)%3Bb%3D0.1(eggs){ending}")
    assert (reply["changes"]["threats"], reply["problems"]) == ("a_=0.1(eggs);b=0.1(eggs)", [])


def test_a_new_definition_keeps_changed_values_and_brings_its_own_defaults():
    threats = f"heron = {toy.MODEL.defaults['heron']} (eggs); pike = 0.2 (eggs); owl = 0.2 (eggs)"
    moved = "threats.heron=0.3&threats.pike=0.3&threats.frost=0.3&k=500"
    state = edited(moved, urlencode({"threats": threats}))
    # Only the heron's default has stayed. To type a new default is to ask for that value.
    assert state.hive("pond").values == {"heron": 0.3, "pike": 0.2, "owl": 0.2}
    assert state.values["k"] == 500


def test_a_pin_outlasts_a_definition_that_has_no_use_for_it():
    pin = "threats.K:0.3;threats.k:0.4"
    state = edited(f"pin={pin}&x=threats.K&y=threats.k", "")  # as the other tabs' requests come
    assert state.link_values()["pin"] == [pin]
    assert state.pins[0].hive(toy.MODEL).changed_values == {}
    assert state.pins[0].hive(toy.READER.model_of(CLASHING)).changed_values == {"K": 0.3, "k": 0.4}


def test_a_class_link_that_ends_in_an_axis_keeps_its_last_underscore():
    link = f"tab=pond&{urlencode({'threats': 'a = 0.1 (eggs); b_ = 0.1 (eggs)'})}&x=threats.b_"
    reply = open_link(SITE, CATALOG, link)
    assert (reply["changes"]["x"], reply["problems"]) == ("threats.b_", [])


def test_a_lesson_does_not_complain_of_the_pins_that_the_page_brings_along():
    reply = open_link(SITE, CATALOG, "lesson=energy", overrides="pin=threats.owl:0.2")
    assert (reply["changes"]["pin"], reply["problems"]) == (["threats.owl:0.2"], [])


def test_a_joint_limit_holds_for_a_link_a_pin_and_a_new_definition():
    reply = open_link(SITE, CATALOG, "tab=marsh&marsh.seed=60")
    assert (reply["changes"]["marsh.seed"], reply["problems"]) == (
        1,
        [str(marsh.LIMIT.refusal({}))],
    )

    pinned = edited("pin=marsh.size:2;marsh.seed:3;k:500", "")
    (pin,) = pinned.pins
    assert pin.hive(marsh.MODEL) == pinned.showing_pin(pin).hive("marsh")
    assert pin.hive(marsh.MODEL).changed_values == {"k": 500}

    assert edited("marsh.seed=40", "marsh=45").hive("marsh").changed_values == {"seed": 40}
    assert edited("marsh.seed=40", "marsh=30").hive("marsh").changed_values == {}


def test_a_model_with_some_of_the_papers_parameters_keeps_the_others_valid():
    reset = SITE.model_tabs_by_name["marsh"].presets["usual"].apply
    state = reset(edited("k=100000&d0=500000&lambda_w=60&lambda_d=60&u_d=1", ""))
    assert state.hive("explore").changed_values == {"u_d": 1}
    # Without d0, a request could pass or fail the paper's limit wrongly.
    tab = page_schema(SITE, SITE.schema.models)["modelTabs"]["marsh"]
    assert ("d0" in tab["hiveKeys"], "d0" in tab["controls"]) == (True, False)


def test_a_definition_cannot_reuse_a_name_of_its_own_model():
    own_k = replace(toy.threat_parameter("k", 0.1), namespace="marsh")
    with pytest.raises(ParameterError, match="Two parameters are called 'k'"):
        replace(marsh.MODEL, parameters=(*marsh.MODEL.parameters, own_k))
