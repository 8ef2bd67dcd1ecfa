"""Typed equations as a model of the app's."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from app.inputs.model import Arrays, Model, ProgressCallback
from app.inputs.parameters import LinkedParameters, Parameter, Values
from app.models.paper.model import LIFESPANS
from beehive_core import equations
from beehive_core.equations.reader.syntax import END_TIME
from beehive_core.model import Array
from beehive_core.params import ALTRUISM


def model_of(typed: equations.Model) -> Model:
    specs = typed.specs
    has_altruisms = specs.keys() >= set(ALTRUISM)
    first_two = tuple(name for name in specs if name != END_TIME)[:2]
    return Model(
        name="equations",
        definition=typed.text,
        parameters=tuple(
            Parameter(name=name, default=default, spec=specs[name])
            for name, default in typed.parameters.items()
        ),
        run=partial(_run, typed),
        scan=partial(_scan, typed),
        default_axis_names=ALTRUISM if has_altruisms else first_two or (END_TIME,),
        are_default_axes_implied=has_altruisms,
        linked=_linked_lifespans(typed),
    )


def _linked_lifespans(typed: equations.Model) -> LinkedParameters | None:
    """Return the lifespans if the text has both of the paper's, and leaves their axis its name."""
    has_both = set(LIFESPANS.names).issubset(typed.system.paper_parameters)
    is_name_free = LIFESPANS.axis_name not in typed.parameters
    return LIFESPANS if has_both and is_name_free else None


def _run(typed: equations.Model, values: Values, *, times: list[float] | None = None) -> Arrays:
    run = typed.simulate(times, **values)
    return {"t": run.t, **run.to_dict(), "convergence_time": np.array(run.convergence_time)}


def _scan(
    typed: equations.Model,
    values: Values,
    varied: Mapping[str, Array],
    *,
    threads: int | None,
    progress: ProgressCallback | None,
) -> Arrays:
    defaults = typed.parameters
    changed = {name: value for name, value in values.items() if value != defaults[name]}
    given: dict[str, ArrayLike] = {**changed, **varied}
    scan = typed.scan(threads=threads, progress=progress, **given)
    results: Arrays = {"total": scan.total, "convergence_time": scan.convergence_time}
    if typed.uses_time:
        results |= {"low": scan.low, "high": scan.high}
    return results | scan.to_dict() | {"failure": scan.failure}
