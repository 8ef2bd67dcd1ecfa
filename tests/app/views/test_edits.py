from urllib.parse import urlencode

import pytest

from app.lessons.catalog import LessonCatalog
from app.models import load_site
from app.views import edits

CATALOG = LessonCatalog(load_site().lesson_reader)


@pytest.mark.parametrize(
    "link",
    [
        *(f"?eps_q=0.13{x}eps_w=1" for x in ("&amp;", "&amp;amp;", "&#38;", "&amp%3B", "%26", ";")),
        *(f"?eps_q=0.13&eps_w=1{x}" for x in (".", ")", ">", ").", "%22", "#top", "&fbclid=x")),
        "?eps_q%3D0.13%26eps_w%3D1",
        "?eps_q=3D0.13&eps_w=3D1",
        r"?eps\_q=0.13&eps\_w=1",
        r"?eps_q=0.13\u0026eps_w=1",
        "?eps_q=0.1%0D%0A3&eps_w=1",
        "?eps_q=0.13?eps_w=1",
    ],
)
def test_a_link_as_mail_and_chat_leave_it(link):
    reply = edits.open_link(load_site(), CATALOG, link)
    assert (reply["changes"]["eps_q"], reply["changes"]["eps_w"], reply["problems"]) == (
        0.13,
        1,
        [],
    )


def test_a_key_that_is_not_understood_is_named():
    (message,) = edits.open_link(load_site(), CATALOG, "?epsw=1")["problems"]
    assert "'epsw' was not understood" in message
    assert "eps_w?" in message


@pytest.mark.parametrize("name", ["week (1)", "draft_", "why?", "a;b=c"])
def test_a_lesson_whose_name_looks_like_damage_opens(tmp_path, name):
    (tmp_path / f"{name}.toml").write_text('title = "T"\n[[step]]\nask = "Q"\nexplain = "A"\n')
    catalog = LessonCatalog(load_site().lesson_reader, tmp_path)
    reply = edits.open_link(load_site(), catalog, urlencode({"lesson": name}))
    assert (reply["changes"]["lesson"], reply["problems"]) == (name, [])
