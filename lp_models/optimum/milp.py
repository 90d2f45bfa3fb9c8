"""The optimum by a compact MILP with zero gap. The solution is exact; the bound is the solver's.

A curve is described exactly only at some loads, and from below elsewhere. The loads of each
answer are added and the MILP is solved again, until its bound meets a solution's true cost.
"""

import math
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from instances import clock
from instances.allocation import Allocation
from instances.costs.powers import Linear
from instances.errors import TooLargeError, UnfinishedError
from instances.numbers import show
from instances.problems import Instance
from lp_models.candidate import Candidate, better
from lp_models.highs import Status
from lp_models.masters.master import Master, Pool
from lp_models.masters.strategies import StrategyDecisions

_MOST_CONFIGURATIONS = 2**15
_MOST_ROUNDS = 200
_AGREEMENT = Fraction(1, 10**11)
_WIDE = 10**5
_RESCALE = 2**6
_HEURISTIC_NODES = 20


@dataclass
class Search:
    """The best solution, and the solver's bound on all of them."""

    best: Candidate
    bound: Fraction | None = None
    optimal: bool = False
    reason: str | None = None


def has_milp(instance: Instance) -> bool:
    opaque = (family for family in instance.families if family.function.structure is None)
    return sum(family.layout.count for family in opaque) <= _MOST_CONFIGURATIONS


def solve_milp(instance: Instance, best: Candidate, pool: Pool) -> Search:
    """Whatever stops it, what it has found so far is returned."""
    structure = None if isinstance(instance, Allocation) else instance.objective.structure
    if isinstance(instance, Allocation) or not structure or any(structure.linear.values()):
        return _search(instance, best, pool)
    if len(structure.curves) != 1 or not structure.curves[0].curve.monotone:
        return _search(instance, best, pool)
    # A rising curve of one load is best where the load is.
    term, items = structure.curves[0], best.configurations[0]
    linear = type(instance)(instance.resources, Linear().of(term.weights), instance.rows)
    found = _search(
        linear, Candidate(linear.families[0].value(items), [items]), Pool(rows=pool.rows)
    )
    load = int(found.best.value / term.step)
    found.best = Candidate(term.at(load), found.best.configurations)
    if found.bound is not None:
        steps = found.bound / term.step
        reach = math.ceil(steps) if instance.sign > 0 else math.floor(steps)
        found.bound = term.at(max(0, min(term.top, reach)))
    return found


def _search(instance: Instance, best: Candidate, pool: Pool) -> Search:
    search, excluded = Search(best), list[dict[int, bool]]()
    try:
        if not has_milp(instance):
            raise TooLargeError("a cost is known only by its values, and too large for a MILP")
        for _ in range(_MOST_ROUNDS):
            if _round(instance, search, pool, excluded):
                return search
        search.reason = f"the MILP's bound met no solution in {_MOST_ROUNDS} rounds"
    except UnfinishedError as error:
        search.reason = str(error)
    return search


def _round(instance: Instance, search: Search, pool: Pool, excluded: list[dict[int, bool]]) -> bool:
    """Solve one MILP, and say whether the search is over."""
    sign, before = instance.sign, search.best
    clock.progress(f"offline optimum: best so far {show(before.value, 6)}")
    opaque = [i for i, family in enumerate(instance.families) if family.function.structure is None]
    master = Master(instance, before, opaque, pool, integer=True)
    model, decisions = master.model, master.decisions
    for index in opaque:
        for items in instance.families[index].layout:
            master.costs[index].offer(items)
    for pattern in excluded:
        entries = {decisions.binaries[j]: -1 if on else 1 for j, on in pattern.items()}
        model.add_row(">=", 1 - sum(pattern.values()), entries)
    if not decisions.binaries or (sign > 0 and not before.value):
        search.optimal, search.bound = True, before.value
        return True
    whole = not isinstance(decisions, StrategyDecisions) or decisions.whole
    start = {} if excluded else decisions.start(before)
    answer = model.solver.solve_integer(model.integer, start, None if whole else _HEURISTIC_NODES)
    found = None if answer.x is None else decisions.decode(answer.x)
    best = search.best = better(sign, before, found)
    if whole and answer.status is not Status.STOPPED and model.spread > _WIDE:
        # On such rows every setting of HiGHS sometimes loses the optimum, but not the same one.
        with suppress(UnfinishedError):
            second = model.solver.solve_integer(model.integer, {}, strict=True)
            other = None if second.x is None else decisions.decode(second.x)
            if better(sign, best, other) is not best:
                search.best = better(sign, best, other)
                return False
    if not whole:
        search.reason = "there are too many strategies for a MILP, so only some were tried"
        return True
    if answer.status is Status.INFEASIBLE and not excluded:
        raise UnfinishedError("HiGHS found the MILP infeasible in floating point")
    if best.value != before.value and not 1 / _RESCALE < best.value / model.unit < _RESCALE:
        return False  # the scale was wrong, so the bound cannot be trusted
    if answer.bound > -math.inf:
        bound = Fraction(min(answer.bound, 1e300)) * model.objective_unit
        slack = sign * best.value - bound
        # Each curve's height may be short by the solver's feasibility tolerance.
        curves = sum(len(cost.loads) for cost in master.costs)
        noise = _AGREEMENT * (abs(best.value) + 8 * curves * model.unit)
        search.optimal = slack <= noise and (answer.status is not Status.STOPPED or slack <= 0)
        # Step back by the solver's own tolerance.
        bound = sign * (bound - Fraction(1, 10**9) * model.unit)
        if search.optimal or search.bound is None or sign * (bound - search.bound) > 0:
            search.bound = best.value if search.optimal else bound
    if search.optimal or answer.status is Status.STOPPED or answer.x is None:
        search.reason = None if search.optimal else "the time limit was reached"
        return True
    pairs = zip(master.costs, found.configurations, strict=True) if found else ()
    if not sum(load.note(items) for cost, items in pairs for load in cost.loads):
        # Only a tolerance let this solution through so cheaply. Its true worth is now known.
        excluded.append(
            {j: bool(answer.x[column] > 0.5) for j, column in enumerate(decisions.binaries)}
        )
    return False
