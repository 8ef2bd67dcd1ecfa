"""The Model tab. It is sent when first opened, as the typesetter is a large download."""

from typing import Any

from dash import dcc, html

from app.compute.result_store import ResultStore
from app.figures.theme import Theme
from beehive_core import Params
from beehive_core.table import ParameterTable, exact_text, specs

from .extensions import EXTENSIONS, Extension
from .parts import attrs, rich, table

# (what it says, TeX, the same in words)
_PAPERS = (
    (
        "Each of the w workers gathers one unit of energy in a time step. They pass a share ε_w "
        "to the queen, and she passes a share ε_q of that to the d drones.",
        r"J_w &= w\,(1-\varepsilon_w) \\ J_q &= w\,\varepsilon_w(1-\varepsilon_q) \\"
        r"J_d &= w\,\varepsilon_w\varepsilon_q",
        "J w is w times 1 minus epsilon w. J q is w epsilon w times 1 minus epsilon q. "
        "J d is w epsilon w epsilon q.",
    ),
    (
        "Energy buys eggs. A fertilization needs a queen's egg, a drone, and energy for him.",
        r"E_w &= J_w/u_w \qquad E_q = J_q/u_q \\ E_d &= \min(E_q,\ d,\ J_d/u_d)",
        "E w is J w over u w. E q is J q over u q. E d is the least of E q, d, and J d over u d.",
    ),
    (
        "A fertilized egg becomes a worker, and costs the drone his life. Every other egg becomes "
        "a drone. Above k bees, crowding c hastens all deaths.",
        r"w' &= E_d - c\,w/\lambda_w \\ d' &= E_w + E_q - 2E_d - c\,d/\lambda_d \\"
        r"c &= \max\left(1,\ e^{(w+d)/k-1}\right)",
        "w prime is E d minus c w over lambda w. d prime is E w plus E q minus 2 E d minus c d "
        "over lambda d. c is the greater of 1, and e to the power of w plus d over k, minus 1.",
    ),
)
_OURS = (
    (
        "Per worker, count the eggs laid (a), the fertilizations that energy allows (b), and those "
        "that happen at rest (m). The hive thrives if λ_w m > 1, and its total is then N.",
        r"a &= (E_w+E_q)/w \qquad b = \min(E_q,\ J_d/u_d)/w \\"
        r"m &= \min\left(b,\ \frac{a}{1+\sqrt{1+a\lambda_w/\lambda_d}}\right) \\"
        r"N &= k\,\bigl(1+\ln(\lambda_w m)\bigr)",
        "a is E w plus E q, over w. b is the lesser of E q and J d over u d, over w. "
        "m is the lesser of b, and a over 1 plus the square root of 1 plus a lambda w over "
        "lambda d. N is k times 1 plus the natural log of lambda w m.",
    ),
)
_GLOSSARY = {
    "Altruism": "The share of her energy that a bee passes on.",
    "Convergence time": "The last time at which the total changes by 0.00001 bees a step or more.",
    "Drone": "A male. He gathers nothing, and dies when he mates.",
    "Equilibrium": "Numbers of workers and drones at which births and deaths balance.",
    "Haplodiploid": "Females have two sets of chromosomes, and males one.",
    "Limiting factor": "Whichever runs out first: queen's eggs, drones, or their energy.",
    "Nullcline": "The populations at which one caste is, for the moment, steady.",
    "Policing": "Workers destroying the eggs of other workers.",
    "Queen": "The one female whose eggs can be fertilized.",
    "Relatedness": "The share of a relative's genes that one has too, by common descent.",
    "Split": "The queen altruism that gives drones just the energy to fertilize all of her eggs.",
    "Supersedure": "The replacement of an old queen.",
    "Swarm": "A queen and some workers who leave to found a new hive.",
    "Viable": "Able to last: each worker leaves more than one new worker.",
    "Wedge": "Regions E and F, where drones are too few. The paper leaves them unsolved.",
    "Worker": "A female who gathers energy. Her own eggs are never fertilized.",
}
_LEFT_OUT = (
    "Stored honey, disease and predators.",
    "The time that an egg takes to become a bee, and the energy that staying alive takes.",
    "Winter, the queen's death, and swarming. Our Seasons tab adds them.",
    "Stored sperm. A real queen mates early in life, with drones of other hives.",
    "Chance, and whole numbers: the model can have half a bee.",
    "Evolution: its “best” means only largest. Our Evolution tab lets altruism be inherited.",
)
_BIRTHS = (
    ("queen", "Queen's egg", "+ a drone's sperm", "workers", "Worker ♀", 2),
    ("queen", "Queen's egg", "not fertilized", "drones", "Drone ♂", 1),
    ("workers", "Worker's egg", "never fertilized", "drones", "Drone ♂", 1),
)


def _equations(entries: tuple[tuple[str, str, str], ...]) -> list[Any]:
    parts = []
    for text, tex, spoken in entries:
        typeset = dcc.Markdown(f"$$\n\\begin{{aligned}}{tex}\\end{{aligned}}\n$$", mathjax=True)
        unread = html.Div(typeset)
        parts += [html.P(rich(text)), html.Div(unread, role="math", **attrs(aria_label=spoken))]
    return parts


def _diagram() -> html.Figure:
    def cell(caste: str, name: str, sets: int) -> html.Span:
        bars = [html.I() for _ in range(sets)]
        return html.Span([html.Span(bars, className="sets"), name], className=f"cell {caste}")

    rows = [
        html.Div([cell(mother, egg, 1), html.Span(how, className="arrow"), cell(caste, bee, sets)])
        for mother, egg, how, caste, bee, sets in _BIRTHS
    ]
    caption = "Each bar is a set of chromosomes. Two sets make a female, and one a male."
    return html.Figure([*rows, html.Figcaption(caption)], id="births")


def _parameters(kind: type[ParameterTable]) -> html.Div:
    rows = [
        [rich(s.label_with_symbol), exact_text(getattr(kind, name)), s.help]
        for name, s in specs(kind).items()
    ]
    return table(f"The table {kind.__name__}", ["Name", "Default", "Meaning"], rows)


def page(grids: ResultStore, theme: Theme) -> list[Any]:
    def ours(extension: Extension) -> list[Any]:
        limits = html.Ul(list(map(html.Li, extension.limits)))
        return [
            *_equations(extension.equations),
            _parameters(extension.table),
            html.H3("Its limits"),
            limits,
        ]

    terms = [x for term, text in _GLOSSARY.items() for x in (html.Dt(term), html.Dd(text))]
    citation = [
        "The model is from Z. Nathan, D. DiPietro and O. J. Chu, ",
        html.Cite("Altruism and energy flow in dynamic beehive models"),
        ", ",
        html.A("arXiv:2507.17923", href="https://arxiv.org/abs/2507.17923"),
        ". The solution of regions E, F and G, the best hive, the phase plane, this definition of "
        "convergence time, the further models, and any mistakes here are ours.",
    ]
    sections = {
        "Who is born from what": [_diagram()],
        "The paper's equations": _equations(_PAPERS),
        "Where a hive ends up (ours)": _equations(_OURS),
        "Parameters": [_parameters(Params)],
        "What the paper's model leaves out": [html.Ul(list(map(html.Li, _LEFT_OUT)))],
        **{f"{x.table.__name__} (ours, not the paper's)": ours(x) for x in EXTENSIONS},
        "Glossary": [html.Dl(terms)],
        "Citation": [html.P(citation)],
    }
    return [html.Section([html.H2(title), *parts]) for title, parts in sections.items()]
