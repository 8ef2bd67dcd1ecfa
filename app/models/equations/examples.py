"""The gallery of the Equations tab. A test checks each of its claims."""

from app.views.editor import Example
from beehive_core import equations

GALLERY_NOTE = (
    "Each map shows the total at the end of every run, from dark for the least to yellow for the "
    "most. All but the first are ours: illustrations, and not findings about real animals."
)

_SENTENCES = {
    "paper": "The paper's model, to start your own from.",
    "logistic": "Crowding begins with the first bee. The best hive is larger, but stays put.",
    "stored-sperm": "The queen needs no living drone, so hives that were short of drones grow.",
    "meetings": "Matings fall off smoothly as drones become rare.",
    "anarchists": "Some workers pass nothing on, and lay eggs of their own.",
    "cape-bee": "Workers' eggs become workers, so even selfish workers keep a hive alive.",
    "termites": "A king replaces the drones, and soldiers ward off raids.",
    "foragers": "Young bees turn to foraging. If foragers die too fast, the colony collapses.",
    "year": "Five years of seasons, with brood that takes weeks and a store of honey.",
    "predators": "No hive at all. More room for the prey turns a rest into a cycle.",
}


def _example(name: str) -> Example:
    text = equations.example(name)
    title = text.partition("\n")[0].removeprefix("# ")
    return Example(title=title, sentence=_SENTENCES[name], text=text)


EXAMPLES = {name: _example(name) for name in equations.EXAMPLES}
