from .applications.balancing import load_balancing
from .applications.covering import plateau_covering, polynomial_covering
from .applications.energy import Job, energy_scheduling, prize_collecting
from .applications.facilities import facility_location
from .applications.facility_value import FacilityValue
from .applications.routing import Demand, routing
from .applications.submodular import graph_cut, submodular_maximisation
from .basics.errors import CertifyError, InputError, UnfinishedError
from .costs.coverage import Coverage
from .costs.curve import Curve
from .costs.cut import Cut
from .costs.fixed_charge import FixedCharge
from .costs.function import SetFunction
from .costs.linear import Linear
from .costs.piecewise import Piecewise
from .costs.plateau import Plateau
from .costs.polynomial import Polynomial
from .costs.powers import Power, Powers
from .costs.sum import Sum
from .costs.table import Table
from .costs.weighted import Weighted
from .formats.bundled import examples
from .formats.json_reader import from_json
from .formats.loading import load, loads
from .formats.writing import dumps, save, to_json
from .generators import generate, generator_kinds
from .problems.allocation import Allocation, Request
from .problems.any_problem import Instance
from .problems.lp_builder import LPBuilder
from .problems.lp_parts import LPArrival, LPRow, LPVariable
from .problems.online_lp import OnlineLP
from .problems.row_problems import Covering, Packing, Row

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
    "LPArrival",
    "LPBuilder",
    "LPRow",
    "LPVariable",
    "Linear",
    "OnlineLP",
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
