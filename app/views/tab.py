"""The form that a model fills in to get a tab.

Each model's `tab.py` builds one `ModelTab` from the smaller records here. It lays nothing out: the
shared views make the controls, cards and menus from it, and the link keys, routes and cache keys
follow from it too. Every model's tab has the same plan:

    +----------+--------------------------------+
    |          | summary                        |
    | controls +---------------+----------------+
    |          |               | upper_card     |
    | (from    |   map_view    +----------------+
    |  model)  |               | lower_card     |
    +----------+---------------+----------------+

A field named `link_key` holds the key under which a link keeps a choice, such as `view` in
?view=phase. The first choice is the default, which links leave out, so it must stay first. All
models share one link, so no two may use the same key.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from app.compute.computation import PREVIEW_SIZES, GridComputation, GridRequest, RunComputation
from app.compute.result_store import ResultStore
from app.figures.chart_ids import LOWER_CHART_ID, UPPER_CHART_ID
from app.figures.clock import Clock
from app.figures.map_layer import MapLayer
from app.figures.markers import shares_map_with
from app.figures.theme import Figure, Theme, Trace
from app.inputs.axes import Plane
from app.inputs.definition_faults import Remark
from app.inputs.hive import Hive
from app.inputs.model import Arrays, Model
from app.inputs.parameters import LinkValues
from app.inputs.presets import Preset
from app.inputs.schema import ANY_NAME, OFF_OR_ON, OptionChoices
from app.inputs.state import PageState
from app.lessons.facts import LessonMaterial, LessonTopic
from app.results.exports import DataTable
from app.results.hive_tables import run_table
from app.results.nodes import Node
from app.results.script import Script, ShownResults

from .description import ModelDescription
from .editor import Editor


@dataclass(frozen=True, kw_only=True)
class Thumbnail:
    """The hive that the verdict is about, for the small picture beside it."""

    workers: float
    drones: float
    room: float  # the bees that would fill its comb

    @property
    def shares(self) -> dict[str, float]:
        """Each caste's share of the comb. A hive with under one bee has an empty one."""
        total = self.workers + self.drones
        share_per_bee = 1 / max(self.room, total) if total >= 1 else 0
        return {"workers": share_per_bee * self.workers, "drones": share_per_bee * self.drones}


@dataclass(frozen=True, kw_only=True)
class Summary:
    """What a model says about one hive, for the top of the tab and the table of pins."""

    verdict: str  # one sentence
    stats: Mapping[str, str]  # the numbers under it, by label
    said_in_verdict: tuple[str, ...] = ()  # the labels of those that need no tile of their own
    extra_pin_rows: Mapping[str, str] = field(default_factory=dict)  # for the table of pins alone
    thumbnail: Thumbnail | None = None  # for a model that counts workers and drones
    remark: Remark | None = None  # about the model's definition, for its editor

    @property
    def tiles(self) -> dict[str, str]:
        return {
            label: text for label, text in self.stats.items() if label not in self.said_in_verdict
        }


@dataclass(frozen=True, kw_only=True)
class ControlHint:
    """A sentence under a group of controls, such as a warning about their values."""

    group: str
    text: Callable[[PageState], str]  # empty while there is nothing to say


@dataclass(frozen=True, kw_only=True)
class ChartMenu:
    """A menu that only one chart has, such as the parameter to plot along."""

    link_key: str
    title: str
    choices: Mapping[str, str]  # labels, by their values in a link
    unlisted: tuple[str, ...] = ()  # further values, which released links may have


@dataclass(frozen=True, kw_only=True)
class NameMenu:
    """A card's title, as a menu of the names in the model's definition."""

    link_key: str
    # The labels by name. The default comes first, and its name is empty.
    choices: Callable[[Model], Mapping[str, str]]

    def chosen_name(self, state: PageState, model: Model) -> str:
        """Return the chosen name, or the default if this definition lacks it."""
        name = state.options[self.link_key]
        return name if name in self.choices(model) else ""


@dataclass(frozen=True, kw_only=True)
class Chart:
    """One chart of the current hive, which a `ChartCard` offers. It is redrawn on every drag."""

    label: str
    help: str
    draw: Callable[[PageState, Theme], Figure]
    menu: ChartMenu | None = None
    prompt: str = ""  # a few words beside its title, on what the user can do with it
    own_options: OptionChoices = field(default_factory=dict)  # the link keys of its own buttons


@dataclass(frozen=True, kw_only=True)
class ChartCard:
    """One of the two boxes beside the map. It shows one of its charts at a time."""

    charts: Mapping[str, Chart]  # by their names in links
    link_key: str | None = None  # needed if there are several charts
    switches: Mapping[str, str] = field(default_factory=dict)  # labels, by link key
    name_menu: NameMenu | None = None  # for a card with one chart, which can show several things

    def chosen_chart_name(self, state: PageState) -> str:
        if self.link_key is None:
            return next(iter(self.charts))
        return state.options[self.link_key]

    @property
    def options(self) -> OptionChoices:
        """The link keys that this card adds."""
        options: OptionChoices = {}
        if self.link_key is not None:
            options[self.link_key] = tuple(self.charts)
        for chart in self.charts.values():
            if chart.menu is not None:
                options[chart.menu.link_key] = (*chart.menu.choices, *chart.menu.unlisted)
            options |= chart.own_options
        if self.name_menu is not None:
            options[self.name_menu.link_key] = ANY_NAME
        for link_key in self.switches:
            options[link_key] = OFF_OR_ON
        return options


@dataclass(frozen=True, kw_only=True)
class MapView:
    """The map of every hive over two parameters. A drag of either does not redraw it."""

    # Its last argument is the grid. It must ignore the state's values of the parameters on the
    # axes, which are not the hive's: the page sends defaults or `JointLimit.stand_ins` for them.
    draw: Callable[[PageState, Theme, Arrays], Figure]
    layers: Mapping[str, MapLayer]  # what the colours can show, by their names in links
    link_key: str | None = None  # needed if there are several layers
    computation: GridComputation = field(default_factory=GridComputation)  # makes the grid
    switches: Mapping[str, str] = field(default_factory=dict)  # labels, by link key
    name_menu: NameMenu | None = None  # for a definition's layers. Its switches stand beside it
    # Chooses a computation for the previews on show, if that need not always be the whole one.
    preview_computation: Callable[[PageState], GridComputation] | None = None
    # The list items in the map's legend popup.
    notes: Callable[[PageState], list[Node]] | None = None
    # Traces over the map that follow the current hive, besides the markers that every map has.
    overlay: Callable[[PageState, Theme], list[Trace]] | None = None
    # For a model whose hives travel over the map: the values with which the current one ends.
    end_point: Callable[[PageState], LinkValues] | None = None

    def chosen_layer_name(self, state: PageState) -> str:
        if self.link_key is None:
            return next(iter(self.layers))
        return state.options[self.link_key]

    @property
    def options(self) -> OptionChoices:
        """The link keys that the map adds."""
        options: OptionChoices = {}
        if self.link_key is not None:
            options[self.link_key] = tuple(self.layers)
        if self.name_menu is not None:
            options[self.name_menu.link_key] = ANY_NAME
        for link_key in self.switches:
            options[link_key] = OFF_OR_ON
        return options


@dataclass(frozen=True, kw_only=True)
class LongRunDisplay:
    """How a finished long run looks. `LongRun.draw` returns it."""

    figure: Figure  # replaces the upper chart
    cloud: dict[str, Any]  # the frames that play over the map
    clock: Clock  # how the player runs through those frames
    status: str  # a sentence under the map


@dataclass(frozen=True, kw_only=True)
class LongRun:
    """A slow simulation of the current hive, which a button under the map starts.

    A model that has one offers it in place of the full grid.
    """

    computation: RunComputation
    draw: Callable[[PageState, Theme, Arrays], LongRunDisplay]  # its last argument is the result
    button_label: str
    button_id: str
    invitation: str  # stands beside the button; {name} is filled in with that parameter
    working_text: str  # stands there while the job runs
    caveat: str  # stands under a finished run
    seed_parameter: str  # the one that the New seed button changes
    seed_button_id: str
    run_only_parameters: tuple[str, ...]  # those that change the run, and nothing else on the tab


@dataclass(frozen=True, kw_only=True)
class DataExport:
    """A row of the Export menu that downloads a table. Use one of its three subclasses."""

    label: str
    suffixes: tuple[str, ...] = ("csv", "npz")


@dataclass(frozen=True, kw_only=True)
class HiveExport(DataExport):
    """A table about the current hive. By default, it holds the hive's run."""

    suffixes: tuple[str, ...] = ("csv",)
    make_table: Callable[[Hive], DataTable] = run_table


@dataclass(frozen=True, kw_only=True)
class GridExport(DataExport):
    """The grid of the map."""

    # Turns the grid as it is stored into the results of a file, if those differ.
    results: Callable[[GridRequest, Arrays], Arrays] | None = None


@dataclass(frozen=True, kw_only=True)
class LongRunExport(DataExport):
    """A table of the finished long run."""

    make_table: Callable[[Hive, Arrays], DataTable]


@dataclass(frozen=True, kw_only=True)
class ModelFile:
    """A row of the Export menu that downloads the model itself.

    A tab that has no such files of its own offers those of the first model.
    """

    label: str
    format_name: str  # for screen readers
    subject: str  # the route is /_export/<subject>.<suffix>
    suffix: str
    media_type: str
    make_content: Callable[[Hive], bytes]
    can_be_copied: bool = False  # its row also has a button that copies its text

    @property
    def name(self) -> str:
        return f"{self.subject}.{self.suffix}"


@dataclass(frozen=True, kw_only=True)
class ReadingTab:
    """A tab of text and still figures. Its content is built when somebody first opens it."""

    name: str
    build: Callable[[ResultStore, Theme], list[Any]]  # returns Dash components


@dataclass(frozen=True, kw_only=True)
class PictureCard:
    """One screen of the introduction that comes before the first lesson."""

    text: str
    picture: Node


@dataclass(frozen=True, kw_only=True)
class ModelTab:
    """All that the page knows of one model. `Site` holds one for each."""

    model: Model  # with its default definition, if it has one. A `PageState` has the visitor's
    is_ours: bool  # not the paper's, which the page must then say
    introduction: str  # one short line above the tab, which says what it is
    presets: Mapping[str, Preset]  # Reset applies the first
    summarize: Callable[[PageState], Summary]
    map_view: MapView
    upper_card: ChartCard
    lower_card: ChartCard
    description: ModelDescription  # its part of the Model tab
    # The groups of controls that come first and stay in present mode, on every tab that has them.
    main_groups: tuple[str, ...]

    # By the name in their route, which no two may share.
    exports: Mapping[str, DataExport] = field(default_factory=dict)
    lessons: LessonMaterial = field(default_factory=LessonMaterial)

    # The groups of controls that wait behind More settings.
    folded_groups: tuple[str, ...] = ()
    hint: ControlHint | None = None
    editor: Editor | None = None  # for a model that has a reader
    # Changes to the shared layout, which the style sheets know as `data-layout`.
    layout_variants: tuple[str, ...] = ()

    opening_cards: tuple[PictureCard, ...] = ()  # what Start here opens
    # For the summary after the last lesson: a sentence on each of its own, by its name in links.
    takeaways: Mapping[str, str] = field(default_factory=dict)

    long_run: LongRun | None = None
    # Writes the Python script of the Export menu.
    script: Callable[[PageState, ShownResults], Script] | None = None
    model_files: tuple[ModelFile, ...] = ()
    reading_tabs: tuple[ReadingTab, ...] = ()
    # Calls each of its kernels once, so that no request has to run the compiler.
    compile_kernels: Callable[[], None] | None = None

    @property
    def name(self) -> str:
        """Its `tab` in links. With a capital, it is the tab's label."""
        return self.model.name

    @property
    def cards(self) -> dict[str, ChartCard]:
        """Both cards, by the id of the element that holds their chart."""
        return {UPPER_CHART_ID: self.upper_card, LOWER_CHART_ID: self.lower_card}

    @property
    def options(self) -> OptionChoices:
        """The link keys of its map and both cards."""
        return self.map_view.options | self.upper_card.options | self.lower_card.options

    def hive(self, state: PageState) -> Hive:
        return state.hive(self.name)

    def plane(self, state: PageState) -> Plane:
        """Return the axes of its map."""
        return state.model(self.name).plane(state.options)

    def grid_request(self, state: PageState, n: int) -> GridRequest:
        """Return the request for the map's n × n hives, with every one computed."""
        return self.map_view.computation.request(self.hive(state), self.plane(state), n)

    def map_request(self, state: PageState, n: int) -> GridRequest:
        """Return the request for a grid that will be drawn, and so may be an estimate."""
        computation = self.map_view.computation
        if n in PREVIEW_SIZES and self.map_view.preview_computation is not None:
            computation = self.map_view.preview_computation(state)
        return computation.request_for_map(self.hive(state), self.plane(state), n)

    def grid_parameters(self, model: Model) -> list[str]:
        """Name the parameters that a cell of the map depends on, be they its axes or not."""
        irrelevant = set(model.unused_parameters)
        if self.long_run is not None:
            irrelevant.update(self.long_run.run_only_parameters)
        return [name for name in model.specs if name not in irrelevant]

    def map_constants(self, model: Model, plane: Plane) -> list[str]:
        """Name the parameters that all hives of a map share."""
        varied = plane.parameters
        return [name for name in self.grid_parameters(model) if name not in varied]

    def starred_pins(self, state: PageState) -> list[int]:
        """Return the numbers of the pins whose settings are not those of the map."""
        hive = self.hive(state)
        plane = self.plane(state)
        constants = self.map_constants(hive.model, plane)
        return [
            pin.number
            for pin in state.pins
            if not shares_map_with(pin.hive(hive.model), plane, of=hive, constants=constants)
        ]

    @property
    def job_computation(self) -> GridComputation | RunComputation:
        """What the button under the map sends to the job queue."""
        if self.long_run is not None:
            return self.long_run.computation
        return self.map_view.computation

    @cached_property
    def lesson_topic(self) -> LessonTopic:
        return LessonTopic(
            model=self.model,
            is_ours=self.is_ours or self.editor is not None,  # a lesson brings its own text
            lower_chart_key=self.lower_card.link_key,
            lower_charts=tuple(self.lower_card.charts),
            material=self.lessons,
        )
