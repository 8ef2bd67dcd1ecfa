"""The top of the page: the tabs, and the ways to take something away."""

from dash import html

from . import export_menu
from .lessons.layout import LessonExtras, lesson_tools
from .parts import action_button, attributes, choice_button
from .site import Site


def layout(site: Site, extras: LessonExtras) -> html.Header:
    actions = [
        action_button("Copy link", action="share", id="copy-link"),
        export_menu.layout(site),
        action_button(
            "QR code",
            action="corner-code",
            id="show-corner-code",
            **attributes(aria_pressed="false"),
        ),
        # On a projector, the row of tools under a lesson has no room for this one.
        action_button("Worksheet", action="print", id="present-worksheet"),
        html.Button("Present", id="present", **attributes(data_switch="present")),
        action_button("Dark", action="theme", id="theme"),
    ]
    return html.Header(
        [
            html.H1("Beehive Altruism"),
            html.Button("Menu", id="header-menu", **attributes(aria_expanded="false")),
            html.Nav(_tabs(site), **attributes(aria_label="Views")),
            html.Div(actions, className="actions"),
            lesson_tools(extras.phone_tools),  # a phone has no room for them under the lesson
        ]
    )


def _tabs(site: Site) -> list[html.Button | html.Div]:
    """Return a button for each tab. On a phone, one heading stands for all the reading tabs."""

    def tab_button(name: str) -> html.Button:
        return choice_button(name.capitalize(), link_key="tab", value=name)

    about = html.Button("About", id="about", **attributes(aria_expanded="false"))
    reading_tabs = html.Div([tab_button(tab.name) for tab in site.reading_tabs], id="about-tabs")
    return [*map(tab_button, site.model_tabs_by_name), about, reading_tabs]


def share_dialog() -> html.Dialog:
    return html.Dialog(
        [
            html.H2(id="share-title"),
            html.Img(id="share-code", alt="QR code of the link"),
            html.P(
                "The code opens this step afresh, without its answer.",
                id="share-spoiler",
                className="hint",
            ),
            html.P(id="share-link", className="notranslate"),
            html.P(id="share-status", role="status"),
            html.P(
                "This address works on this computer only. For a class, start with "
                "“beehive serve --host 0.0.0.0” and open this page by the computer's "
                "network address.",
                id="share-local",
                className="hint",
            ),
            action_button("Close", action="close-share"),
        ],
        id="share",
        **attributes(aria_labelledby="share-title"),
    )


def corner_code() -> html.Figure:
    """Return the QR code that can stay beside the charts in present mode."""
    image = html.Img(id="corner-image", alt="QR code of the link")
    return html.Figure([image, html.Figcaption(id="corner-caption")], id="corner-code")
