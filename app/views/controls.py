"""The sliders and fields, and the one place where typed text and links become a state."""

import math
from dataclasses import replace
from typing import Any

from dash import dcc, html

from beehive_core import ParameterError
from beehive_core.params import ALTRUISM, DEFAULTS, SPECS, plain

from ..inputs.presets import PRESETS, preset
from ..inputs.state import State, pairs_of, updated
from ..lessons import Lesson
from . import lessons as lessons_view
from .ask import Ask
from .channel import Channels, Reply
from .parts import action, help_on, menu, rich, switch

LOG_STEP = 0.01  # decades
LIFESPANS = ("lambda_w", "lambda_d")


def _control(name: str) -> html.Div:
    spec, value = SPECS[name], getattr(DEFAULTS, name)
    place = math.log10 if spec.slider.step is None else float
    label = [f"{spec.label} ", html.Span(rich(spec.symbol), className="symbol")]
    return html.Div(
        [
            html.Label(label, htmlFor=f"field-{name}"),
            help_on(spec.label, f"{spec.help} Type any value {spec.accepted}."),
            # The slider's own box misreads 0,5 and can disagree with the slider.
            dcc.Input(
                id=f"field-{name}",
                type="text",
                inputMode="decimal",
                value=plain(value),
                autoComplete="off",
            ),
            dcc.Slider(
                place(spec.slider.low),
                place(spec.slider.high),
                spec.slider.step or LOG_STEP,
                value=place(value),
                id=f"slider-{name}",
                marks=None,
                updatemode="drag",
                allow_direct_input=False,
            ),
        ],
        className="control",
    )


def _section(title: str, *children: Any, kind: str = "constants") -> html.Section:
    return html.Section([html.H2(title), *children], className=kind)


def layout() -> list[Any]:
    presets = [action(label, "preset", name) for name, (label, _) in PRESETS.items()]
    buttons = [
        menu("Presets", presets, id="presets"),
        action("Reset", "reset", id="reset"),
        action("Pin", "pin", id="pin", title="Keep this hive, to compare others with"),
    ]
    start = [html.Summary("Start and time span"), *map(_control, ("w0", "d0", "t_end"))]
    return [
        html.Div(buttons, className="toolbar"),
        _section("Altruism", *map(_control, ALTRUISM), kind="altruism"),
        _section("Hive", *map(_control, ("k", *LIFESPANS)), switch("Same lifespan", "linked")),
        _section(
            "Energy costs",
            *map(_control, ("u_w", "u_q", "u_d")),
            html.P(id="hint", className="hint"),
        ),
        html.Details(start, id="start", className="constants"),
    ]


def _changed(ask: Ask) -> tuple[State, list[str]]:
    before = ask.state
    if name := ask.text("preset"):
        try:
            p = preset(name, before.params)
        except ParameterError as error:
            return before, [str(error)]
        linked = {"linked": "1"} if p.lambda_w == p.lambda_d and name != "best" else {}
        return replace(before, params=p, options={**before.options, **linked}), []
    state, problems = updated(before, pairs := pairs_of(ask.text("fields")))
    typed = [key for key, _ in pairs if key in LIFESPANS]
    if before.on("linked") and len(typed) == 1:
        both = dict.fromkeys(LIFESPANS, getattr(state.params, typed[0]))
        state = replace(state, params=replace(state.params, **both), options=before.options)
    return state, problems


def register(channels: Channels, lessons: dict[str, Lesson]) -> None:
    def edit(ask: Ask) -> Reply:
        if "link" not in ask.data:
            state, problems = _changed(ask)
            old = ask.state.for_page()
            changes = {key: value for key, value in state.for_page().items() if value != old[key]}
            return ({"changes": changes, "problems": problems},)
        pairs = pairs_of(ask.text("link"))
        place, base, lost = lessons_view.find(lessons, dict(pairs))
        state, problems = updated(base, pairs)
        reply = {"changes": state.for_page() | place, "base": base.for_page()}
        return (reply | {"problems": lost + problems},)

    channels.add("edit", edit)
