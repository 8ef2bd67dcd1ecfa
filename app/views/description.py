"""The Model tab, which each model fills with its equations, parameters and terms.

It is sent only when first opened, as the typesetter is a large download.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from dash import dcc, html

from app.inputs.parameters import Parameter
from beehive_core import __version__
from beehive_core.table import exact_text

from .parts import attributes, data_table, with_subscripts

_OURS = " (ours, not the paper's)"  # ends the heading of a model of ours


@dataclass(frozen=True, kw_only=True)
class Equation:
    """One displayed formula of the Model tab, with the paragraph above it."""

    introduction: str
    tex: str  # the body of an `aligned` environment
    spoken: str  # the same in words, for screen readers


@dataclass(frozen=True, kw_only=True)
class ModelDescription:
    """One model's part of the Model tab. The model declares it as a part of its own tab."""

    # Dash components, by heading. Under an earlier model's heading, they follow that one's.
    sections: Mapping[str, list[Any]]
    glossary: Mapping[str, str] = field(default_factory=dict)  # joins the other models' terms


def typeset(equations: Iterable[Equation]) -> list[Any]:
    """Return each introduction, and an element that assets/scripts/page/equations.mjs fills."""
    parts: list[Any] = []
    for equation in equations:
        tex = f"\\begin{{aligned}}{equation.tex}\\end{{aligned}}"
        parts.append(html.P(with_subscripts(equation.introduction)))
        parts.append(html.Div(role="math", **attributes(aria_label=equation.spoken, data_tex=tex)))
    return parts


def parameter_table(parameters: Iterable[Parameter], *, title: str) -> html.Div:
    rows = [
        [with_subscripts(each.spec.label_with_symbol), exact_text(each.default), each.spec.help]
        for each in parameters
    ]
    return data_table(label=f"The table {title}", header=["Name", "Default", "Meaning"], rows=rows)


def bullet_list(items: Iterable[str]) -> html.Ul:
    return html.Ul([html.Li(item) for item in items])


def describe_our_model(
    *,
    title: str,
    equations: Iterable[Equation],
    parameters: Iterable[Parameter],
    limits: Iterable[str],
    glossary: Mapping[str, str],
) -> ModelDescription:
    """Describe a model of ours in the usual way: in one section, which says whose it is."""
    content = [
        *typeset(equations),
        parameter_table(parameters, title=title),
        html.H3("Its limits"),
        bullet_list(limits),
    ]
    return ModelDescription(sections={title + _OURS: content}, glossary=glossary)


def model_reading_tab_content(descriptions: Sequence[ModelDescription]) -> list[Any]:
    sections: dict[str, list[Any]] = {}
    glossary: dict[str, str] = {}
    for description in descriptions:
        for title, content in description.sections.items():
            sections[title] = [*sections.get(title, []), *content]
        glossary |= description.glossary
    sections["Glossary"] = [_glossary(glossary)]
    sections["How to cite"] = _how_to_cite()
    parts = [
        html.Section([html.H2(title, id=_heading_id(title), tabIndex=-1), *content])
        for title, content in sections.items()
    ]
    return [_contents_list(sections), html.Div(parts, className="sections"), _typesetter()]


def _contents_list(titles: Iterable[str]) -> html.Nav:
    """Return links to the sections, which assets/scripts/page/contents.mjs follows."""
    items = [
        html.Li(html.A(_short_title(title), href=f"#{_heading_id(title)}")) for title in titles
    ]
    return html.Nav(html.Ol(items), id="contents", **attributes(aria_label="Contents"))


def _short_title(title: str) -> str:
    return title.replace(_OURS, " (ours)")


def _heading_id(title: str) -> str:
    """Return an id such as "section-how-to-cite". contents.mjs knows it by its first word."""
    words = re.findall(r"\w+", title.removesuffix(_OURS).replace("'", "").lower())
    return "-".join(["section", *words])


def _typesetter() -> html.Div:
    """Return an unseen graph. Markdown aside, that is Dash's one way to download MathJax."""
    return html.Div(dcc.Graph(mathjax=True, config={"staticPlot": True}), hidden=True)


def _glossary(meanings: Mapping[str, str]) -> html.Dl:
    entries = []
    for term in sorted(meanings):
        entries += [html.Dt(term), html.Dd(meanings[term])]
    return html.Dl(entries)


def _how_to_cite() -> list[Any]:
    """Return the two references that CITATION.cff also has, and say which work is whose."""
    paper = [
        "Z. Nathan, D. DiPietro and O. J. Chu (2025). ",
        html.Cite("Altruism and energy flow in dynamic beehive models"),
        ". ",
        html.A("arXiv:2507.17923", href="https://arxiv.org/abs/2507.17923"),
        ".",
    ]
    software = [
        "The Beehive Altruism project. ",
        html.Cite("Beehive Altruism"),
        f", version {__version__}. Computer software.",
    ]
    return [
        html.P("Cite the paper for the model, and this software for the results that it gave you."),
        html.Ul([html.Li(paper), html.Li(software)], id="citations", className="notranslate"),
        html.P(
            "The software is not by the paper's authors. The solution of regions E, F and G, the "
            "best hive, the phase portrait, this definition of the time to settle, the further "
            "models, and any mistakes here are ours."
        ),
    ]
