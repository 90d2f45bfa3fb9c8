from .integer import best_solution, feasible_near
from .prefixes import require_feasible_prefixes
from .relaxation import optimal_dual

__all__ = ["best_solution", "feasible_near", "optimal_dual", "require_feasible_prefixes"]
