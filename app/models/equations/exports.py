"""The files of the Equations tab that are not a plain run: its grid, and the model itself."""

import numpy as np

from app.compute.computation import GridRequest
from app.inputs.hive import Hive
from app.inputs.model import Arrays
from beehive_core.equations.failures import reasons_of
from beehive_core.equations.reader.syntax import TOTAL

from .budgets import MAX_FILE_VALUES, RUN_WORK, new_budget
from .costly_work import run_costly
from .grid_results import OUTPUTS, STATUS, GridResults
from .latex import latex
from .map_sentences import map_refusal
from .reading import as_typed
from .sbml import sbml

PAPER_TOTAL = "paper.total"  # no name of a text has a dot


def grid_file_results(request: GridRequest, arrays: Arrays) -> Arrays:
    grid = GridResults(hive=request.hive, plane=request.plane, arrays=arrays)
    if grid.is_refused:
        raise map_refusal(grid)
    typed = grid.model.typed
    results: Arrays = {name: grid.values(name) for name in (TOTAL, *OUTPUTS, *typed.states)}
    if np.prod(grid.shape) * len(typed.system.quantities) <= MAX_FILE_VALUES:
        results |= grid.all_named_values()
    if grid.has_paper:
        results[PAPER_TOTAL] = grid.paper_values(TOTAL)
    return results | {"failure": reasons_of(arrays[STATUS])}


def sbml_file(hive: Hive) -> bytes:
    typed = as_typed(hive.model).typed
    return run_costly(lambda: sbml(typed, hive.values, budget=new_budget(RUN_WORK)))


def latex_file(hive: Hive) -> bytes:
    return latex(hive).encode()
