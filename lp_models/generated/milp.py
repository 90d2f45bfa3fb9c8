"""A good solution from HiGHS's MILP. The solution is exact; that it is optimal is only a claim.

A curve is described exactly only at some loads, and from below elsewhere. The loads of each
answer are added and the MILP is solved again, until its bound meets a solution's true cost.
"""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from instances.basics import clock
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import show
from instances.problems.any_problem import Instance
from lp_models.generated.master import Pool
from lp_models.optimum.candidate import Candidate, better
from lp_models.solving.highs import Status

_MOST_ROUNDS = 30
_AGREEMENT = Fraction(1, 10**11)
_RESCALE = 2**6
_HEURISTIC_NODES = 20


@dataclass
class Proposal:
    best: Candidate
    optimal: bool = False
    """Whether HiGHS calls it so."""


def propose_optimum(instance: Instance, best: Candidate, pool: Pool) -> Proposal:
    """Whatever stops it, what it has found so far is returned."""
    proposal, excluded = Proposal(best), list[dict[int, bool]]()
    with suppress(UnfinishedError):
        for _ in range(_MOST_ROUNDS):
            if _round(instance, proposal, pool, excluded):
                break
    return proposal


def _round(
    instance: Instance, proposal: Proposal, pool: Pool, excluded: list[dict[int, bool]]
) -> bool:
    """Solve one MILP, and say whether the search is over."""
    sign, before = instance.sign, proposal.best
    clock.progress(f"offline optimum: best so far {show(before.value, 6)}")
    costs = instance.configuration_sets
    opaque = [index for index, cost in enumerate(costs) if cost.function.structure is None]
    master = pool.master(instance, before, opaque, pool, integer=True)
    model = master.model
    for index in opaque:
        for items in costs[index].layout:
            master.costs[index].offer(items)
    for pattern in excluded:
        entries = {master.binaries[j]: -1 if on else 1 for j, on in pattern.items()}
        model.add_row(">=", 1 - sum(pattern.values()), entries)
    if not master.binaries or (sign > 0 and not before.value):
        return True
    start = {} if excluded else master.start(before)
    nodes = None if master.whole else _HEURISTIC_NODES
    answer = model.solver.solve_integer(model.integer, start, nodes)
    found = None if answer.x is None else master.decode(answer.x)
    best = proposal.best = better(sign, before, found)
    if not master.whole or answer.status is not Status.OPTIMAL or answer.x is None:
        return True
    if best.value != before.value and not 1 / _RESCALE < best.value / model.unit < _RESCALE:
        return False  # the scale was wrong
    # Each curve's height may be short by the solver's feasibility tolerance.
    curves = sum(len(cost.loads) for cost in master.costs)
    noise = _AGREEMENT * (abs(best.value) + 8 * curves * model.unit)
    if sign * best.value - Fraction(max(answer.bound, -1e300)) * model.objective_unit <= noise:
        proposal.optimal = True
        return True
    pairs = zip(master.costs, found.configurations, strict=True) if found else ()
    if not sum(load.add_knot(items) for cost, items in pairs for load in cost.loads):
        # Only a tolerance let this solution through so cheaply. Its true worth is now known.
        excluded.append(
            {j: bool(answer.x[column] > 0.5) for j, column in enumerate(master.binaries)}
        )
    return False
