from . import fractional_powers as fractional_powers
from . import restriction as restriction
from .coverage import Coverage as Coverage
from .piecewise import Piecewise as Piecewise
from .table import Table as Table
from .weighted import Weighted as Weighted
