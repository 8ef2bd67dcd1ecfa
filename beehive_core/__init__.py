"""The beehive altruism model of Nathan, DiPietro and Chu (arXiv:2507.17923), solved everywhere."""

from .boundaries import boundaries
from .equilibrium import equilibrium, optimum
from .grid import scan, sweep
from .model import derivatives
from .params import Params
from .sensitivity import elasticities
from .stability import eigenvalues
from .table import ParameterError
from .trajectory import simulate

__version__ = "0.2.0"
__all__ = [
    "ParameterError",
    "Params",
    "boundaries",
    "derivatives",
    "eigenvalues",
    "elasticities",
    "equilibrium",
    "optimum",
    "scan",
    "simulate",
    "sweep",
]
