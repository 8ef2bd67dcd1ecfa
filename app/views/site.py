"""Puts the models' tabs together."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from app.inputs.schema import LESSONS_TAB, OFF_OR_ON, ON_OR_OFF, LinkSchema, OptionChoices
from app.lessons.reader import LessonReader
from beehive_core.table import ParameterTable

from .description import model_reading_tab_content
from .tab import ModelFile, ModelTab, ReadingTab


@dataclass(frozen=True)
class Site:
    """The whole page's tabs. Shared code asks it about the models, and so need name none."""

    models: Sequence[ModelTab]  # the page opens on the first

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

    @property
    def model_files(self) -> list[ModelFile]:
        files: list[ModelFile] = []
        for model in self.models:
            files += model.model_files
        return files

    @cached_property
    def schema(self) -> LinkSchema:
        options: OptionChoices = {
            "tab": tuple(self.tab_names),
            "present": OFF_OR_ON,  # present mode, for a projector
            "linked": ON_OR_OFF,  # both lifespans move together
            "all": OFF_OR_ON,  # a lesson shows every chart and control
            "wall": ("auto", "map", "view"),  # what stands beside the upper chart in present mode
        }
        table_types: list[type[ParameterTable]] = []
        for model in self.models:
            options |= model.map_view.options | model.upper_card.options | model.lower_card.options
            table_types += [each for each in model.table_types if each not in table_types]
        return LinkSchema(table_types=tuple(table_types), options=options)

    @cached_property
    def lesson_reader(self) -> LessonReader:
        topics = {model.name: model.lesson_topic for model in self.models}
        return LessonReader(schema=self.schema, topics=topics)
