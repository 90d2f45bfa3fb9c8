"""What is asked: the three problems, their costs, and the files that hold them."""

from instances.applications.balancing import load_balancing
from instances.applications.covering import plateau_covering, polynomial_covering
from instances.applications.energy import Job, energy_scheduling, prize_collecting
from instances.applications.facilities import facility_location
from instances.applications.facility_value import FacilityValue
from instances.applications.routing import Demand, routing
from instances.applications.submodular import graph_cut, submodular_maximisation
from instances.basics.errors import CertifyError, InputError, UnfinishedError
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
from instances.formats.bundled import examples
from instances.formats.loading import from_json, load, loads
from instances.formats.writing import dumps, save, to_json
from instances.generators import generate
from instances.generators import kinds as generator_kinds
from instances.problems.allocation import Allocation, Request
from instances.problems.any_problem import Instance
from instances.problems.row_problems import Covering, Packing, Row

__all__ = [
    "Allocation",
    "CertifyError",
    "Coverage",
    "Covering",
    "Curve",
    "Cut",
    "Demand",
    "FacilityValue",
    "FixedCharge",
    "InputError",
    "Instance",
    "Job",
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
    "UnfinishedError",
    "Weighted",
    "dumps",
    "energy_scheduling",
    "examples",
    "facility_location",
    "from_json",
    "generate",
    "generator_kinds",
    "graph_cut",
    "load",
    "load_balancing",
    "loads",
    "plateau_covering",
    "polynomial_covering",
    "prize_collecting",
    "routing",
    "save",
    "submodular_maximisation",
    "to_json",
]
