from . import contraction as contraction
from . import exact as exact
from . import moments as moments
from .of_load import LoadExtension as LoadExtension
