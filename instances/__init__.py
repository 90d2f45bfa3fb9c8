"""What is asked: the three problems, their costs, and the files that hold them."""

from instances.allocation import Allocation, Request
from instances.costs.coverage import Coverage
from instances.costs.curve import Curve
from instances.costs.cut import Cut
from instances.costs.fixed_charge import FixedCharge
from instances.costs.function import SetFunction
from instances.costs.piecewise import Piecewise
from instances.costs.plateau import Plateau
from instances.costs.powers import Linear, Polynomial, Power, Powers
from instances.costs.sum import Sum
from instances.costs.table import Table
from instances.costs.weighted import Weighted
from instances.errors import CertifyError, InputError
from instances.formats.bundled import examples
from instances.formats.loading import from_json, load, loads
from instances.formats.writing import dumps, save, to_json
from instances.problems import Instance
from instances.selection import Covering, Packing, Row

__all__ = [
    "Allocation",
    "CertifyError",
    "Coverage",
    "Covering",
    "Curve",
    "Cut",
    "FixedCharge",
    "InputError",
    "Instance",
    "Linear",
    "Packing",
    "Piecewise",
    "Plateau",
    "Polynomial",
    "Power",
    "Powers",
    "Request",
    "Row",
    "SetFunction",
    "Sum",
    "Table",
    "Weighted",
    "dumps",
    "examples",
    "from_json",
    "load",
    "loads",
    "save",
    "to_json",
]
