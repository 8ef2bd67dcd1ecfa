"""What the Model tab says about the seasons model."""

from app.views.description import Equation, describe_our_model
from beehive_core.seasons import Seasons

EQUATIONS = [
    Equation(
        introduction=(
            "A time step is a day, and day 0 starts a spring. Forage f multiplies all of the "
            "energy, and F makes it average 1. Cold adds to crowding, and drones warm the hive "
            "too."
        ),
        tex=(
            r"f &= \max\bigl(0,\ 1+s\sin(2\pi t/365)\bigr)/F \\"
            r"c &= \max\left(1,\ e^{N/k-1}\right)+\max(0,\ 1-f)\,h/N"
        ),
        spoken=(
            "f is the greater of 0, and 1 plus s times the sine of 2 pi t over 365, all over F. c "
            "is the paper's crowding, plus the shortfall of f under 1, times h over N."
        ),
    ),
    Equation(
        introduction=(
            "Once a spring, a hive that reaches its swarm size loses its queen and some workers. "
            "An old queen is replaced. Either starts a gap, in which no queen lays. A hive ends "
            "with its last worker."
        ),
        tex=(r"E_q &= 0 \ \text{ in a gap} \qquad w < 1 \ \text{ is death}"),
        spoken="E q is zero in a gap. w under 1 is death.",
    ),
]

LIMITS = [
    "Its winters are far harsher than real ones. Real colonies store honey and raise "
    "long-lived winter bees, so they shrink much less.",
    "Real workers drive the drones out in autumn, and these do not.",
    "A real swarm can take well over half of the workers, and a colony may swarm again "
    "that year. We follow only those who stay.",
    "A new queen never fails to mate, and eggs become bees at once.",
]

GLOSSARY = {
    "Supersedure": "The replacement of an old queen.",
    "Swarm": "A queen and some workers who leave to found a new hive.",
}

DESCRIPTION = describe_our_model(
    title="Seasons", equations=EQUATIONS, table_type=Seasons, limits=LIMITS, glossary=GLOSSARY
)
