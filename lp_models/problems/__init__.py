"""The one table of problems, and the public functions that look an instance up in it."""

from pkgutil import resolve_name

from instances.problems.any_problem import Instance
from lp_models.explicit.configurations import MOST
from lp_models.problems.interface import Programs
from lp_models.results import Natural
from lp_models.solving.linear_program import LinearProgram

_PROBLEMS = {
    "allocation": "lp_models.problems.allocation:AllocationPrograms",
    "routing": "lp_models.problems.routing:RoutingPrograms",
    "covering": "lp_models.problems.covering:CoveringPrograms",
    "packing": "lp_models.problems.packing:PackingPrograms",
    "online_lp": "lp_models.problems.online_lp:OnlineLPPrograms",
}
"""By name, so that a run loads only its own problem."""


def programs_of(instance: Instance) -> Programs:
    kind: type[Programs] = resolve_name(_PROBLEMS[instance.form or instance.problem])
    return kind(instance)


def primal_program(instance: Instance, most: int = MOST) -> LinearProgram:
    """The configuration LP. Raises TooLargeError at once if it has over ``most`` configurations."""
    return programs_of(instance).primal(most)


def dual_program(instance: Instance, most: int = MOST) -> LinearProgram:
    """Its dual: variable k belongs to row k of the primal, and row k to its variable k."""
    return programs_of(instance).dual(most)


def natural_relaxation(instance: Instance) -> Natural | None:
    """None unless every cost is a sum of convex curves of loads (for packing, concave ones).

    The value is exact for piecewise linear curves. When time runs out the interval so far stands,
    and UnfinishedError is raised if there is none yet.
    """
    return programs_of(instance).natural_relaxation()
