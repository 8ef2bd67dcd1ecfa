"""The paper's model as a value. The models that build on it start from a copy of this one."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from app.inputs.model import Arrays, Model, ProgressCallback
from app.inputs.parameters import JointLimit, LinkedParameters, Parameter, Values
from beehive_core import ParameterError, Params, scan, simulate
from beehive_core.model import Array
from beehive_core.params import (
    ALTRUISM,
    DEFAULTS,
    MAX_STARTING_FULLNESS,
    SPECS,
    starts_too_full,
    too_full_refusal,
)
from beehive_core.table import with_arrays

from .tables import parameters_of, params_of

LIFESPANS = LinkedParameters(
    names=("lambda_w", "lambda_d"),
    axis_name="lambda",
    label="Lifespan",
    symbol="λ",
    switch_label="Same lifespan",
    first_in_words="its workers' lifespan",
)


def _with_log_axis_start(parameter: Parameter) -> Parameter:
    # The example hive dies under a lifespan of 5.5, and the slider starts at 5. Even a log scale
    # would leave that edge on the frame, so the axis goes on to the least accepted value.
    if parameter.name in LIFESPANS.names:
        return replace(parameter, log_axis_start=parameter.spec.low)
    return parameter


def _starts_too_full(values: Mapping[str, Any]) -> Any:
    return starts_too_full(with_arrays(DEFAULTS, values))


def _too_full_refusal(values: Values) -> ParameterError:
    return too_full_refusal(with_arrays(DEFAULTS, values))


STARTING_BEES_LIMIT = JointLimit(
    stand_ins={"w0": 0.0, "d0": 0.0, "k": SPECS["k"].high},
    is_broken=_starts_too_full,
    refusal=_too_full_refusal,
    breach=f"would start with over {MAX_STARTING_FULLNESS} × k bees",
)


def _run(values: Values, *, times: list[float] | None = None) -> Arrays:
    """Simulate the hive, at these times or else at the solver's own steps."""
    trajectory = simulate(params_of(values), times)
    return {
        "t": trajectory.t,
        "workers": trajectory.workers,
        "drones": trajectory.drones,
        "total": trajectory.total,
        "convergence_time": np.array(trajectory.convergence_time),
    }


def _scan(
    values: Values,
    varied: Mapping[str, Array],
    *,
    threads: int | None,
    progress: ProgressCallback | None,
) -> Arrays:
    return vars(scan(params_of(values), threads=threads, progress=progress, **varied))


MODEL = Model(
    name="explore",
    parameters=tuple(_with_log_axis_start(each) for each in parameters_of(Params)),
    run=_run,
    scan=_scan,
    default_axis_names=ALTRUISM,
    default_axes_in_words="both altruisms",
    are_default_axes_implied=True,  # as in every release's files
    limit=STARTING_BEES_LIMIT,
    linked=LIFESPANS,
)

SQUARE = MODEL.default_plane  # the paper's map
