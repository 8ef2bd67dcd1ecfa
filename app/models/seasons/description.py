"""What the Model tab says about the seasons model."""

from app.models.paper.tables import parameters_of
from app.views.description import Equation, describe_our_model
from beehive_core.seasons import Seasons

EQUATIONS = [
    Equation(
        introduction=(
            "A time step is a day, and day 0 starts a spring: the charts call it 21 March. Forage "
            "f multiplies all of the energy, and F makes it average 1. Like daylight, it is least "
            "on the first day of winter. Cold adds to crowding, and drones warm the hive too."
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
            "At most once a spring, a hive that reaches its swarm size loses its queen and some "
            "workers. An old queen is replaced. Either starts a gap, in which no queen lays. A "
            "hive ends with its last worker."
        ),
        tex=(r"E_q &= 0 \ \text{ in a gap} \qquad w < 1 \ \text{ is death}"),
        spoken="E q is zero in a gap. w under 1 is death.",
    ),
]

# The model's figures are those of the default hive. docs/seasons.md gives them with their sources.
LIMITS = [
    "Its winter is far too harsh, as it has no honey and no long-lived winter bees. The default "
    "hive falls from 37,327 bees to 5,132 by early winter, and is back at 30,856 by spring. "
    "Managed hives ended a winter as they began it, with about 11,100 adults in October and 12,000 "
    "in March (our medians of the data of Schmolke et al. 2020).",
    "Its summer is as unreal, through the paper's crowding. At the default hive's peak a worker "
    "lives 3 days, the queen lays 13,000 eggs a day, and 25% of the bees are drones. Real summer "
    "workers live 3 to 6 weeks (Agroscope). A real queen lays up to about 1,600 eggs a day, and "
    "4% of them are drones (the values of the BEEHAVE model, Becher et al. 2014).",
    "Eggs become bees at once, where real workers take 21 days. So it recovers from a swarm or a "
    "winter far faster than a real colony: the default hive is back at its swarm size 8 days "
    "after its new queen starts to lay.",
    "Real swarms took 75% of the workers (Rangel and Seeley 2012), and a colony may swarm again "
    "that year. We follow only those who stay.",
    "Real workers drive the drones out in autumn, and a real new queen may fail to mate.",
]

GLOSSARY = {
    "Dying": (
        "Said of a hive under seasons that lasts its years, but dies if it is followed further. "
        "It may shrink year by year, or hold its size until it loses a queen at a bad time."
    ),
    "Supersedure": "The replacement of an old queen.",
    "Swarm": "A queen and some workers who leave to found a new hive.",
}

DESCRIPTION = describe_our_model(
    title="Seasons",
    equations=EQUATIONS,
    parameters=parameters_of(Seasons),
    limits=LIMITS,
    glossary=GLOSSARY,
)
