"""What the Model tab says about the paper's model."""

from app.views.description import Equation, ModelDescription, bullet_list, parameter_table, typeset
from app.views.parts import as_component
from beehive_core import Params

from .formulas import latex_of
from .opening import BIRTHS, ENERGY_CHAIN
from .tables import parameters_of

EQUATIONS_HEADING = "The paper's equations"
EQUATIONS = [
    Equation(
        introduction=(
            "Each of the w workers gathers one unit of energy in a time step. They pass a share "
            "ε_w to the queen, and she passes a share ε_q of that to the d drones."
        ),
        tex=latex_of("J_w", "J_q", "J_d"),
        spoken=(
            "J w is w times 1 minus epsilon w. J q is w epsilon w times 1 minus epsilon q. J d is "
            "w epsilon w epsilon q."
        ),
    ),
    Equation(
        introduction=(
            "Energy buys eggs. A fertilization needs a queen's egg, a drone, and energy for him."
        ),
        tex=latex_of("E_w", "E_q", "E_d"),
        spoken=(
            "E w is J w over u w. E q is J q over u q. E d is the least of E q, d, and J d over u "
            "d."
        ),
    ),
    Equation(
        introduction=(
            "A fertilized egg becomes a worker, and costs the drone his life. Every other egg "
            "becomes a drone. Above k bees, crowding c hastens all deaths."
        ),
        tex=latex_of("w", "d", "c"),
        spoken=(
            "w prime is E d minus c w over lambda w. d prime is E w plus E q minus 2 E d minus c d "
            "over lambda d. c is the greater of 1, and e to the power of w plus d over k, minus "
            "1."
        ),
    ),
]

CLOSED_FORM = [
    Equation(
        introduction=(
            "Per worker, count the eggs laid (a), the fertilizations that energy allows (b), and "
            "those that happen at rest (m). A hive with workers thrives if λ_w m > 1, and its "
            "total is then N."
        ),
        tex=(
            r"a &= (E_w+E_q)/w \qquad b = \min(E_q,\ J_d/u_d)/w \\"
            r"m &= \min\left(b,\ \frac{a}{1+\sqrt{1+a\lambda_w/\lambda_d}}\right) \\"
            r"N &= k\,\bigl(1+\ln(\lambda_w m)\bigr)"
        ),
        spoken=(
            "a is E w plus E q, over w. b is the lesser of E q and J d over u d, over w. m is the "
            "lesser of b, and a over 1 plus the square root of 1 plus a lambda w over lambda d. N "
            "is k times 1 plus the natural log of lambda w m."
        ),
    ),
]

LEFT_OUT = [
    "Stored honey, disease and predators.",
    "The time that an egg takes to become a bee, and the energy that staying alive takes.",
    "Winter, the queen's death, and swarming. Our Seasons tab adds them.",
    "Stored sperm. A real queen mates early in life, with drones of other hives.",
    "Chance, and whole numbers: the model can have half a bee.",
    "Evolution: its “best” means only largest. Our Evolution tab lets altruism be inherited.",
]

GLOSSARY = {
    "Altruism": "The share of her energy that a bee passes on.",
    "Carrying capacity": (
        "The number of bees, k, at which crowding begins. A thriving hive outgrows it, until "
        "crowding has made deaths as common as births."
    ),
    "Drone": "A male. He gathers nothing, and dies when he mates.",
    "Edge of life": (
        "The line between hives that last and hives that die out, which the paper calls the "
        "viability boundary. On it, each uncrowded worker leaves exactly one new worker."
    ),
    "Eigenvalue": (
        "One of two rates at which a small push away from the equilibrium fades. If they are "
        "complex numbers, the hive returns in a spiral. This analysis is ours, not the paper's."
    ),
    "Elasticity": (
        "The percent by which a hive's final size changes for each 1% of a setting, while the "
        "change is small. This analysis is ours, not the paper's."
    ),
    "Energy matches eggs": (
        "The queen altruism that gives drones just the energy to fertilize all of her eggs."
    ),
    "Equilibrium": "Numbers of workers and drones at which births and deaths balance.",
    "Haplodiploid": "Females have two sets of chromosomes, and males one.",
    "Limit": "Whichever runs out first: queen's eggs, drones, or their energy.",
    "Nullcline": "The populations at which one caste is, for the moment, steady.",
    "Queen": "The one female whose eggs can be fertilized.",
    "Region": "A part of the map, named by a letter, whose hives share a fate and a limit.",
    "Time to settle": (
        "The last time at which the total changes by 0.00001 bees a step or more. The paper calls "
        "it the time to convergence."
    ),
    "Wedge": "Regions E and F, where drones are too few. The paper leaves them unsolved.",
    "Worker": "A female who gathers energy. Her own eggs are never fertilized.",
}


DESCRIPTION = ModelDescription(
    sections={
        "How the hive works": [as_component(ENERGY_CHAIN), as_component(BIRTHS)],
        EQUATIONS_HEADING: typeset(EQUATIONS),
        "Where a hive ends up (ours)": typeset(CLOSED_FORM),
        "Parameters": [parameter_table(parameters_of(Params), title="Params")],
        "What the paper's model leaves out": [bullet_list(LEFT_OUT)],
    },
    glossary=GLOSSARY,
)
