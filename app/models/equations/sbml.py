"""Writes typed equations as SBML. A state is a species with one reaction, and a quantity a rule."""

import math
import re
from collections.abc import Iterable, Mapping
from xml.etree.ElementTree import Element, SubElement

from app.inputs.hive_lists import FreeNames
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
from beehive_core.equations import Model, SolveError
from beehive_core.equations.budget import Budget
from beehive_core.equations.errors import OverBudgetError
from beehive_core.equations.reader.syntax import END_TIME, Statement
from beehive_core.table import ParameterError, exact_text

from .mathml import choice, share_function, term_of

# SBML allows these as ids, but libRoadRunner takes them for words of its own.
_WORDS_OF_READERS = ("time",)
_NOISE = 1e-6  # how far another solver may step under 0, as a share of a state's peak or of 1


def sbml(model: Model, values: Mapping[str, float], *, budget: Budget | None = None) -> bytes:
    """Return the file for a model with these values of all its parameters.

    It makes one run, which the budget can limit.
    """
    return _Writer(model, values, budget).write()


class _Writer:
    def __init__(self, model: Model, values: Mapping[str, float], budget: Budget | None) -> None:
        self._model = model
        self._system = model.system
        self._values = values
        names = [*model.states, *values, *model.system.quantities]
        self._free_ids = FreeNames(taken=[*names, *_WORDS_OF_READERS])
        self._ids = {name: self._id_of(name) for name in names}
        self._share_id = self._free_ids.take("share")
        self._noise = _noise_under_zero(model, values, budget)
        # The rates read a state through its cleaned copy, where it has one.
        self._cleaned_ids = {
            name: self._free_ids.take(f"{self._ids[name]}_cleaned") for name in self._noise
        }

    def write(self) -> bytes:
        element = new_model(model_id=self._free_ids.take("model"), name=self._model.title)
        add_notes(element, self._notes(), listing=self._model.text)
        functions = SubElement(element, "listOfFunctionDefinitions")
        share = SubElement(functions, "functionDefinition", id=self._share_id)
        add_math(share).append(share_function())
        self._add_species(element)
        self._add_parameters(element)
        self._add_rules(element)
        self._add_reactions(element)
        return file_content(element)

    def _id_of(self, name: str) -> str:
        """Return the name itself if it can be an id, and otherwise one like it."""
        if name.isascii() and name not in _WORDS_OF_READERS:
            return name
        return self._free_ids.take(re.sub(r"[^A-Za-z0-9]", "_", name))

    def _notes(self) -> Iterable[str]:
        yield (
            f"Written by {PRODUCT} from the equations below. Simulate it from 0 to t_end = "
            f"{exact_text(self._values[END_TIME])}. The starts are plain initial amounts, so "
            "change those, and not the parameters that they were computed from."
        )
        yield f"The function {self._share_id} divides, and takes 0 / 0 for 0."
        if self._cleaned_ids:
            yield (
                "A solver can step a dying population a little under zero, from where it may run "
                f"away. So the formulas use {', '.join(self._cleaned_ids.values())}, which are 0 "
                "there, and otherwise equal their species."
            )
        for name, sbml_id in self._ids.items():
            if sbml_id != name:
                yield f"{name} has the id {sbml_id}."

    def _add_species(self, element: Element) -> None:
        compartment_id = self._free_ids.take("hive")
        add_compartment(element, compartment_id)
        listing = SubElement(element, "listOfSpecies")
        for name, start in self._model.starts(**self._values).items():
            if not math.isfinite(start):
                line = self._system.starts[name].position.line
                raise ParameterError(
                    f"The start of {name} in line {line} is {start}, which SBML cannot hold. "
                    "Choose parameters that make it a number."
                )
            label = _label(self._system.rates[name])
            add_species(
                listing, self._ids[name], name=label, compartment_id=compartment_id, start=start
            )

    def _add_parameters(self, element: Element) -> None:
        listing = SubElement(element, "listOfParameters")
        for name, spec in self._model.specs.items():
            own = self._system.own_parameters.get(name)
            label = spec.label if own is None else _label(own)
            add_parameter(listing, self._ids[name], name=label, value=self._values[name])
        for name, cleaned_id in self._cleaned_ids.items():
            add_parameter(listing, cleaned_id, name=f"{name} without noise under 0")
        for name, line in self._system.quantities.items():
            add_parameter(listing, self._ids[name], name=_label(line))

    def _add_rules(self, element: Element) -> None:
        listing = SubElement(element, "listOfRules")
        for name, cleaned_id in self._cleaned_ids.items():
            species = self._ids[name]
            is_noise = apply(
                "and",
                apply("lt", reference(species), number_term(0)),
                apply("gt", reference(species), number_term(-self._noise[name])),
            )
            cleaned = choice(is_noise, then=number_term(0), otherwise=reference(species))
            add_math(SubElement(listing, "assignmentRule", variable=cleaned_id)).append(cleaned)
        for name, line in self._system.quantities.items():
            self._add_formula(SubElement(listing, "assignmentRule", variable=self._ids[name]), line)

    def _add_reactions(self, element: Element) -> None:
        """Give each state a reaction whose rate is its derivative, and so may be negative."""
        listing = SubElement(element, "listOfReactions")
        for name, line in self._system.rates.items():
            reaction_id = self._free_ids.take(f"{self._ids[name]}_changes")
            reaction = SubElement(listing, "reaction", id=reaction_id, reversible="true")
            add_one_of_species(SubElement(reaction, "listOfProducts"), self._ids[name])
            others = [state for state in self._model.states if state != name]
            if others:  # SBML wants a list of the species that a rate may depend on
                modifiers = SubElement(reaction, "listOfModifiers")
                for state in others:
                    SubElement(modifiers, "modifierSpeciesReference", species=self._ids[state])
            self._add_formula(SubElement(reaction, "kineticLaw"), line)

    def _add_formula(self, parent: Element, line: Statement) -> None:
        ids = self._ids | self._cleaned_ids
        add_math(parent).append(term_of(line.formula, ids, share_id=self._share_id))


def _label(line: Statement) -> str:
    return line.label or line.name


def _noise_under_zero(
    model: Model, values: Mapping[str, float], budget: Budget | None
) -> dict[str, float]:
    """Return, for each state that never goes negative in our run, how far under 0 is mere noise."""
    try:
        run = model.simulate_within(budget, values)
    except (SolveError, OverBudgetError):
        return {}
    noise = {}
    for name in model.states:
        state = run[name]
        depth = _NOISE * min(float(state.max()), 1.0)
        if state.min() > -_NOISE * depth:
            noise[name] = depth
    return noise
