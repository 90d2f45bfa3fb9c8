"""The frontier of one instance's own functions, whatever the order of arrival."""

from collections.abc import Iterator

from certify.algorithms.protocol import PackingSetup
from certify.running.setups import setup_of
from certify.smoothness.chains import Chains
from certify.smoothness.frontier import Frontier
from certify.smoothness.gradient_cases import Corners
from certify.smoothness.sizes import ADVICE, MOST_WORK
from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.basics.numbers import ONE
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance

DEFINITION = {"allocation": 1, "covering": 3, "packing": 5}


def frontier_of(instance: Instance) -> Frontier:
    """Every pair for which the instance satisfies its definition. Too large is said at once."""
    clock.progress(f"deciding Definition {DEFINITION[instance.problem]}")
    tables, work = [], 0
    for table in _tables(instance):
        tables.append(table)
        work += table.work
        if work > MOST_WORK:
            raise TooLargeError(f"the costs have too many sets to decide exactly; {ADVICE}")
    cases = (case for table in tables for case in table.gains().binding(instance.sign))
    return Frontier(instance.sign, cases, exact=not instance.error)


def _tables(instance: Instance) -> Iterator[Chains | Corners]:
    if isinstance(instance, Allocation):
        for index in range(len(instance.resources)):
            clock.tick()
            yield Chains(instance, index)
    else:
        setup = setup_of(instance)
        yield Corners(instance, setup.box if isinstance(setup, PackingSetup) else ONE)
