"""Puts the models' tabs together."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from app.figures.chart_ids import LOWER_CHART_ID, UPPER_CHART_ID
from app.inputs.axes import AXIS_KEYS
from app.inputs.model import ModelReader
from app.inputs.model_rules import refuse_conflicts
from app.inputs.model_set import ModelSet
from app.inputs.parameters import LINKED_KEY
from app.inputs.scales import SCALE_OPTIONS
from app.inputs.schema import (
    LESSONS_TAB,
    OFF_OR_ON,
    ON_OR_OFF,
    LinkSchema,
    OptionChoices,
)
from app.inputs.zoom import NO_ZOOMS
from app.lessons.reader import LessonReader

from .description import model_reading_tab_content
from .tab import ModelFile, ModelTab, ReadingTab

# The options that belong to no model, besides the tab.
_PAGE_OPTIONS: OptionChoices = {
    "present": OFF_OR_ON,  # present mode, for a projector
    LINKED_KEY: ON_OR_OFF,  # the linked parameters move together
    "all": OFF_OR_ON,  # a lesson shows every chart and control
    "wall": ("auto", "map", "view"),  # whether present mode shows the map or the lower chart
    "large": ("none", "map", UPPER_CHART_ID, LOWER_CHART_ID),  # the chart that fills the stage
}
# The keys that are no options, but that no model may take either.
_KEYS_OF_LINKS = ("pin", "lesson", "step", "guess", "typed", "class", "ticket", "teach")
_KEYS_OF_REQUESTS = ("n", "run", "dark", "plain", "scale")  # for figures and files
_KEYS_OF_LESSON_REQUESTS = (
    "earlier",
    "earlier_text",
    "goal",
    "free",
    "editing",
    "guessing",
    "beginner",
)
_INNER_KEYS = ("name", "model")  # of a pin's text, and of the scripts' state
_OTHER_KEYS = _KEYS_OF_LINKS + _KEYS_OF_REQUESTS + _KEYS_OF_LESSON_REQUESTS + _INNER_KEYS


@dataclass(frozen=True)
class Site:
    """The whole page's tabs. Shared code asks it about the models, and so need name none."""

    model_tabs: Sequence[ModelTab]  # the page opens on the first

    def __post_init__(self) -> None:
        """Refuse mistakes in the models' declarations that nothing else would report."""
        models = [model_tab.model for model_tab in self.model_tabs]
        _refuse_repeats([model.name for model in models], kind="model name")
        refuse_conflicts(models)
        link_keys = ["tab", *AXIS_KEYS, *SCALE_OPTIONS, *NO_ZOOMS, *_PAGE_OPTIONS, *_OTHER_KEYS]
        # The shared parameters and their joint axis count once, however many models have them.
        link_keys += {key for model in models for key in model.link_keys.values()}
        link_keys += {model.linked.axis_name for model in models if model.linked}
        link_keys += [key for model in models if model.reader for key in model.reader.link_keys]
        export_names: list[str] = []
        for model_tab in self.model_tabs:
            _refuse_unknown_groups(model_tab)
            _refuse_repeats(_computation_names(model_tab), kind="computation name")
            link_keys += model_tab.options
            export_names += model_tab.exports
        _refuse_repeats(link_keys, kind="link key")
        _refuse_repeats(export_names, kind="export name")

    @cached_property
    def model_tabs_by_name(self) -> dict[str, ModelTab]:
        """The model behind each tab that has controls.

        The Lessons tab shows the first model until a lesson is opened.
        """
        own_tabs = {model_tab.name: model_tab for model_tab in self.model_tabs}
        return own_tabs | {LESSONS_TAB: self.model_tabs[0]}

    @cached_property
    def reading_tabs(self) -> list[ReadingTab]:
        """The tabs without controls: the models' own, and the Model tab that describes them all."""
        tabs: list[ReadingTab] = []
        for model_tab in self.model_tabs:
            tabs += model_tab.reading_tabs
        content = model_reading_tab_content(
            [model_tab.description for model_tab in self.model_tabs]
        )
        tabs.append(ReadingTab(name="model", build=lambda store, theme: content))
        return tabs

    @property
    def tab_names(self) -> list[str]:
        return [*self.model_tabs_by_name, *(tab.name for tab in self.reading_tabs)]

    def tabs_showing(self, model_tab: ModelTab) -> list[str]:
        return [tab for tab, shown in self.model_tabs_by_name.items() if shown is model_tab]

    @cached_property
    def main_groups(self) -> set[str]:
        """The titles of the groups of controls that come first on any tab that has them."""
        return {title for model_tab in self.model_tabs for title in model_tab.main_groups}

    @cached_property
    def edited_readers(self) -> dict[str, ModelReader]:
        """The readers of the models that have an editor, by the names of their tabs."""
        return {
            model_tab.name: model_tab.model.reader
            for model_tab in self.model_tabs
            if model_tab.editor is not None and model_tab.model.reader is not None
        }

    @property
    def no_drafts(self) -> dict[str, None]:
        """The link key of each editor's draft, with its value while there is none."""
        return dict.fromkeys(reader.draft_key for reader in self.edited_readers.values())

    @property
    def model_files(self) -> list[ModelFile]:
        files: list[ModelFile] = []
        for model_tab in self.model_tabs:
            files += model_tab.model_files
        return files

    @cached_property
    def schema(self) -> LinkSchema:
        models = ModelSet(tuple(model_tab.model for model_tab in self.model_tabs))
        options = {"tab": tuple(self.tab_names)} | _PAGE_OPTIONS
        for key, default in models.members[0].default_plane.link_names.items():
            shared = [name for name, axis in models.axes.items() if not axis.namespace]
            options[key] = (default, *(name for name in shared if name != default))
        options |= SCALE_OPTIONS
        for model_tab in self.model_tabs:
            options |= model_tab.options
        return LinkSchema(models=models, options=options)

    @cached_property
    def lesson_reader(self) -> LessonReader:
        topics = {model_tab.name: model_tab.lesson_topic for model_tab in self.model_tabs}
        return LessonReader(schema=self.schema, topics=topics)


def _computation_names(model_tab: ModelTab) -> list[str]:
    grid = model_tab.map_view.computation
    names = [grid.name]
    if grid.estimate is not None:
        names.append(grid.estimate.name)
    if model_tab.long_run is not None:
        names.append(model_tab.long_run.computation.name)
    return names


def _refuse_repeats(names: list[str], *, kind: str) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise ValueError(f"The {kind} {name!r} is used twice. Give the newer one another name.")


def _refuse_unknown_groups(model_tab: ModelTab) -> None:
    if model_tab.editor is not None:  # other definitions have other groups
        return
    groups = {spec.group for spec in model_tab.model.specs.values()}
    for title in *model_tab.main_groups, *model_tab.folded_groups:
        if title not in groups:
            raise ValueError(
                f"The tab {model_tab.name!r} names the group {title!r}, which no parameter is in. "
                f"Use one of {sorted(groups)}."
            )
