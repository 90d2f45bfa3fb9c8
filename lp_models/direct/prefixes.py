"""Refuse an order of arrival under which the revealed LP is ever infeasible or unbounded.

Few prefixes need solving. A prefix is feasible if the next one is, unless the next arrival adds
variables to old rows. It is bounded if the next one is, unless that adds rows on old variables.
So the arrivals fall into stretches, and only the last prefix of each is solved.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError
from instances.problems.lp_parts import LPArrival
from instances.problems.online_lp import OnlineLP
from lp_models.direct.integer import NO_WHOLE_SOLUTION, any_solution
from lp_models.direct.relaxation import bad_input, place_of, relaxation_of
from lp_models.solving.simplex import Infeasible, Unbounded


def require_feasible_prefixes(lp: OnlineLP, first: int) -> None:
    """The prefixes before arrival ``first`` are known to be feasible."""

    def fault(prefix: OnlineLP) -> Infeasible | None:
        relaxed = relaxation_of(prefix)
        found = replace(relaxed, costs=[0] * len(relaxed.costs)).solve()
        return found if isinstance(found, Infeasible) else None

    stretches = list(_stretches(lp, first, _extends_old_rows))
    _require_none(lp, stretches[:1], fault)  # this one decides whether the run is to blame
    with suppress(UnfinishedError), clock.limit(clock.remaining() / 4):
        _require_none(lp, stretches[1:][:50] + stretches[51:][-1:], fault)
        prefix = lp.prefix(first)
        if any(own.integer for own in prefix.all_variables.values()) and not any_solution(prefix):
            raise InputError(NO_WHOLE_SOLUTION, *place_of(prefix, lp))


def require_bounded_prefixes(lp: OnlineLP, whole_is_bounded: bool) -> None:
    def fault(prefix: OnlineLP) -> Unbounded | None:
        found = relaxation_of(prefix).solve()
        return found if isinstance(found, Unbounded) else None

    if first := _first_to_run_away(lp):
        stretches = list(_stretches(lp, first, _restricts_old_variables))
        _require_none(lp, stretches[: -1 if whole_is_bounded else None], fault)


def _first_to_run_away(lp: OnlineLP) -> int | None:
    """The first arrival with a variable that is worth moving towards a bound that it lacks."""
    for number, arrival in enumerate(lp.arrivals, 1):
        for own in (*arrival.variables, *(lp.variables if number == 1 else ())):
            if own.cost and (own.lower if lp.sign * own.cost > 0 else own.upper) is None:
                return number
    return None


def _extends_old_rows(arrival: LPArrival) -> bool:
    rows = {row.name for row in arrival.rows}
    return any(own.column.keys() - rows for own in arrival.variables)


def _restricts_old_variables(arrival: LPArrival) -> bool:
    variables = {own.name for own in arrival.variables}
    return any(row.coefficients.keys() - variables for row in arrival.rows)


def _stretches(lp: OnlineLP, first: int, mends: Callable[[LPArrival], bool]) -> Iterator[range]:
    """Ranges of prefixes within which a fault, once there, stays."""
    for number in range(first + 1, len(lp.arrivals) + 1):
        if mends(lp.arrivals[number - 1]):
            yield range(first, number)
            first = number
    yield range(first, len(lp.arrivals) + 1)


def _require_none(
    lp: OnlineLP, stretches: list[range], fault: Callable[[OnlineLP], Infeasible | Unbounded | None]
) -> None:
    for stretch in stretches:
        if fault(lp.prefix(stretch[-1])):
            at = bisect_left(stretch, True, key=lambda number: bool(fault(lp.prefix(number))))
            found = fault(prefix := lp.prefix(stretch[at]))
            assert found is not None
            raise bad_input(prefix, found, lp)
