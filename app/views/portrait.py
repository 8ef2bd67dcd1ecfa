"""Offers a model's phase portrait as a chart, with the link keys that its buttons need."""

from collections.abc import Callable
from dataclasses import dataclass

from app.figures.portrait.parts import PortraitControls
from app.figures.theme import Figure, Theme
from app.inputs.orbits import OrbitStarts, read_orbit_starts
from app.inputs.schema import ANY_NAME, OFF_OR_ON, ORBIT_STARTS
from app.inputs.state import PageState

from .tab import Chart


@dataclass(frozen=True, kw_only=True)
class PortraitKeys:
    """The link keys of one model's portrait."""

    orbits: str
    jacobian: str
    axes: tuple[str, ...] = ()  # across and up, if the user can choose them

    def chart(self, *, help: str, draw: Callable[[PageState, Theme], Figure]) -> Chart:
        options = {self.orbits: ORBIT_STARTS, self.jacobian: OFF_OR_ON}
        return Chart(
            label="Phase portrait",
            help=help,
            draw=draw,
            prompt="Click or tap to start an orbit.",
            own_options=options | dict.fromkeys(self.axes, ANY_NAME),
        )

    def orbit_starts(self, state: PageState, *, axis_names: tuple[str, ...] = ()) -> OrbitStarts:
        """Return the link's starts, unless they are for a portrait with other axes."""
        starts = read_orbit_starts(state.options[self.orbits])
        is_for_these_axes = starts.axis_names in ((), axis_names)
        return OrbitStarts(axis_names, starts.points if is_for_these_axes else ())

    def controls(self, state: PageState, starts: OrbitStarts) -> PortraitControls:
        return PortraitControls(
            orbits_key=self.orbits,
            orbit_starts=starts,
            jacobian_key=self.jacobian,
            shows_jacobians=state.is_on(self.jacobian),
            is_guessing=state.lesson.is_guessing,
            axis_keys=self.axes,
        )
