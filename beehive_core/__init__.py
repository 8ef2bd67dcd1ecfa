"""The beehive altruism model of Nathan, DiPietro and Chu (arXiv:2507.17923), solved everywhere."""

from .boundaries import boundaries
from .equilibrium import equilibrium, optimum
from .grid import scan, sweep
from .params import Params
from .table import ParameterError
from .trajectory import simulate

__version__ = "0.2.0"
__all__ = [
    "ParameterError",
    "Params",
    "boundaries",
    "equilibrium",
    "optimum",
    "scan",
    "simulate",
    "sweep",
]
