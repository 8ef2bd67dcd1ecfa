"""Puts the models' tabs together."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from app.inputs.axes import AXIS_KEYS, SQUARE, Axis
from app.inputs.scales import SCALE_OPTIONS
from app.inputs.schema import (
    LESSONS_TAB,
    OFF_OR_ON,
    ON_OR_OFF,
    LinkSchema,
    OptionChoices,
    specs_of_tables,
)
from app.inputs.zoom import NO_ZOOMS
from app.lessons.reader import LessonReader
from beehive_core.params import Params
from beehive_core.table import ParameterTable, specs

from .description import model_reading_tab_content
from .tab import ModelFile, ModelTab, ReadingTab

# The options that belong to no model, besides the tab.
_PAGE_OPTIONS: OptionChoices = {
    "present": OFF_OR_ON,  # present mode, for a projector
    "linked": ON_OR_OFF,  # both lifespans move together
    "all": OFF_OR_ON,  # a lesson shows every chart and control
    "wall": ("auto", "map", "view"),  # whether present mode shows the map or the lower chart
}


@dataclass(frozen=True)
class Site:
    """The whole page's tabs. Shared code asks it about the models, and so need name none."""

    models: Sequence[ModelTab]  # the page opens on the first

    def __post_init__(self) -> None:
        """Refuse mistakes in the models' declarations that nothing else would report."""
        link_keys = ["tab", *AXIS_KEYS, *SCALE_OPTIONS, *NO_ZOOMS, *_PAGE_OPTIONS, *specs(Params)]
        export_names: list[str] = []
        computation_names: list[str] = []
        for model in self.models:
            _refuse_unknown_groups(model)
            link_keys += model.options
            for table_type in model.table_types:
                if table_type is not Params:
                    link_keys += specs(table_type)
            export_names += model.exports
            computation_names.append(model.map_view.computation.name)
            if model.long_run is not None:
                computation_names.append(model.long_run.computation.name)
        _refuse_repeats(link_keys, kind="link key")
        _refuse_repeats(export_names, kind="export name")
        _refuse_repeats(computation_names, kind="computation name")

    @cached_property
    def models_by_tab(self) -> dict[str, ModelTab]:
        """The model behind each tab that has controls.

        The Lessons tab shows the first model until a lesson is opened.
        """
        return {model.name: model for model in self.models} | {LESSONS_TAB: self.models[0]}

    @cached_property
    def reading_tabs(self) -> list[ReadingTab]:
        """The tabs without controls: the models' own, and the Model tab that describes them all."""
        tabs: list[ReadingTab] = []
        for model in self.models:
            tabs += model.reading_tabs
        content = model_reading_tab_content([model.description for model in self.models])
        tabs.append(ReadingTab(name="model", build=lambda store, theme: content))
        return tabs

    @property
    def tab_names(self) -> list[str]:
        return [*self.models_by_tab, *(tab.name for tab in self.reading_tabs)]

    def tabs_showing(self, model: ModelTab) -> list[str]:
        return [tab for tab, shown in self.models_by_tab.items() if shown is model]

    @cached_property
    def main_groups(self) -> set[str]:
        """The titles of the groups of controls that come first on any tab that has them."""
        return {title for model in self.models for title in model.main_groups}

    @property
    def model_files(self) -> list[ModelFile]:
        files: list[ModelFile] = []
        for model in self.models:
            files += model.model_files
        return files

    @cached_property
    def axes(self) -> dict[str, Axis]:
        """Every axis that some model's map can have, by name."""
        axes = {axis.name: axis for axis in SQUARE.axes}
        for model in self.models:
            axes |= model.map_view.computation.axes
        return axes

    @cached_property
    def schema(self) -> LinkSchema:
        options = {"tab": tuple(self.tab_names)} | _PAGE_OPTIONS
        for key, default in SQUARE.names.items():
            options[key] = (default, *(name for name in self.axes if name != default))
        options |= SCALE_OPTIONS
        table_types: list[type[ParameterTable]] = []
        for model in self.models:
            options |= model.options
            table_types += [each for each in model.table_types if each not in table_types]
        return LinkSchema(table_types=tuple(table_types), options=options, axes=self.axes)

    @cached_property
    def lesson_reader(self) -> LessonReader:
        topics = {model.name: model.lesson_topic for model in self.models}
        return LessonReader(schema=self.schema, topics=topics)


def _refuse_repeats(names: list[str], *, kind: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"The {kind} {name!r} is used twice. Give the newer one another name.")


def _refuse_unknown_groups(model: ModelTab) -> None:
    groups = {spec.group for spec in specs_of_tables(model.table_types).values()}
    for title in *model.main_groups, *model.folded_groups:
        if title not in groups:
            raise ValueError(
                f"The tab {model.name!r} names the group {title!r}, which no parameter is in. "
                f"Use one of {sorted(groups)}."
            )
