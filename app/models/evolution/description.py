"""What the Model tab says about the evolution model."""

from dataclasses import replace

from app.models.paper.tables import parameters_of
from app.views.description import Equation, describe_our_model
from beehive_core.evolution import Evolution

from .presets import BRED_AT_THE_BRINK
from .species import species_section

EQUATIONS = [
    Equation(
        introduction=(
            "Each hive rests at its equilibrium, and sends out queens and drones in proportion to "
            "N. A queen mates with n drones. Policing P makes a worker's egg cost u_w/(1 − P). A "
            "share ψ of drones are workers' sons, and r is a worker's relatedness to a sister."
        ),
        tex=(
            r"e &= \frac{1-P}{u_w} \qquad \psi = \frac{(1-\varepsilon_w)\,e}{a-m} \qquad "
            r"r = \frac14+\frac1{2n}"
        ),
        spoken=(
            "e is 1 minus P, over u w. psi is 1 minus epsilon w, times e, over a minus m. r is a "
            "quarter plus 1 over 2 n."
        ),
    ),
    Equation(
        introduction=(
            "Selection on the workers has three parts: the hive's size, a worker's own sons, and "
            "brothers in place of nephews. The queen prefers a larger hive, and sons to grandsons."
        ),
        tex=(
            r"(3-\psi)\,S_w &= \left(2r+\tfrac{1-\psi}{2}\right)"
            r"\frac{\partial\ln N}{\partial\varepsilon_w}"
            r"-\frac{(1-r)\,e}{a-m}"
            r"+\left(r-\tfrac12\right)\frac{\partial\psi}{\partial\varepsilon_w}\\"
            r"(3-\psi)\,S_q &= (2-\psi)\frac{\partial\ln N}{\partial\varepsilon_q}"
            r"-\tfrac12\frac{\partial\psi}{\partial\varepsilon_q}"
        ),
        spoken=(
            "3 minus psi, times S w, is 2 r plus half of 1 minus psi, times the slope of log N; "
            "minus 1 minus r, times e over a minus m; plus r minus a half, times the slope of psi. "
            "3 minus psi, times S q, is 2 minus psi times the slope of log N, minus half the "
            "slope of psi."
        ),
    ),
]

LIMITS = [
    "Policing and matings are set by you, and do not evolve. Policing takes no work, but the "
    "energy in a destroyed egg is lost.",
    "With more than two mates, a worker is closer to a brother than to a nephew. That is only one "
    "part of selection on policing, as the lost eggs can also shrink the hive.",
    "The theory assumes that both altruisms vary a little at all times, and equally. That lets "
    "them slide together along a ridge, where rare mutations of one at a time could get stuck.",
    "Breed uses no relatedness. Its hives vary, so their mean usually stays away from a sharp "
    "ridge or the edge of life, even if the theory ends there. From “To the brink”, the theory "
    f"ends at a worker altruism of 0.52, and most default runs at {BRED_AT_THE_BRINK}.",
    "Hives mate at random, so there is no inbreeding, and each altruism is one gene.",
    "The costs stay the paper's, so presets illustrate species and do not predict them.",
]

GLOSSARY = {
    "Policing": "Workers destroying the eggs of other workers.",
    "Relatedness": (
        "The share of a relative's genes that one has too, by common descent. A son has all of his "
        "from his mother, so he counts 1. Many textbooks give half of our values for males."
    ),
    "Ridge": "A line where two limits on births meet, so that the hive's size has a kink.",
}

_MODEL = describe_our_model(
    title="Evolution",
    equations=EQUATIONS,
    parameters=parameters_of(Evolution),
    limits=LIMITS,
    glossary=GLOSSARY,
)
DESCRIPTION = replace(
    _MODEL, sections={**_MODEL.sections, "Evolution beside real species": species_section()}
)
