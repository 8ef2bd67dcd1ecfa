"""The numbers and words of the energy flow: where the energy goes, and what limits births."""

from dataclasses import dataclass

from app.results.wording import BILLION, format_amount, format_number
from beehive_core.model import flows

from .limits import DRONE_COUNT, Limit
from .outcome import PaperOutcome

# What the energy is used for.
FOR_WORKER_EGGS = "Worker eggs"
FOR_QUEEN_EGGS = "Queen eggs"
FOR_FERTILIZATIONS = "Fertilizations"
WASTED = "Wasted"

_SAMPLE_WORKERS = 1000  # a dying hive has no lasting size, so its limits are counted for this many


@dataclass(frozen=True)
class EnergyBudget:
    """What the energy flow shows of one hive. Like the verdict, it is about the long run."""

    uses_heading: str
    uses: dict[str, float]  # shares of the foraged energy, by what they are used for
    limits_heading: str
    limits_label: str  # the limits' unit alone, for a figure without sentences
    limits: dict[Limit, float]  # the fertilizations that each allows in a time step
    binding: list[Limit]
    births_needed: float | None  # to replace deaths, in a hive that has workers but does not thrive

    @property
    def description(self) -> str:
        """The whole budget in words, for a screen reader."""
        uses = ", ".join(f"{use} {share:.0%}" for use, share in self.uses.items())
        limits = ", ".join(
            f"{limit.label} {format_allowed(count)}" for limit, count in self.limits.items()
        )
        binding = " and ".join(limit.label for limit in self.binding) or "none"
        return (
            f"Energy flow. {self.uses_heading} {uses}. {self.limits_heading} {limits}. "
            f"The limit: {binding}."
        )


def format_allowed(fertilizations: float) -> str:
    """Write how many fertilizations a limit allows, which may be infinitely many."""
    return "plenty" if fertilizations > BILLION else format_amount(fertilizations)


def energy_budget(hive: PaperOutcome, *, per_sample: bool = False) -> EnergyBudget:
    """Work out a hive's budget at its equilibrium, or as it dies out.

    `per_sample` counts even a thriving hive's limits for 1,000 workers. Two hives' limits then
    differ by their settings alone, and not also by their sizes.
    """
    limits_label = f"Births a step for {_SAMPLE_WORKERS:,} workers"
    if hive.thrives and per_sample:
        workers: float = _SAMPLE_WORKERS
        births_needed = None
        limits_heading = f"Births a step for {workers:,} workers, allowed by:"
    elif hive.thrives or hive.params.w0 == 0:
        workers = hive.equilibrium.workers
        births_needed = None
        limits_heading = "Births a step, allowed by:"
        limits_label = "Births a step"
    else:
        workers = _SAMPLE_WORKERS
        births_needed = workers / hive.params.lambda_w
        limits_heading = (
            f"{workers:,} workers need {format_number(births_needed)} births a step. Allowed by:"
        )
        limits_label += f" ({format_number(births_needed)} needed)"
    return EnergyBudget(
        uses_heading=_uses_heading(hive),
        uses=_energy_uses(hive),
        limits_heading=limits_heading,
        limits_label=limits_label,
        limits={limit: workers * allowed for limit, allowed in hive.limits.allowed.items()},
        binding=hive.limits.binding,
        births_needed=births_needed,
    )


def _energy_uses(hive: PaperOutcome) -> dict[str, float]:
    """Follow the one unit of energy that a worker forages in a time step."""
    params = hive.params
    workers = 1.0 if params.w0 > 0 else 0.0
    per_worker = flows(params, w=workers, d=hive.limits.allowed[DRONE_COUNT])
    for_fertilizations = float(per_worker.E_d * params.u_d)
    return {
        FOR_WORKER_EGGS: per_worker.J_w,
        FOR_QUEEN_EGGS: per_worker.J_q,
        FOR_FERTILIZATIONS: for_fertilizations,
        WASTED: max(per_worker.J_d - for_fertilizations, 0),
    }


def _uses_heading(hive: PaperOutcome) -> str:
    if hive.params.w0 == 0:
        return "With no workers, no energy is foraged:"
    if hive.thrives and hive.has_settled:
        return "At equilibrium, energy goes to:"
    if hive.thrives:
        return "Once it has settled, energy will go to:"
    if hive.is_on_edge:
        return "On the edge, energy goes to:"
    return "As it dies out, energy goes to:"
