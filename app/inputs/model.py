"""A model as a value: its parameters as data, its axes, and how to solve it.

Shared code knows a model by this alone. A `Hive` (hive.py) joins it with its parameters' values.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, Protocol

from numpy.typing import NDArray

from beehive_core.model import Array
from beehive_core.table import ParameterError, ParameterSpec, quoted

from .axes import AXIS_KEYS, Axis, Plane, slider_axes
from .parameters import (
    LONGEST_NAME,
    JointLimit,
    LinkedParameters,
    Parameter,
    Values,
    is_usable_name,
)
from .scales import scaled_plane

Arrays = dict[str, NDArray[Any]]  # results, by name
# Called with the steps done and the steps in all. It may raise, which stops the work.
ProgressCallback = Callable[[int, int], object]


class ScanFunction(Protocol):
    def __call__(
        self,
        values: Values,
        varied: Mapping[str, Array],
        /,
        *,
        threads: int | None,
        progress: ProgressCallback | None,
    ) -> Arrays:
        """Solve a hive for each element of `varied`, whose arrays broadcast and outrank `values`.

        Each result must broadcast to their shape. With `threads=None`, use every CPU.
        """


@dataclass(frozen=True, kw_only=True, eq=False)
class Model:
    """A system of equations with its parameters. Two are equal if their `identity` is.

    A job's process may get it by pickle, so its functions must be a module's, or partials of those.
    """

    name: str  # also that of its tab, in links and lesson files
    parameters: tuple[Parameter, ...]
    # Follows one hive, from its values and any options of the model's own. A result is an array
    # over time, or else a single number in a 0-d array.
    run: Callable[..., Arrays]
    scan: ScanFunction
    default_axis_names: tuple[str, ...]  # for a page whose axes it lacks. A map needs two

    definition: str = ""  # the text that it was read from, unless its equations are in our code
    reader: "ModelReader | None" = None  # if a link can give it another definition

    limit: JointLimit | None = None
    linked: LinkedParameters | None = None
    # Parameters that it accepts and exports, but that change nothing. They get no control or axis.
    unused_parameters: tuple[str, ...] = ()
    unexported_results: tuple[str, ...] = ()  # those of a scan that data files leave out
    has_axis_menus: bool = True  # otherwise the page's map always has the default axes
    noun: str = "hive"  # what the page calls one choice of its parameters
    default_axes_in_words: str = "its usual axes"
    # Whether files over the default axes take those for granted: they list them in the default
    # order, and do not name them.
    are_default_axes_implied: bool = False

    def __post_init__(self) -> None:
        for name, count in Counter(parameter.name for parameter in self.parameters).items():
            if count > 1:  # a definition can be at fault, so this is for users to read
                raise ParameterError(f"Two parameters are called {quoted(name)}. Rename one.")
        limited = () if self.limit is None else self.limit.stand_ins
        linked = () if self.linked is None else self.linked.names
        for name in *limited, *linked:
            if name not in self.specs:
                raise ValueError(
                    f"The model {self.name!r} lacks the parameter {name!r}. Add it, or leave out "
                    "the `limit` or `linked` that names it."
                )

    @property
    def identity(self) -> tuple[str, str]:
        """What tells its results from those of any other model, in a cache key."""
        return self.name, self.definition

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self.identity == other.identity

    def __hash__(self) -> int:
        return hash(self.identity)

    @cached_property
    def specs(self) -> dict[str, ParameterSpec]:
        return {parameter.name: parameter.spec for parameter in self.parameters}

    @cached_property
    def defaults(self) -> dict[str, float]:
        return {parameter.name: parameter.default for parameter in self.parameters}

    @cached_property
    def link_keys(self) -> dict[str, str]:
        """Each parameter's key in a link, by its name."""
        return {parameter.name: parameter.key for parameter in self.parameters}

    @cached_property
    def limited_keys(self) -> list[str]:
        """The link keys of the parameters that its joint limit ties together."""
        names = () if self.limit is None else self.limit.stand_ins
        return [self.link_keys[name] for name in names]

    @cached_property
    def axes(self) -> dict[str, Axis]:
        """All along which a scan's results can change, by name."""
        used = [each for each in self.parameters if each.name not in self.unused_parameters]
        return slider_axes(used, self.linked)

    @cached_property
    def menu_axes(self) -> dict[str, Axis]:
        """Those that the menus of the page's map offer, by their names in links."""
        if not self.has_axis_menus:
            return {}
        return {axis.link_name: axis for axis in self.axes.values()}

    @cached_property
    def default_axes(self) -> tuple[Axis, ...]:
        return tuple(self.axes[name] for name in self.default_axis_names)

    @cached_property
    def default_plane(self) -> Plane:
        return Plane(*self.default_axes)

    @cached_property
    def parameters_on_default_axes(self) -> list[str]:
        return [name for axis in self.default_axes for name in axis.parameters]

    def plane(self, options: Mapping[str, str]) -> Plane:
        """Return the axes of the page's map, on the scales that the page's options choose.

        They are the default ones unless it offers both that the options name.
        assets/scripts/state/axes.mjs has the same rule.
        """
        x, y = (self.menu_axes.get(options[key]) for key in AXIS_KEYS)
        chosen = self.default_plane if x is None or y is None else Plane(x, y)
        return scaled_plane(chosen, options)


@dataclass(frozen=True, kw_only=True)
class ModelReader:
    """Makes a model from a definition, which is a text that a link holds."""

    # It holds the definition, and must be the `namespace` of each parameter that the text brings.
    link_key: str
    # It gets anybody's text, and raises ParameterError for a bad one. It must be quick.
    read: Callable[[str], Model]
    # A link may name an example under this key, in place of a text.
    example_key: str = ""
    example: Callable[[str], str] | None = None  # from its name to its text, or ParameterError
    # Returns a text with these lines in place of those that define the same. Lessons use it.
    rewrite: Callable[[str, Sequence[str]], str] | None = None

    @property
    def draft_key(self) -> str:
        """The link key of a text that is being edited, and has not been read as a model yet."""
        return f"{self.link_key}_draft"

    @property
    def link_keys(self) -> list[str]:
        return [key for key in (self.link_key, self.draft_key, self.example_key) if key]

    def text_in(self, link_texts: Mapping[str, str]) -> str | None:
        """Return the definition that a link holds or names, if it has one."""
        if self.link_key in link_texts:
            return link_texts[self.link_key]
        if self.example is not None and self.example_key in link_texts:
            return self.example(link_texts[self.example_key].strip().lower())
        return None

    def model_of(self, definition: str) -> Model:
        """Return the model, which knows its definition and so has an identity of its own."""
        return _read_model(self, definition)

    def can_read(self, definition: str) -> bool:
        try:
            self.model_of(definition)
        except ParameterError:
            return False
        return True


@lru_cache(maxsize=128)  # every request of a drag has the same definition
def _read_model(reader: ModelReader, definition: str) -> Model:
    model = replace(reader.read(definition), definition=definition, reader=reader)
    for name in model.specs:
        if not is_usable_name(name):
            raise ParameterError(
                f"A parameter cannot be called {quoted(name)}. Use at most {LONGEST_NAME} letters, "
                "digits and underscores, and do not start with a digit."
            )
    return model
