"""Writes the parts that all our SBML files share. They are Level 3 Version 2."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, tostring

from beehive_core.table import exact_text

SBML_SUFFIXES = ("xml", "sbml")

_NAMESPACE = "http://www.sbml.org/sbml/level3/version2/core"
_UNIT = "dimensionless"  # bees, energy and time steps are plain counts


def new_model(*, model_id: str, name: str) -> Element:
    """Return an empty model. SBML fixes the order in which its parts must be added."""
    units = {"substanceUnits": _UNIT, "timeUnits": _UNIT, "extentUnits": _UNIT}
    return Element("model", {"id": model_id, "metaid": model_id, "name": name, **units})


def file_content(model: Element) -> bytes:
    document = Element("sbml", xmlns=_NAMESPACE, level="3", version="2")
    document.append(model)
    text = tostring(document, encoding="unicode", short_empty_elements=False)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'.encode()


def add_notes(model: Element, paragraphs: Iterable[str], *, listing: str = "") -> None:
    """Add notes, and after them any text whose line breaks matter."""
    notes = SubElement(model, "notes")
    namespace = "http://www.w3.org/1999/xhtml"
    for text in paragraphs:
        SubElement(notes, "p", xmlns=namespace).text = text
    if listing:
        SubElement(notes, "pre", xmlns=namespace).text = listing


def add_compartment(model: Element, compartment_id: str) -> None:
    SubElement(
        SubElement(model, "listOfCompartments"),
        "compartment",
        id=compartment_id,
        size="1",
        spatialDimensions="3",
        units=_UNIT,
        constant="true",
    )


def add_species(
    listing: Element, species_id: str, *, name: str, compartment_id: str, start: float
) -> None:
    """Add a species whose start is a plain amount.

    An initial assignment could tie it to a parameter, but libRoadRunner then cannot compute the
    full Jacobian, its eigenvalues or the elasticities.
    """
    SubElement(
        listing,
        "species",
        id=species_id,
        name=name,
        compartment=compartment_id,
        initialAmount=exact_text(start),
        hasOnlySubstanceUnits="true",
        boundaryCondition="false",
        constant="false",
    )


def add_parameter(
    listing: Element, parameter_id: str, *, name: str, value: float | None = None
) -> None:
    """Add a constant, or without a value a quantity that a rule computes."""
    constant = "false" if value is None else "true"
    element = SubElement(
        listing, "parameter", id=parameter_id, name=name, constant=constant, units=_UNIT
    )
    if value is not None:
        element.set("value", exact_text(value))


def add_one_of_species(side: Element, species_id: str) -> None:
    """Add a reactant or a product."""
    SubElement(side, "speciesReference", species=species_id, stoichiometry="1", constant="true")


def add_math(parent: Element) -> Element:
    """Add the element that holds one term of MathML, and return it."""
    namespaces = {"xmlns": "http://www.w3.org/1998/Math/MathML", "xmlns:sbml": _NAMESPACE}
    return SubElement(parent, "math", namespaces)


def number_term(number: float) -> Element:
    element = Element("cn", {"sbml:units": _UNIT})
    element.text = repr(number)
    return element


def reference(sbml_id: str) -> Element:
    element = Element("ci")
    element.text = sbml_id
    return element


def apply(operation: str, *operands: Element) -> Element:
    application = Element("apply")
    application.extend([Element(operation), *operands])
    return application
