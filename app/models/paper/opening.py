"""The pictured cards that introduce the bees. The Model tab shows two of their pictures too.

assets/styles/diagrams.css lays the pictures out, and adds the icons.
"""

from app.results.nodes import Node, node
from app.views.tab import PictureCard


def _character(icon: str, name: str, note: str = "") -> Node:
    words = [node("b", name)]
    if note:
        words.append(node("span", note))
    return node("div", [node("div", words)], class_=f"character {icon}")


def _arrow(label: str, *, caste: str = "") -> Node:
    return node("div", label, class_=f"arrow {caste}")


def _birth(*, mother: str, egg: str, how: str, icon: str, hatches: str) -> Node:
    parts = [_character(f"egg {mother}", egg), _arrow(how), _character(icon, hatches)]
    return node("div", parts, class_="birth")


CASTES = node(
    "figure",
    [
        _character("queen", "The queen", "Only her eggs can be fertilized."),
        _character("workers", "Workers", "Her daughters. They can lay eggs too."),
        _character("drones", "Drones", "The males. Each can fertilize one egg, and then dies."),
    ],
    class_="diagram castes",
)

BIRTHS = node(
    "figure",
    [
        _birth(
            mother="queen", egg="Queen's egg", how="fertilized", icon="workers", hatches="Worker"
        ),
        _birth(
            mother="queen", egg="Queen's egg", how="not fertilized", icon="drones", hatches="Drone"
        ),
        _birth(
            mother="workers",
            egg="Worker's egg",
            how="never fertilized",
            icon="drones",
            hatches="Drone",
        ),
        node(
            "figcaption", "A female has two sets of chromosomes. A drone has one, from his mother."
        ),
    ],
    class_="diagram births",
)

GATHERING = node(
    "figure",
    [
        _character("flower", "Flowers", "hold the energy."),
        _arrow("energy"),
        _character("workers", "Workers", "gather all of it."),
        _character("queen idle", "The queen", "gathers nothing."),
        _character("drones idle", "Drones", "gather nothing."),
    ],
    class_="diagram chain",
)

ENERGY_CHAIN = node(
    "figure",
    [
        _character("flower", "Flowers"),
        _arrow("only workers gather"),
        _character("workers", "Workers", "lay eggs with what they keep"),
        _arrow("worker altruism", caste="workers"),
        _character("queen", "The queen", "lays eggs with what she keeps"),
        _arrow("queen altruism", caste="queen"),
        _character("drones", "Drones", "fertilize her eggs"),
    ],
    class_="diagram chain",
)

OPENING_CARDS = (
    PictureCard(
        text="This model hive, from a research paper, has three kinds of bee, called castes.",
        picture=CASTES,
    ),
    PictureCard(
        text="A fertilized egg becomes a worker. Every other egg becomes a drone.", picture=BIRTHS
    ),
    PictureCard(
        text="Eggs cost energy, and only workers gather it. Without new workers, a hive dies out.",
        picture=GATHERING,
    ),
    PictureCard(
        text="Altruism is the share of her energy that a bee passes on. You will set two shares.",
        picture=ENERGY_CHAIN,
    ),
)
