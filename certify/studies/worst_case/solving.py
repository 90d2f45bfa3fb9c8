"""``certify.worst_case``: take the proposals, check both sides, and say what they prove."""

import numbers
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

from certify.running.pipeline import read_time_limit
from certify.smoothness.classes import class_of
from certify.studies.ratios import BestRatio
from certify.studies.worst_case import witness
from certify.studies.worst_case.columns import Columns
from certify.studies.worst_case.generation import Generation
from certify.studies.worst_case.result import Size, WorstCase
from instances.basics import clock
from instances.basics.digits import round_significant
from instances.basics.errors import CertifyError, InputError, UnfinishedError, quote
from instances.basics.json_numbers import nearest
from instances.basics.numbers import ONE, ZERO, Number, positive
from instances.costs.cost_spec import parse_cost
from instances.costs.curve import Curve
from instances.problems.allocation import Allocation

_TIGHT = Fraction(1, 10**12)
_MOST_SIZES = 12


def worst_case(
    cost: str | Curve | Iterable[str | Curve],
    requests: int,
    loads: Number | Iterable[Number] = (1,),
    *,
    smaller_sizes: bool = False,
    time_limit: float | None = 60,
) -> WorstCase:
    """Greedy's largest ratio over all allocations with this many requests, with both proofs.

    Each resource costs a non-negative combination of the curves in ``cost``, such as
    ``"power:2"``, and a strategy puts one of ``loads`` on each resource that it uses.
    ``smaller_sizes`` solves up to 11 smaller numbers of requests too, for a plot.
    At the time limit the status is "undecided", and the ratio an interval.
    """
    curves, menu = _read_curves(cost), _read_loads(loads)
    if isinstance(requests, bool) or not isinstance(requests, numbers.Integral) or requests < 1:
        raise InputError(f"expected a whole number from 1 up, got {quote(requests)}", "requests")
    with clock.limit(read_time_limit(time_limit)):
        result = _solve(Columns(curves, menu, int(requests)))
        sizes = [Size(result.requests, result.status, result.ratio)]
        spread = {1 + k * (result.requests - 1) // (_MOST_SIZES - 1) for k in range(_MOST_SIZES)}
        for count in sorted(spread - {result.requests}) if smaller_sizes else ():
            if clock.remaining() <= 0:
                result.notes.append("The time limit left some smaller sizes out.")
                break
            smaller = _solve(Columns(curves, menu, count))
            sizes.insert(-1, Size(count, smaller.status, smaller.ratio))
        with clock.extended(1):
            return replace(result, sizes=sizes, theorem_ratio=_theorem_ratio(curves, menu))


def _read_curves(cost: object) -> list[Curve]:
    given: list[Any] = (
        list(cost) if isinstance(cost, Iterable) and not isinstance(cost, str) else [cost]
    )
    if not given or not all(isinstance(own, str | Curve) for own in given):
        raise InputError(f'expected curves, or texts such as "power:2", got {quote(cost)}', "cost")
    return [parse_cost(own) if isinstance(own, str) else own for own in given]


def _read_loads(loads: object) -> list[Fraction]:
    if isinstance(loads, str):
        loads = loads.split(",")
    read = {positive(own, "loads") for own in (loads if isinstance(loads, Iterable) else [loads])}
    if not read:
        raise InputError("expected at least one load", "loads")
    return sorted(read)


def _solve(columns: Columns) -> WorstCase:
    generation, notes = Generation(columns), []
    if trap := columns.trap():
        generation.resources = {trap: ONE}
    elif any(map(any, columns.values)):
        with clock.limit(0.9 * clock.remaining()):
            generation.run()
    else:
        generation.weights, generation.finished = [ZERO] * columns.requests, True
        notes.append("Every cost is 0 at these loads, and 0 against 0 counts as the ratio 1.")
    with clock.unlimited():  # one recursion and one run, whose size is limited
        weights, upper = _proof(columns, generation.weights)
        resources, (greedy, optimum) = _checked(columns, generation.resources)
        lower = greedy / optimum if optimum else None if greedy else ONE
        instance = _played(columns, resources, greedy)
        if instance is None:
            resources, (greedy, optimum) = _checked(columns, witness.rounded(columns, resources))
            instance = _played(columns, resources, greedy)
            fate = "is rounded, and a little less bad" if instance else "is left out"
            notes.append(f"The instance {fate}: its exact numbers pass the limits of a file.")
    unknown = BestRatio.between(lower and max(lower, ONE), upper)
    result = WorstCase(
        1, "undecided", columns.requests, columns.menu[1:], unknown, weights, instance,
        greedy if instance else None, optimum if instance else None, None, [], notes,
    )  # fmt: skip
    if lower is None:
        return replace(result, status="unbounded")
    assert upper is None or lower <= upper
    if lower == upper and not columns.error:
        return replace(result, status="exact", ratio=BestRatio.exactly(lower))
    if columns.error and upper is not None and upper - lower <= _TIGHT * lower:
        notes.append("A curve is irrational, so the ratio is enclosed and has no exact fraction.")
        return replace(result, status="enclosed", ratio=replace(unknown, value=nearest(lower)))
    why = "The rounding of irrational costs" if generation.finished else "The time limit"
    notes.append(f"{why} left a gap between the two proofs.")
    return result


def _proof(
    columns: Columns, weights: Sequence[Fraction] | None
) -> tuple[list[Fraction] | None, Fraction | None]:
    """Checked weights, and their ratio. Slightly larger ones make up for any rounding."""
    if weights is not None:
        for digits in [*[None] * (not columns.error), 20, 7]:
            tried = list(weights)
            if digits:
                larger = 1 + Fraction(1, 10**digits)
                tried = [round_significant(own * larger, digits + 5, up=True) for own in weights]
            if (ratio := columns.ratio_proved(tried)) is not None:
                return tried, ratio
    return None, None


def _checked(
    columns: Columns, proposed: witness.Resources
) -> tuple[witness.Resources, tuple[Fraction, Fraction]]:
    """The resources, mended if need be, with what greedy and the optimum pay on them."""
    plain = {columns.plain(): ONE}
    as_they_are = [] if columns.error else [witness.tidied(proposed or plain)]
    for resources in (*as_they_are, witness.rounded(columns, proposed or plain), plain):
        if costs := witness.costs_of(columns, resources):
            return resources, costs
    raise AssertionError("greedy cannot stray where it has one strategy")


def _played(columns: Columns, resources: witness.Resources, greedy: Fraction) -> Allocation | None:
    """The instance, once greedy has paid as promised on it. None if no file could hold it."""
    try:
        instance = witness.allocation_of(columns, resources)
    except InputError:
        return None
    if not greedy <= witness.greedy_pays(instance) <= greedy * (1 + 2 * columns.error):
        raise AssertionError("greedy does not follow the instance that was built for it")
    return instance


def _theorem_ratio(curves: Sequence[Curve], loads: Sequence[Fraction]) -> float | None:
    """The least λ/(1 − μ) of a curve's best pair that the other curves satisfy too."""
    unit = loads == [ONE] or (len(loads) == 1 and all(own.degree for own in curves))
    ratios = []
    with suppress(CertifyError):
        classes = [class_of(curve, unit)[1] for curve in curves]
        for own in classes:
            if (pair := own.best()) and pair[1] < 1:
                with suppress(UnfinishedError):
                    if all(other is own or not other.violation(*pair) for other in classes):
                        ratios.append(pair[0] / (1 - pair[1]))
    return nearest(min(ratios, default=None))
