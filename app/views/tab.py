"""What a tab declares. Its controls, link keys, routes and cache keys all follow from this."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from app.compute.computation import Computation
from app.compute.result_store import ResultStore
from app.figures.map_layer import MapLayer
from app.figures.theme import Figure, Theme
from app.inputs.presets import Preset
from app.inputs.schema import OFF_OR_ON, LinkSchema
from app.inputs.state import PageState
from app.results import exports
from app.results.nodes import Node
from beehive_core.params import ALTRUISM
from beehive_core.table import ParameterTable, specs

Options = dict[str, tuple[str, ...]]


@dataclass(frozen=True)
class Chart:
    label: str
    about: str
    draw: Callable[[PageState, Theme], Figure]
    menu: str = ""  # the link key of a choice that this view alone has
    choices: Mapping[str, str] = field(default_factory=dict)  # labels by value


@dataclass(frozen=True)
class ChartCard:
    """A chart beside the map. With several views, `key` is the link key that picks one."""

    views: Mapping[str, Chart]
    key: str = ""
    switches: Mapping[str, str] = field(default_factory=dict)  # labels by link key

    def chosen(self, state: PageState) -> str:
        return state.options[self.key] if self.key else next(iter(self.views))

    @property
    def options(self) -> Options:
        choice = {self.key: tuple(self.views)} if self.key else {}
        choice |= {view.menu: tuple(view.choices) for view in self.views.values() if view.menu}
        return choice | dict.fromkeys(self.switches, OFF_OR_ON)


@dataclass(frozen=True)
class MapView:
    """The map of both altruisms."""

    model: Computation
    layers: Mapping[str, MapLayer]
    key: str  # empty where there is one layer
    switches: Mapping[str, str]
    draw: Callable[[PageState, Theme, Any], Figure]  # from the constants and the model's grid

    def chosen(self, state: PageState) -> str:
        return state.options[self.key] if self.key else next(iter(self.layers))

    @property
    def options(self) -> Options:
        choice = {self.key: tuple(self.layers)} if self.key else {}
        return choice | dict.fromkeys(self.switches, OFF_OR_ON)


@dataclass(frozen=True)
class Summary:
    verdict: str
    stats: Mapping[str, str]
    more: Mapping[str, str] = field(default_factory=dict)  # for the table of pins alone


@dataclass(frozen=True)
class LongRun:
    """One hive's long run, which takes the place of full grids in the background queue."""

    model: Computation
    answer: Callable[[PageState, Theme, Any], dict[str, Any]]  # from the model's result
    own: tuple[str, ...]  # the parameters that nothing else depends on


@dataclass(frozen=True)
class DataExport:
    """Data to export. With a model, `table` also gets that model's result."""

    label: str
    table: Callable[..., exports.DataTable]  # (*tables[, result])
    model: Computation | None = None
    suffixes: tuple[str, ...] = ("csv",)


@dataclass(frozen=True)
class ModelTab:
    """A model to play with: controls, a verdict, the map and two charts."""

    presets: Mapping[str, Preset]  # Reset applies the first
    summary: Callable[[PageState], Summary]
    square: MapView
    upper: ChartCard
    lower: ChartCard
    files: Mapping[str, DataExport]  # by the name in their route, which no two stages may share
    main: tuple[str, ...] = ()  # the groups of parameters that stay in present mode
    folded: tuple[str, ...] = ()  # those that start closed
    unused: tuple[str, ...] = ()  # parameters of its tables that change nothing here
    marks: Callable[[PageState, Theme], list[Figure]] = lambda state, theme: []  # over the map
    legend: Callable[[PageState], list[Node]] = lambda state: []  # under it
    run: LongRun | None = None
    layout: tuple[str, ...] = ()

    @cached_property
    def map_keys(self) -> list[str]:
        """The parameters that the map depends on."""
        left_out = {*ALTRUISM, *self.unused, *(self.run.own if self.run else ())}
        return [name for table in self.tables for name in specs(table) if name not in left_out]

    @property
    def job(self) -> Computation:
        return self.run.model if self.run else self.square.model

    @property
    def tables(self) -> tuple[type[ParameterTable], ...]:
        return self.square.model.tables

    @property
    def cards(self) -> dict[str, ChartCard]:
        """By the id of their chart."""
        return {"timeseries": self.upper, "insight": self.lower}


@dataclass(frozen=True)
class Tab:
    """Either a stage, or a page to read that is built when first opened."""

    name: str
    stage: ModelTab | None = None
    page: Callable[[ResultStore, Theme], list[Any]] | None = None


@dataclass(frozen=True)
class Site:
    tabs: Sequence[Tab]

    @cached_property
    def stages(self) -> dict[str, ModelTab]:
        return {tab.name: tab.stage for tab in self.tabs if tab.stage}

    def distinct_stages(self) -> list[tuple[ModelTab, list[str]]]:
        """Each stage once, with the tabs that show it."""
        found: dict[int, tuple[ModelTab, list[str]]] = {}
        for name, stage in self.stages.items():
            found.setdefault(id(stage), (stage, []))[1].append(name)
        return list(found.values())

    @cached_property
    def schema(self) -> LinkSchema:
        options = {"tab": tuple(tab.name for tab in self.tabs), "present": OFF_OR_ON}
        options |= {"linked": ("1", "0"), "all": OFF_OR_ON, "wall": ("auto", "map", "view")}
        for stage in self.stages.values():
            options |= stage.square.options | stage.upper.options | stage.lower.options
        tables = dict.fromkeys(table for stage in self.stages.values() for table in stage.tables)
        return LinkSchema(tables=tuple(tables), options=options)
