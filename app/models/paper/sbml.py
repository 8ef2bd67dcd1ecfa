"""Write one hive as SBML Level 3 Version 2, which COPASI, Tellurium and BioModels read.

The rules and the reactions are those of beehive_core/reactions.py.
"""

import ast
from xml.etree.ElementTree import Element, SubElement

from app.results.exports import PRODUCT
from app.results.sbml import (
    add_compartment,
    add_math,
    add_notes,
    add_one_of_species,
    add_parameter,
    add_species,
    apply,
    file_content,
    new_model,
    number_term,
    reference,
)
from beehive_core import Params
from beehive_core.params import SPECS
from beehive_core.reactions import DEATH_FACTORS, EGGS, ENERGY, REACTIONS
from beehive_core.table import exact_text

_ARXIV = "2507.17923"
_COMPARTMENT = "hive"
_SPECIES = {"w": "Workers", "d": "Drones"}  # each starts at the parameter with its id and a 0
_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "plus",
    ast.Sub: "minus",
    ast.USub: "minus",
    ast.Mult: "times",
    ast.Div: "divide",
}
_ADVICE = (
    "The parameters w0 and d0 only record the starting bees. To start from others, set the "
    "initial amounts of the species w and d.",
    "The extinct hive, w = d = 0, is always a steady state. From a small start, Newton's method "
    "can find that one even though the hive thrives, as COPASI's Steady-State task and "
    "libRoadRunner's steadyState() do for the paper's example. In COPASI, switch off Use Newton "
    "and keep Use Integration on. In libRoadRunner, simulate to t_end first.",
    "The rates have kinks, where min and max switch. Near one, libRoadRunner's default step of 2% "
    "gives a wrong Jacobian and wrong eigenvalues, so call setDiffStepSize(1e-5) first.",
)


def sbml(p: Params) -> bytes:
    """Return the file for p's hive."""
    model = new_model(model_id="beehive", name="Beehive altruism")
    _add_notes(model, p)
    _add_citation(model)
    add_compartment(model, _COMPARTMENT)
    _add_species(model, p)
    _add_parameters(model, p)
    _add_rules(model)
    _add_reactions(model)
    return file_content(model)


def _add_notes(model: Element, p: Params) -> None:
    source = (
        "The model of Z. Nathan, D. DiPietro and O. J. Chu, Altruism and energy flow in dynamic "
        f"beehive models, arXiv:{_ARXIV}. Simulate it from 0 to t_end = {exact_text(p.t_end)}. "
        f"Written by {PRODUCT}, which clamps births at zero."
    )
    add_notes(model, [source, *_ADVICE])


def _add_citation(model: Element) -> None:
    """Link the model to the paper in the form that programs read."""
    namespaces = {
        "xmlns:rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
        "xmlns:bqmodel": "http://biomodels.net/model-qualifiers/",
    }
    rdf = SubElement(SubElement(model, "annotation"), "rdf:RDF", namespaces)
    description = SubElement(rdf, "rdf:Description", {"rdf:about": "#beehive"})
    sources = SubElement(SubElement(description, "bqmodel:isDescribedBy"), "rdf:Bag")
    SubElement(sources, "rdf:li", {"rdf:resource": f"https://identifiers.org/arxiv:{_ARXIV}"})


def _add_species(model: Element, p: Params) -> None:
    listing = SubElement(model, "listOfSpecies")
    for species, name in _SPECIES.items():
        start = getattr(p, f"{species}0")
        add_species(listing, species, name=name, compartment_id=_COMPARTMENT, start=start)


def _add_parameters(model: Element, p: Params) -> None:
    """List p's values, and the quantities that the rules compute."""
    listing = SubElement(model, "listOfParameters")
    starting_bees = [f"{species}0" for species in _SPECIES]
    for name, value in vars(p).items():
        label = SPECS[name].label
        if name in starting_bees:
            label += " (a record only)"
        add_parameter(listing, name, name=label, value=value)
    for quantity in EGGS + DEATH_FACTORS:
        add_parameter(listing, quantity.symbol, name=quantity.meaning)


def _add_rules(model: Element) -> None:
    """Give a rule for each kind of egg and for each factor on deaths."""
    # Other solvers step a dying hive a little under zero, where births must not turn negative.
    clamped_bees = {species: _parse(f"max({species}, 0)") for species in _SPECIES}
    for_births = _with_energy(clamped_bees)
    rules = {quantity.symbol: _parse(quantity.formula, for_births) for quantity in EGGS}
    for quantity in DEATH_FACTORS:
        rules[quantity.symbol] = _parse(quantity.formula, _with_energy({}))

    listing = SubElement(model, "listOfRules")
    for symbol, expression in rules.items():
        _add_math(SubElement(listing, "assignmentRule", variable=symbol), expression)


def _add_reactions(model: Element) -> None:
    listing = SubElement(model, "listOfReactions")
    for reaction in REACTIONS:
        element = SubElement(listing, "reaction", id=reaction.name, reversible="false")
        if reaction.removes:
            add_one_of_species(SubElement(element, "listOfReactants"), reaction.removes)
        if reaction.adds:
            add_one_of_species(SubElement(element, "listOfProducts"), reaction.adds)
        _add_math(SubElement(element, "kineticLaw"), _parse(reaction.rate, _with_energy({})))


class _Substitution(ast.NodeTransformer):
    """Replaces names in a formula with expressions, for `_parse`."""

    def __init__(self, substitutions: dict[str, ast.expr]) -> None:
        self.substitutions = substitutions

    def visit_Name(self, node: ast.Name) -> ast.expr:
        return self.substitutions.get(node.id, node)


def _with_energy(substitutions: dict[str, ast.expr]) -> dict[str, ast.expr]:
    """Return the substitutions plus one for each energy, as the file inlines those."""
    extended = dict(substitutions)
    for quantity in ENERGY:
        extended[quantity.symbol] = _parse(quantity.formula, extended)
    return extended


def _parse(formula: str, substitutions: dict[str, ast.expr] | None = None) -> ast.expr:
    """Return a formula's syntax tree, with the substitutions made."""
    tree = ast.parse(formula, mode="eval")
    _Substitution(substitutions or {}).visit(tree)
    return tree.body


def _add_math(parent: Element, expression: ast.expr) -> None:
    add_math(parent).append(_term(expression))


def _term(expression: ast.expr) -> Element:
    """Return an expression as MathML."""
    match expression:
        case ast.BinOp(left, operator, right):
            return apply(_OPERATORS[type(operator)], _term(left), _term(right))
        case ast.UnaryOp(sign, operand):
            return apply(_OPERATORS[type(sign)], _term(operand))
        case ast.Call(ast.Name(function), arguments):
            return apply(function, *map(_term, arguments))
        case ast.Name(name):
            return reference(name)
        case ast.Constant(int() | float() as number):
            return number_term(number)
    raise ValueError(f"Cannot write {ast.unparse(expression)} as MathML.")
