"""The frontier of one instance's own functions, whatever the order of arrival."""

from certify.algorithms.protocol import Setup
from certify.smoothness.frontier import Frontier
from certify.smoothness.problems import DEFINITIONS
from certify.smoothness.sizes import ADVICE, MOST_WORK
from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.problems.any_problem import Instance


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
