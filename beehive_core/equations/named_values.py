"""Gives a result's states and named quantities by name, as in run["E_d"]."""

from collections.abc import Mapping, Sequence

from beehive_core.model import Array, Numbers
from beehive_core.table import quoted

from .evaluation import evaluate_arrays
from .reader.hints import name_hint
from .reader.spelling import plain_name
from .translation import Dynamics


class NamedValues:
    """Computes each named quantity only when it is asked for, as a text may have hundreds."""

    def __init__(
        self, dynamics: Dynamics, known: Mapping[str, Numbers], *, shape: tuple[int, ...]
    ) -> None:
        """`known` has the parameters, the states and the time, which broadcast to the shape."""
        self._dynamics = dynamics
        self._known = known
        self._shape = shape

    def __getitem__(self, name: str) -> Array:
        named = self._dynamics.named
        plain = plain_name(str(name))
        if plain not in named:
            hint = name_hint(plain, named) or f"Use any of {', '.join(named)}."
            raise KeyError(f"The equations have no {quoted(name)}. {hint}")
        return self._compute([plain])[plain]

    def all(self) -> dict[str, Array]:
        return self._compute(self._dynamics.results)

    def _compute(self, names: Sequence[str]) -> dict[str, Array]:
        nodes = [self._dynamics.named[name] for name in names]
        arrays = evaluate_arrays(self._dynamics.graph, nodes, self._known, shape=self._shape)
        return dict(zip(names, arrays, strict=True))
