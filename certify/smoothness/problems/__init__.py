"""Each problem's definition of smoothness, and the pairs that it proves or decides."""

from collections.abc import Mapping
from typing import Any

from certify.algorithms.protocol import Setup
from certify.smoothness.frontier import Frontier
from certify.smoothness.parameters import Parameters
from certify.smoothness.problems.allocation import Definition1
from certify.smoothness.problems.definition import ADVICE, MOST_WORK, Definition
from certify.smoothness.problems.rows import Definition3, Definition5
from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.numbers import ONE, ZERO
from instances.problems.any_problem import Instance

DEFINITIONS: Mapping[str, Definition[Any, Any, Any]] = {
    "allocation": Definition1(),
    "covering": Definition3(),
    "packing": Definition5(),
}


def proved_parameters(instance: Instance, setup: Setup) -> Parameters | None:
    """The pair for the instance's class of costs, or None if it is in none."""
    degrees = [degree or ZERO for degree in DEFINITIONS[instance.problem].degrees(instance)]
    degree = max(degrees, default=ONE) if all(degrees) else None
    if degree == 1:
        return Parameters(ONE, ZERO, "proved")
    pair = DEFINITIONS[instance.problem].proved_pair(instance, setup, degree)
    return Parameters(*pair, "proved") if pair else None


def frontier_of(instance: Instance, setup: Setup) -> Frontier:
    """Every pair for which the instance satisfies its definition. Too large is said at once."""
    definition = DEFINITIONS[instance.problem]
    clock.progress(f"deciding Definition {definition.number}")
    tables, work = [], 0
    for table in definition.cases(instance, setup):
        clock.tick()
        tables.append(table)
        work += table.work
        if work > MOST_WORK:
            raise TooLargeError(f"the costs have too many sets to decide exactly; {ADVICE}")
    cases = (case for table in tables for case in table.gains().binding(instance.sign))
    return Frontier(instance.sign, cases, exact=not instance.error)
