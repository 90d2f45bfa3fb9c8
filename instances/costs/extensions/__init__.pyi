from . import contraction as contraction
from . import exact as exact
from . import sums_of_powers as sums_of_powers
from .of_load import LoadExtension as LoadExtension
