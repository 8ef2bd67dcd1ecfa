"""Links to the Equations tab, and the edits that its editor sends."""

from hashlib import sha256
from urllib.parse import quote

import pytest

from app.lessons.catalog import LessonCatalog
from app.models.equations.reading import DEFAULT_MODEL
from app.views.edits import open_link
from app.views.page_schema import page_schema
from beehive_core import equations
from tests.student import body
from tests.texts import MARKED_UP, MITES, MITES_WITHOUT_A_LINE, PAPER, query

from .answers import SITE, state_of

CATALOG = LessonCatalog(SITE.lesson_reader)


def opened(link):
    return open_link(SITE, CATALOG, f"?{link}")


def typed(client, text, *, state="tab=equations"):
    request = body("edit", {"definition": text, "query": state, "serial": "1"})
    reply = client.post("/_dash-update-component", json=request).json
    return reply["response"]["edit-reply"]["data"]["value"]


def test_the_default_text_never_changes_as_links_leave_it_out():
    assert sha256(DEFAULT_MODEL.definition.encode()).hexdigest().startswith("76ddf5593b5b804b")


@pytest.mark.parametrize("name", equations.EXAMPLES)
def test_a_link_can_name_an_example(name):
    reply = opened(f"example={name.upper()}")
    assert reply["problems"] == []
    assert (reply["changes"]["tab"], reply["changes"]["eq"]) == (
        "equations",
        equations.example(name),
    )


def test_an_unknown_example_lists_the_known_ones():
    (problem,) = opened("tab=equations&example=wasps")["problems"]
    assert "'wasps'" in problem
    assert "stored-sperm" in problem


@pytest.mark.parametrize("text", [MITES, MARKED_UP, "#" * 7900 + "\nx' = -x\nx(0) = 1\n"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda link: link,
        lambda link: f"{link}).",
        lambda link: link.replace("&", "&amp;"),
        lambda link: "\n> ".join(link[start : start + 71] for start in range(0, len(link), 71)),
        lambda link: link.replace("_", "\\_"),
        lambda link: link.replace("=", "=3D"),
        lambda link: quote(link, safe=""),
        lambda link: f"{link}&utm_source=mail",
    ],
)
def test_a_text_survives_mail_and_chat(text, damage):
    reply = opened(damage(query(text, eps_q=0.2)))
    assert reply["problems"] == []
    assert (reply["changes"]["eq"], reply["changes"]["eps_q"]) == (text, 0.2)


@pytest.mark.parametrize("text", [MITES_WITHOUT_A_LINE, "", "w' = (1 +"])
def test_a_text_with_a_fault_is_kept_as_the_draft(text):
    reply = opened(query(text))
    assert reply["problems"] == []
    assert (reply["changes"]["eq"], reply["changes"]["eq_draft"]) == (PAPER, text)
    changes = opened(query(MITES, eq__mites=0.2, eq_draft=text))["changes"]
    assert (changes["eq"], changes["eq.mites"], changes["eq_draft"]) == (MITES, 0.2, text)


def test_an_unknown_name_is_marked_and_its_offered_line_mends_it(client):
    reply = typed(client, MITES_WITHOUT_A_LINE)
    fault = reply["fault"]
    assert reply["changes"] == {}
    line = MITES_WITHOUT_A_LINE.splitlines()[fault["line"] - 1]
    assert line[fault["column"] - 1 :].startswith("mites")
    mended = typed(client, MITES_WITHOUT_A_LINE + fault["fix"]["text"])
    assert mended["changes"]["eq.mites"] == 0.1
    assert mended["changes"]["eq_draft"] is None


def test_a_moved_slider_outlasts_an_edit_unless_its_default_changes(client):
    state = query(MITES, eq__mites=0.3, k=500)
    assert typed(client, MITES + "# a note", state=state)["changes"].keys() == {"eq", "eq_draft"}
    assert (
        typed(client, MITES.replace("0.1 in", "0.2 in"), state=state)["changes"]["eq.mites"] == 0.2
    )


def test_it_has_a_control_for_just_what_its_text_uses_and_shares_the_papers():
    state = state_of("x' = a * eps_q - k * x\nx(0) = 1\na = 2\nk = 0.04", eps_q=0.2)
    controls = page_schema(SITE, state.models)["modelTabs"]["equations"]["controls"]
    assert controls == ["eq.a", "eq.k", "eps_q", "t_end"]
    assert state.hive("equations").values["k"] == 0.04
    assert state.hive("explore").changed_values == {"eps_q": 0.2}


def test_a_name_in_a_link_must_be_one():
    (problem,) = opened("eq_layer=%3Cb%3E&tab=equations")["problems"]
    assert problem == "eq_layer must be a name from the model, not '<b>'."
