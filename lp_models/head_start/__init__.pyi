from .convex_loads import for_convex_loads
from .facilities import for_facilities
from .plain_lp import for_linear_objective

__all__ = ["for_convex_loads", "for_facilities", "for_linear_objective"]
