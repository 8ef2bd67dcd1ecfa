"""What every page needs so that a class can be started or joined: controls and link keys."""

from dash import dcc, html

from app.inputs.settings import Settings
from app.views.lessons.layout import NO_EXTRAS, LessonExtras
from app.views.parts import action_button, attributes

# A students' link has the first two, and the teacher's address the last.
LINK_KEYS = ("class", "ticket", "teach")
# The scripts and styles in these folders of assets/ are loaded only for a class.
ASSET_FOLDERS = ("scripts/classroom/", "styles/classroom/")

_START_LABEL = "Start a class"


def lesson_extras(settings: Settings) -> LessonExtras:
    if not settings.classes:
        return NO_EXTRAS
    return LessonExtras(
        above_list=[_join_form()],
        tools=[action_button(_START_LABEL, action="start-class", id="start-class")],
        phone_tools=[action_button(_START_LABEL, action="start-class")],
    )


def _join_form() -> html.Div:
    """Return the code's field and its button. A course page's frame may forbid a real HTML form."""
    field = dcc.Input(id="class-code-field", autoComplete="off", spellCheck=False)
    return html.Div(
        [
            html.Label("Class code", htmlFor="class-code-field"),
            field,
            action_button("Join", action="join-class", id="join-class"),
        ],
        id="join-form",
        role="group",
        **attributes(aria_label="Join a class"),
    )
