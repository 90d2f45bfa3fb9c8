"""The problems that a table may hold. Each line is one arrival, with its name first."""

import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from functools import partial

from instances.applications.balancing import load_balancing
from instances.applications.facilities import facility_location
from instances.applications.reading import SQUARE, unused
from instances.basics.errors import InputError, hint, quote
from instances.basics.notes import listed, notify
from instances.basics.numbers import ONE, ZERO
from instances.costs.curve import Curve
from instances.costs.linear import Linear
from instances.formats.knapsacks import packing_of
from instances.formats.source import Options, Source
from instances.formats.table import Table
from instances.problems.any_problem import Instance
from instances.problems.lp_builder import LPBuilder
from instances.problems.row_problems import Covering, Row

_MARKS = dict.fromkeys(["1", "x", "×", "✓", "✔", "y", "yes", "true"], True) | dict.fromkeys(
    ["0", "-", "n", "no", "false"], False
)
_VALUE = re.compile(r"(?i)(?:value|profit|benefit|utility|revenue)s?\b").match


def read(source: Source, options: Options) -> Instance:
    if options.as_ is None:
        raise InputError(f"this is a table: say what it holds, with --as {' or '.join(LAYOUTS)}")
    layout = options.as_.lower().replace("_", "-")
    if layout not in LAYOUTS:
        raise InputError(f"unknown problem {quote(options.as_)}; {hint(layout, LAYOUTS)}", "--as")
    return LAYOUTS[layout](Table(source, options.sheet), options.cost)


def _load_balancing(table: Table, cost: Curve | None) -> Instance:
    """Machines across, jobs down, and the load of a job on each machine that can run it."""
    table.doubt_columns("a machine")
    jobs = _choices(table, "no machine can run this job")
    return load_balancing(table.headings, jobs, cost or SQUARE)


def _facility_location(table: Table, cost: Curve | None) -> Instance:
    """Facilities across, a line of opening charges, and each client's costs of connecting."""
    line = table.take(r"(?:open(?:ing)?|fixed)(?:[ _-]?(?:cost|charge)s?)?|costs?|charges?")
    if line is None:
        raise InputError('add a line named "opening", with the charge for opening each facility')
    table.doubt_columns("a facility")
    opening = table.amounts(line, all_of_them=True)
    return facility_location(opening, _choices(table, "no facility can serve this client"), cost)


def _set_cover(table: Table, cost: Curve | None) -> Instance:
    """Sets across, perhaps a line of costs, and for each element a mark under its sets."""
    line = table.take(r"(?:set[ _-]?)?(?:cost|price|weight)s?")
    table.doubt_columns("a set")
    if line:
        costs = table.amounts(line, all_of_them=True)
    else:
        costs = dict.fromkeys(table.headings, ONE)
        notify('no line is named "cost", so every set costs 1')
    rows, mark = [], partial(_mark, table)
    for name, line in table.arrivals():
        if not (sets := {s: ONE for s, marked in table.entries(line, mark).items() if marked}):
            raise table.error("no set holds this element", line)
        rows.append(Row(sets, ONE, name))
    return Covering(table.headings, (cost or Linear()).of(costs), rows)


def _knapsack(table: Table, cost: Curve | None) -> Instance:
    """A value and weights across, items down, and a line with a capacity under each weight."""
    if not (line := table.take(r"capacity|capacities|limits?|budget")):
        raise InputError('add a line named "capacity", with the limit under each column of weights')
    capacities = table.amounts(line)
    unlimited = [heading for heading in table.headings if heading not in capacities]
    if len(unlimited) != 1 or not capacities:
        cause = "it needs a limit under each column of weights, and none under the one of values"
        raise table.error(cause, line, unlimited[1] if unlimited[1:] else None)
    if not _VALUE(unlimited[0]) and (heading := next(filter(_VALUE, capacities), None)):
        cause = f"a limit here leaves {quote(unlimited[0])} as the value: move it under the weights"
        raise table.error(f"{cause}, or give this column another heading", line, heading)
    items = {name: table.amounts(line, all_of_them=True) for name, line in table.arrivals()}
    values = {name: item[unlimited[0]] for name, item in items.items()}
    rows = [
        Row({name: item[heading] for name, item in items.items() if item[heading]}, limit, heading)
        for heading, limit in capacities.items()
    ]
    return packing_of(list(items), (cost or Linear()).of(values), rows)


def _matching(table: Table, cost: Curve | None) -> Instance:
    """Offline vertices across, arriving ones down, and a mark or a weight for each edge."""
    if cost is not None:
        raise InputError("does not apply to a matching, whose value is linear", "--cost")
    table.doubt_columns("an offline vertex")
    lp, edges = LPBuilder("max"), set[str]()
    offline = {u: lp.row(u, lp.sum() <= 1) for u in table.headings}
    arrivals = list(table.arrivals())
    names = {*offline, *(v for v, _ in arrivals)}
    if alone := [v for v, line in arrivals if sum(map(bool, line.cells)) == 1]:
        notify(f"these lines hold only a name, and are vertices with no edge: {listed(alone)}")
    for v, line in arrivals:
        lp.arrive(v)
        own = []
        for u, weight in table.entries(line, partial(_weight, table)).items():
            if weight:
                edges.add(edge := unused(f"{v}-{u}", edges))
                own.append(lp.variable(edge, weight, column={u: 1}))
        names.add(row := unused(f"{v} (arriving)", names) if v in offline else v)
        lp.row(row, lp.sum(own) <= 1)
    return lp.build()


def _weight(table: Table, cell: str) -> Fraction:
    if cell.lower() in _MARKS:
        return ONE if _MARKS[cell.lower()] else ZERO
    return table.numbers.amount(cell)


def _choices(table: Table, if_none: str) -> dict[str, dict[str, Fraction]]:
    found = {}
    for name, line in table.arrivals():
        found[name] = table.amounts(line)
        if not found[name]:
            raise table.error(f"its other cells are all empty, so {if_none}", line)
    return found


def _mark(table: Table, cell: str) -> bool:
    if cell.lower() in _MARKS:
        return _MARKS[cell.lower()]
    with suppress(InputError):
        if (value := table.numbers.amount(cell)) in (0, 1):
            return bool(value)
    cause = "expected 1 or x if the set holds the element, and else 0 or nothing"
    raise InputError(f'{cause}, got {quote(str(cell))}; costs go in a line named "cost"')


LAYOUTS: dict[str, Callable[[Table, Curve | None], Instance]] = {
    "load-balancing": _load_balancing,
    "facility-location": _facility_location,
    "set-cover": _set_cover,
    "knapsack": _knapsack,
    "matching": _matching,
}
"""What ``--as`` takes."""
