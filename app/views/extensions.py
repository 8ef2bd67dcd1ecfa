"""What the Model tab says about our own models."""

from dataclasses import dataclass

from beehive_core.evolution import Evolution
from beehive_core.seasons import Seasons
from beehive_core.table import ParameterTable


@dataclass(frozen=True)
class Extension:
    table: type[ParameterTable]
    equations: tuple[tuple[str, str, str], ...]  # what it says, TeX, the same in words
    limits: tuple[str, ...]


_EVOLUTION = (
    (
        "Each hive rests at its equilibrium, and sends out queens and drones in proportion to N. "
        "A queen mates with n drones. Policing P makes a worker's egg cost u_w/(1 − P). A share ψ "
        "of drones are workers' sons, and r is a worker's relatedness to a sister.",
        r"e &= \frac{1-P}{u_w} \qquad \psi = \frac{(1-\varepsilon_w)\,e}{a-m} \qquad "
        r"r = \frac14+\frac1{2n}",
        "e is 1 minus P, over u w. psi is 1 minus epsilon w, times e, over a minus m. "
        "r is a quarter plus 1 over 2 n.",
    ),
    (
        "Selection on the workers has three parts: the hive's size, a worker's own sons, and "
        "nephews in place of brothers. The queen prefers a larger hive, and sons to grandsons.",
        r"(3-\psi)\,S_w &= \left(2r+\tfrac{1-\psi}{2}\right)"
        r"\frac{\partial\ln N}{\partial\varepsilon_w}"
        r"-\frac{(1-r)\,e}{a-m}"
        r"+\left(r-\tfrac12\right)\frac{\partial\psi}{\partial\varepsilon_w}\\"
        r"(3-\psi)\,S_q &= (2-\psi)\frac{\partial\ln N}{\partial\varepsilon_q}"
        r"-\tfrac12\frac{\partial\psi}{\partial\varepsilon_q}",
        "3 minus psi, times S w, is 2 r plus half of 1 minus psi, times the slope of log N; minus "
        "1 minus r, times e over a minus m; plus r minus a half, times the slope of psi. 3 minus "
        "psi, times S q, is 2 minus psi times the slope of log N, minus half the slope of psi.",
    ),
)

_SEASONS = (
    (
        "A time step is a day, and day 0 starts a spring. Forage f multiplies all of the energy, "
        "and F makes it average 1. Cold adds to crowding, and drones warm the hive too.",
        r"f &= \max\bigl(0,\ 1+s\sin(2\pi t/365)\bigr)/F \\"
        r"c &= \max\left(1,\ e^{N/k-1}\right)+\max(0,\ 1-f)\,h/N",
        "f is the greater of 0, and 1 plus s times the sine of 2 pi t over 365, all over F. c is "
        "the paper's crowding, plus the shortfall of f under 1, times h over N.",
    ),
    (
        "Once a spring, a hive that reaches its swarm size loses its queen and some workers. An "
        "old queen is replaced. Either starts a gap, in which no queen lays. A hive ends with its "
        "last worker.",
        r"E_q &= 0 \ \text{ in a gap} \qquad w < 1 \ \text{ is death}",
        "E q is zero in a gap. w under 1 is death.",
    ),
)

EXTENSIONS = (
    Extension(
        Seasons,
        _SEASONS,
        (
            "Its winters are far harsher than real ones. Real colonies store honey and raise "
            "long-lived winter bees, so they shrink much less.",
            "Real workers drive the drones out in autumn, and these do not.",
            "A real swarm can take well over half of the workers, and a colony may swarm again "
            "that year. We follow only those who stay.",
            "A new queen never fails to mate, and eggs become bees at once.",
        ),
    ),
    Extension(
        Evolution,
        _EVOLUTION,
        (
            "Policing and matings are set by you. They do not evolve, and policing costs nothing.",
            "The theory assumes rare, small mutations. Breed does not, and uses no relatedness.",
            "Hives mate at random, so there is no inbreeding, and each altruism is one gene.",
            "The costs stay the paper's, so presets illustrate species and do not predict them.",
        ),
    ),
)
