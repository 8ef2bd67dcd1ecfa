"""The further ways in which people's tables name the paper's parameters."""

import re

from app.inputs.heading_words import split_off_note, words_of
from app.inputs.headings import HeadingReader
from beehive_core.params import ALTRUISM

# The paper's table of constants has these names, where the page has others.
_PAPER_LABELS = {
    "t_end": "Simulation time span",
    "w0": "Initial worker population",
    "d0": "Initial drone population",
    "lambda": "Average lifespan",
    "lambda_w": "Average worker lifespan",
    "lambda_d": "Average drone lifespan",
    "u_w": "Worker reproduction unit cost",
    "u_q": "Queen reproduction unit cost",
    "u_d": "Drone reproduction unit cost",
}
# The words of headings that have lost a part, and the parameters that each may have named.
# Excel saves a Greek letter as ? or as a Latin one, unless its code page has it.
_INCOMPLETE_NAMES = {
    ("eps",): ALTRUISM,
    ("altruism",): ALTRUISM,
    ("e", "q"): ("eps_q",),
    ("e", "w"): ("eps_w",),
    ("eq",): ("eps_q",),
    ("ew",): ("eps_w",),
    ("?",): ("lambda",),
    ("ë",): ("lambda",),  # the Greek code page's λ, read as Western
    ("?", "q"): ("eps_q",),
    ("?", "w"): ("eps_w", "lambda_w"),
    ("?", "d"): ("lambda_d",),
}
_GARBLED_LETTER = re.compile(r"^(\?+|Î.|[^\x00-\x7f\u0370-\u03ffɛ]{1,3})(?=_[qwd]\b)")


class PaperHeadings(HeadingReader):
    def other_label(self, name: str) -> str:
        return _PAPER_LABELS.get(name, name)

    def completions(self, heading: str) -> tuple[str, ...]:
        name, _ = split_off_note(_GARBLED_LETTER.sub("?", heading))
        return _INCOMPLETE_NAMES.get(words_of(name), ())
