"""A user who explores: she drags random sliders, over a map with random axes."""

import asyncio
import random
import time
from dataclasses import dataclass, field

from app.inputs.model import Model
from app.models.paper.model import STARTING_BEES_LIMIT
from app.views.tab import ModelTab

from .loops import drag, in_background
from .maps import MapChannel, MapLog
from .students import model_query
from .tab import Tab

# Ranges of seconds.
_DRAG = (0.5, 2.0)
_HESITATION = (0.3, 1.5)  # after half of the drags, she goes on without waiting for the sharp map
_LOOK = (1.0, 4.0)  # after the others, she waits for it and then looks at it


@dataclass
class ExplorerDelays:
    """What all the explorers of one model met."""

    slider_ms: list[float] = field(default_factory=list)
    sharp_map_seconds: list[float] = field(default_factory=list)  # from the end of the drag
    maps: MapLog = field(default_factory=MapLog)


class RandomMap:
    """A map on two random axes, with constants near the defaults that no cache has seen."""

    def __init__(self, model: Model, rng: random.Random) -> None:
        self._model = model
        while True:
            self.x, self.y = rng.sample(list(model.axes.values()), 2)
            if not self.x.overlaps(self.y):
                break
        costs = ("u_q", "u_w", "u_d")  # three, so that one is always off the axes
        self.values = {name: model.defaults[name] * rng.uniform(0.9, 1.1) for name in costs}

    def hive_query(self, changes: dict[str, float]) -> str:
        return self._query(self.values | changes)

    def map_query(self, changes: dict[str, float]) -> str:
        """Write the map's query. Like the page's, it leaves out the hive's point on the map."""
        varied = self.x.parameters + self.y.parameters
        values = self.values | changes
        constants = {name: value for name, value in values.items() if name not in varied}
        stand_ins = {
            name: value for name, value in STARTING_BEES_LIMIT.stand_ins.items() if name in varied
        }
        return self._query(constants | stand_ins)

    def _query(self, values: dict[str, float]) -> str:
        return f"x={self.x.name}&y={self.y.name}&{model_query(self._model.name, values)}"


class _Gesture:
    """A hand that starts now, and moves a slider off the axes from its default to a random stop."""

    def __init__(self, model: Model, rng: random.Random) -> None:
        self._map = RandomMap(model, rng)
        # The limit on starting bees ties three sliders together, so they stay at their defaults.
        sliders = [
            axis
            for axis in model.axes.values()
            if not (axis.overlaps(self._map.x) or axis.overlaps(self._map.y))
            and axis.name not in STARTING_BEES_LIMIT.stand_ins
        ]
        self._slider = rng.choice(sliders)
        self._first_value = self._slider.value_of(model.defaults)
        self._last_value = rng.choice(self._slider.spec.stops)
        self._seconds = rng.uniform(*_DRAG)
        self.end = time.monotonic() + self._seconds

    def hive_query(self) -> str:
        return self._map.hive_query(self._present_values())

    def map_query(self) -> str:
        return self._map.map_query(self._present_values())

    def _present_values(self) -> dict[str, float]:
        share_left = max(0, self.end - time.monotonic()) / self._seconds
        value = self._last_value + share_left * (self._first_value - self._last_value)
        if self._slider.spec.whole:
            value = round(value)
        return dict.fromkeys(self._slider.parameters, value)


async def explore(tab: Tab, delays: ExplorerDelays, *, model_tab: ModelTab, seconds: float) -> None:
    """Make one drag after another on a model's tab, and add what she meets to `delays`."""
    rng = random.Random(random.random())  # her own, so that her drags do not depend on timing
    maps = MapChannel(tab, delays.maps, always_starts_rough=model_tab.map_view.computation.is_slow)

    async def move_slider(gesture: _Gesture) -> None:
        slider_ms = await drag(
            lambda: tab.live_with_retries("hive", gesture.hive_query()), end=gesture.end
        )
        delays.slider_ms.extend(slider_ms)

    end = time.monotonic() + seconds
    await asyncio.sleep(rng.uniform(0, max(_LOOK)))
    while time.monotonic() < end:
        gesture = _Gesture(model_tab.model, rng)
        following = maps.follow_drag(gesture.map_query, end=gesture.end)
        waits_for_sharp_map = rng.random() < 0.5
        if waits_for_sharp_map:
            await asyncio.gather(move_slider(gesture), following)
            delays.sharp_map_seconds.append(time.monotonic() - gesture.end)
            await asyncio.sleep(rng.uniform(*_LOOK))
        else:
            async with in_background(following):
                await move_slider(gesture)
                await asyncio.sleep(rng.uniform(*_HESITATION))
