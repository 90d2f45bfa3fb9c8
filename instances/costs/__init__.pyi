from . import fractional_powers as fractional_powers
from . import restriction as restriction
from .callable import as_set_function as as_set_function
from .coverage import Coverage as Coverage
from .linear import Linear as Linear
from .piecewise import Piecewise as Piecewise
from .table import Table as Table
from .weighted import Weighted as Weighted
