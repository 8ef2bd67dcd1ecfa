"""One hive as SBML Level 3 Version 2, which COPASI, Tellurium and BioModels read."""

import ast
from typing import Any

from app.results.exports import PRODUCT
from app.results.nodes import Node, node, to_xml
from beehive_core import Params
from beehive_core.params import SPECS
from beehive_core.table import exact_text

ARXIV = "2507.17923"
# Other solvers step a dying hive a little under zero, where births must not turn negative.
_RULES = {
    "E_w": ("Workers' eggs", "max(w, 0) * (1 - eps_w) / u_w"),
    "E_q": ("Queen's eggs", "max(w, 0) * eps_w * (1 - eps_q) / u_q"),
    "E_d": ("Fertilizations", "min(E_q, max(d, 0), max(w, 0) * eps_w * eps_q / u_d)"),
    "c": ("Crowding", "max(1, exp((w + d) / k - 1))"),
}
_REACTIONS = {  # reactant, product, rate
    "worker_lays_drone": ("", "d", "E_w"),
    "queen_lays_drone": ("", "d", "E_q - E_d"),
    "fertilization": ("d", "w", "E_d"),
    "worker_dies": ("w", "", "c * w / lambda_w"),
    "drone_dies": ("d", "", "c * d / lambda_d"),
}
_OPERATORS = {ast.Add: "plus", ast.Sub: "minus", ast.Mult: "times", ast.Div: "divide"}
_SBML = "http://www.sbml.org/sbml/level3/version2/core"
_UNIT = "dimensionless"  # bees, energy and time steps are plain counts in the paper


def _term(tree: ast.expr) -> Node:
    match tree:
        case ast.BinOp(left, operator, right):
            return node("apply", [node(_OPERATORS[type(operator)]), _term(left), _term(right)])
        case ast.Call(ast.Name(name), arguments):
            return node("apply", [node(name), *map(_term, arguments)])
        case ast.Name(name):
            return node("ci", name)
    return "cn", {"sbml:units": _UNIT}, ast.unparse(tree)


def _math(formula: str) -> list[Node]:
    spaces = {"xmlns": "http://www.w3.org/1998/Math/MathML", "xmlns:sbml": _SBML}
    return [("math", spaces, [_term(ast.parse(formula, mode="eval").body)])]


def _reaction(name: str, reactant: str, product: str, rate: str) -> Node:
    sides = [
        node(side, [node("speciesReference", species=x, stoichiometry=1, constant="true")])
        for side, x in (("listOfReactants", reactant), ("listOfProducts", product))
        if x
    ]
    return node("reaction", [*sides, node("kineticLaw", _math(rate))], id=name, reversible="false")


def _citation(p: Params) -> list[Node]:
    text = (
        "The model of Z. Nathan, D. DiPietro and O. J. Chu, Altruism and energy flow in dynamic "
        f"beehive models, arXiv:{ARXIV}. Simulate it from 0 to t_end = {exact_text(p.t_end)}. "
        f"Written by {PRODUCT}, which clamps births at zero."
    )
    source: Node = ("rdf:li", {"rdf:resource": f"https://identifiers.org/arxiv:{ARXIV}"}, "")
    described = [node("bqmodel:isDescribedBy", [node("rdf:Bag", [source])])]
    spaces = {
        "xmlns:rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
        "xmlns:bqmodel": "http://biomodels.net/model-qualifiers/",
    }
    rdf: Node = ("rdf:RDF", spaces, [("rdf:Description", {"rdf:about": "#beehive"}, described)])
    notes = node("notes", [node("p", text, xmlns="http://www.w3.org/1999/xhtml")])
    return [notes, node("annotation", [rdf])]


def sbml(p: Params) -> bytes:
    def parameter(key: str, name: str, constant: str, **value: str) -> Node:
        return node("parameter", id=key, name=name, constant=constant, units=_UNIT, **value)

    def species(key: str, name: str) -> Node:
        flags: dict[str, Any] = {
            "hasOnlySubstanceUnits": "true",
            "boundaryCondition": "false",
            "constant": "false",
        }
        start = exact_text(getattr(p, f"{key}0"))
        return node("species", id=key, name=name, compartment="hive", initialAmount=start, **flags)

    room = node("compartment", id="hive", size=1, spatialDimensions=3, units=_UNIT, constant="true")
    lists = {
        "Compartments": [room],
        "Species": [species("w", "Workers"), species("d", "Drones")],
        "Parameters": [
            *(
                parameter(k, SPECS[k].label, "true", value=exact_text(x))
                for k, x in vars(p).items()
            ),
            *(parameter(key, name, "false") for key, (name, _) in _RULES.items()),
        ],
        "InitialAssignments": [node("initialAssignment", _math(f"{x}0"), symbol=x) for x in "wd"],
        "Rules": [node("assignmentRule", _math(x), variable=k) for k, (_, x) in _RULES.items()],
        "Reactions": [_reaction(name, *parts) for name, parts in _REACTIONS.items()],
    }
    parts = [*_citation(p), *(node(f"listOf{name}", items) for name, items in lists.items())]
    units: dict[str, Any] = dict.fromkeys(("substanceUnits", "timeUnits", "extentUnits"), _UNIT)
    model = node("model", parts, id="beehive", metaid="beehive", name="Beehive altruism", **units)
    document = to_xml([node("sbml", [model], xmlns=_SBML, level=3, version=2)])
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{document}\n'.encode()
