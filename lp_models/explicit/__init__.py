"""The configuration LP and its dual with every column, each written from the paper's formulas."""

from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from instances.problems.row_problems import Covering
from lp_models.explicit import allocation, covering, packing
from lp_models.explicit.configurations import MOST, require_room
from lp_models.solving.linear_program import LinearProgram


def primal_program(instance: Instance, most: int = MOST) -> LinearProgram:
    """The configuration LP. Raises TooLargeError at once if it has over ``most`` configurations."""
    require_room(instance, most)
    if isinstance(instance, Allocation):
        return allocation.primal(instance)
    if isinstance(instance, Covering):
        return covering.primal(instance, most)
    return packing.primal(instance)


def dual_program(instance: Instance, most: int = MOST) -> LinearProgram:
    """Its dual: variable k belongs to row k of the primal, and row k to its variable k."""
    require_room(instance, most)
    if isinstance(instance, Allocation):
        return allocation.dual(instance)
    if isinstance(instance, Covering):
        return covering.dual(instance, most)
    return packing.dual(instance)
