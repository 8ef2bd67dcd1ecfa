"""What the Model tab says about typed equations, and its link from the paper's formulas to them."""

from dash import html

from app.models.paper.description import EQUATIONS_HEADING
from app.views.description import ModelDescription, bullet_list

from .reading import DEFAULT_MODEL

LIMITS = [
    "There is no closed form, so each sentence speaks only of the time that was simulated.",
    "The best hive and the edge of life, where one bee is left, are read from the map's cells. "
    "They are as coarse as those are.",
    "A comparison gives the paper's model each setting of the same name, and its defaults for any "
    "that the text does not use.",
    "The page limits the work that it does for a text. The command line has no such budget.",
]

DESCRIPTION = ModelDescription(
    sections={
        EQUATIONS_HEADING: [
            html.P(
                html.A(
                    "Change these equations, and see what happens",
                    href=f"?tab={DEFAULT_MODEL.name}",
                )
            )
        ],
        "Your own equations (ours, not the paper's)": [
            html.P(
                "The Equations tab solves whatever you type. It opens on the paper's equations. "
                "Any change to them is yours, and the other examples are ours."
            ),
            html.H3("Its limits"),
            bullet_list(LIMITS),
        ],
    }
)
