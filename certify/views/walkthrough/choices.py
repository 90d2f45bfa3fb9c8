"""What an algorithm could have done at one arrival, what it did, and why."""

import heapq
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from certify.algorithms.protocol import RequestArrival, ResourceArrival
from certify.views.walkthrough.symbols import Term, counted, loads_text, number, sum_text
from instances.basics.errors import shorten
from instances.basics.numbers import ZERO
from instances.problems.any_problem import Fractional
from instances.problems.row_problems import Covering, Packing, Row
from instances.problems.strategies import Choice
from lp_models.solving.linear_program import Label

_MOST_OPTIONS = 6


@dataclass(frozen=True)
class Decision:
    """A table of options, in which the rows ``taken`` were chosen or raised."""

    question: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str]]
    taken: Sequence[bool]
    answer: str


def marginal_costs(request: RequestArrival) -> list[Fraction]:
    """What each use would add. It must be asked before the request is served."""
    return [request.marginal(*use) for use in request.uses]


def serve(request: RequestArrival, prices: Sequence[Fraction], choice: Choice | None) -> Decision:
    strategies = request.strategies

    def cost(own: Choice) -> Fraction:
        return sum((prices[use] for use in own), ZERO)

    def text(own: Choice) -> str:
        return loads_text(strategies.loads(own).items())

    least, listing = strategies.cheapest(prices), strategies.listing
    if listing is None:
        shown, question = [least], "It has too many strategies to list; this is the cheapest."
    else:
        shown, question = list(listing), f"It has {counted(len(listing), 'strategy', 'strategies')}"
        if len(listing) > _MOST_OPTIONS:
            shown = heapq.nsmallest(_MOST_OPTIONS, listing, key=cost)
            question += f"; these are the {_MOST_OPTIONS} cheapest"
        question += "."
    if choice is None:
        answer = "The algorithm gives it no strategy of its own."
    elif cost(choice) > cost(least):
        answer = f"It gets {text(choice)}, which adds {number(cost(choice))}: not the least."
    else:
        tied = sum(cost(own) == cost(least) for own in shown) > 1
        tie = " (the first of a tie)" if choice == least else " (one of a tie)"
        answer = f"It gets {text(choice)}, which adds the least{tie * tied}: {number(cost(least))}."
    shown += [choice] if choice is not None and choice not in shown else []
    rows = [(text(own), number(cost(own))) for own in shown]
    taken = [shown.index(own) == place and own == choice for place, own in enumerate(shown)]
    return Decision(question, ("strategy", "adds"), rows, taken, answer)


def cover(
    instance: Covering, row: Row, before: Fractional, after: Fractional, built_in: bool
) -> Decision:
    names = list(row.normalised)
    shown = heapq.nlargest(_MOST_OPTIONS, names, key=lambda e: after[e] - before[e])
    shown.sort(key=instance.position.__getitem__)
    x = {name: float(value) for name, value in before.items() if value}
    slopes = instance.objective.gradient(x, shown)(np.array([x.get(e, 0.0) for e in shown]))
    terms = [Term(Label("x", (name,)), coefficient=b) for name, b in row.normalised.items()]
    question = f"It asks {sum_text(terms)} ≥ 1, and stands at {number(row.load(before))}."
    if len(names) > len(shown):
        question += f" These are the {len(shown)} that rise most."
    if before == after:
        answer = "Nothing rises" + (": the row is covered already." if built_in else ".")
    elif built_in:
        answer = (
            "Each x rises at the rate (b·x + 1/d)/(λβ), so the cheap ones rise faster, "
            f"until the row stands at {number(row.load(after))}."
        )
    else:
        answer = f"The algorithm brings the row to {number(row.load(after))}."
    rows = [
        (shorten(e), *map(number, (row.normalised[e], slope, before[e], after[e])))
        for e, slope in zip(shown, slopes.tolist(), strict=True)
    ]
    columns = ("resource", "entry", "gradient", "x before", "x after")
    return Decision(question, columns, rows, [after[e] != before[e] for e in shown], answer)


def pack(
    instance: Packing,
    resource: ResourceArrival,
    before: Fractional,
    after: Fractional,
    built_in: str | None,
) -> Decision:
    x = {name: float(value) for name, value in before.items() if value}
    gradient, column, share = resource.gradient(x), resource.column, after[resource.name]
    shown = heapq.nlargest(_MOST_OPTIONS, column, key=column.__getitem__)
    question = (
        f"All of it would add {number(gradient)} to the value (the gradient), "
        f"and it is in {counted(len(column), 'row')}"
        + (f"; these have the {len(shown)} largest entries." if len(shown) < len(column) else ".")
    )
    rows = [
        (shorten(name), number(column[name]), *(_load(instance, name, x) for x in (before, after)))
        for name in shown
    ]
    full = ", or a row is full" if built_in == "packing-guarded" else ""
    if not built_in:
        answer = f"The algorithm takes x = {number(share)}."
    elif share:
        answer = (
            f"x rises to {number(share)}, and its rows' α with it, "
            f"until its price Σ b·α, box included, reaches the gradient over λ{full}."
        )
    else:
        answer = f"x stays at 0: its price Σ b·α is at least the gradient over λ already{full}."
    columns = ("row", "entry", "load before", "load after")
    return Decision(question, columns, rows, [False] * len(rows), answer)


def _load(instance: Packing, row: str, x: Mapping[str, Fraction]) -> str:
    return number(instance.row_named[row].load(x))
