"""What the page may call the parts of a text. It says "bees" only where the text counts bees."""

from dataclasses import dataclass
from functools import cached_property

from app.results.wording import with_noun
from beehive_core import equations
from beehive_core.equations.reader.spelling import shortened
from beehive_core.equations.reader.syntax import TOTAL, Chain, Name, names_in
from beehive_core.params import ALTRUISM, SPECS

from .numbers import format_value

TOTAL_LABEL = "Total"
LONGEST_LABEL = 40  # characters
CASTES = {"w": "workers", "d": "drones"}  # by the name of their state


@dataclass(frozen=True)
class Vocabulary:
    typed: equations.Model

    @cached_property
    def has_altruism(self) -> bool:
        return not self.typed.parameters.keys().isdisjoint(ALTRUISM)

    @cached_property
    def is_hive(self) -> bool:
        return self.has_altruism and set(self.typed.states) >= CASTES.keys()

    @cached_property
    def is_comparable(self) -> bool:
        """Whether its total counts a colony with altruism, and so is like the paper's."""
        own_castes = CASTES.keys() & self.typed.states
        return self.has_altruism and "w" in own_castes and own_castes <= self._summed_names

    @cached_property
    def counts_bees(self) -> bool:
        """Whether its total is just the workers and the drones. Any other state may be no bees."""
        return self.is_hive and self._summed_names == CASTES.keys()

    @cached_property
    def _summed_names(self) -> set[str]:
        """The names that the total adds up, or none if it is anything but a plain sum."""
        formula = self.typed.system.quantities[TOTAL].formula
        terms = [("+", formula)]
        if isinstance(formula, Chain):
            terms = [("+", formula.first), *formula.rest]
        names = {term.name for sign, term in terms if sign == "+" and isinstance(term, Name)}
        return names if len(names) == len(terms) else set()

    @property
    def noun(self) -> str:
        return "hive" if self.is_hive else "run"

    @cached_property
    def counted_states(self) -> list[str]:
        """The states that the total's own line names, or all of them if it names none."""
        named = {use.name for use in names_in(self.typed.system.quantities[TOTAL].formula)}
        return [state for state in self.typed.states if state in named] or list(self.typed.states)

    @cached_property
    def labels(self) -> dict[str, str]:
        """A distinct label for the total, each state and each named quantity, by name."""
        system = self.typed.system
        lines = system.rates | {name: system.quantities[name] for name in system.quantity_names}
        labels = {TOTAL: TOTAL_LABEL}
        for name, line in lines.items():
            caste = CASTES.get(name, "").capitalize() if self.is_hive else ""
            label = shortened(line.label or caste or name, LONGEST_LABEL)
            while label in labels.values():
                label += f" ({name})"
            labels[name] = label
        return labels

    def menu_label(self, name: str) -> str:
        """Return a label, with the name that the text has for it."""
        label = self.labels[name]
        return label if name.casefold() == label.casefold() else f"{label} ({shortened(name, 20)})"

    def symbol(self, name: str) -> str:
        """Return what stands for a parameter in a sentence: the paper's symbol, or its own name."""
        if name in self.typed.system.paper_parameters:
            return SPECS[name].symbol
        return shortened(name, LONGEST_LABEL)

    def amount(self, total: float) -> str:
        """Write a total, as in "31,096 bees" or "a total of 2.5"."""
        if not self.counts_bees:
            return f"a total of {format_value(total)}"
        return "under one bee" if 0 <= total < 1 else with_noun(format_value(total), "bee")

    def duration(self, time: float) -> str:
        """Write a length of time. Only a hive's is known to be in days."""
        return with_noun(format_value(time), "day" if self.is_hive else "time unit")

    def at_the_end(self, end_time: float) -> str:
        if self.is_hive:
            return f"after {self.duration(end_time)}"
        return f"at time {format_value(end_time)}"
