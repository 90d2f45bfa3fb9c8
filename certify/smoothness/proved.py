"""The constants that a theorem gives to a whole class of costs."""

from certify.algorithms.protocol import Setup
from certify.smoothness.parameters import Parameters
from certify.smoothness.problems import DEFINITIONS
from instances.basics.numbers import ONE, ZERO
from instances.problems.any_problem import Instance


def proved_parameters(instance: Instance, setup: Setup) -> Parameters | None:
    """The pair for the instance's class of costs, or None if it is in none."""
    degrees = [cost.function.degree or ZERO for cost in instance.configuration_sets]
    degree = max(degrees, default=ONE) if all(degrees) else None
    if degree == 1:
        return Parameters(ONE, ZERO, "proved")
    pair = DEFINITIONS[instance.problem].proved_pair(instance, setup, degree)
    return Parameters(*pair, "proved") if pair else None
