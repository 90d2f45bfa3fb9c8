"""An instance as an integer program that has every one of its solutions, at its true value.

Certificates name variables and rows by number, so the order in which they are added here is part
of their format. The decisions come first, and then each cost in turn.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from instances.basics import clock
from instances.basics.errors import TooLargeError
from instances.costs.configuration_set import ConfigurationSet
from instances.costs.stored import all_values
from instances.costs.weighted import Weighted
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from instances.problems.integer_program import Exact, IntegerProgram
from instances.problems.online_lp import OnlineLP
from instances.problems.row_problems import RowProblem

Item: TypeAlias = tuple[int, int]
"""The number of a family, and of one of its items."""
_Users: TypeAlias = Sequence[Sequence[int]]
"""For each item of a family, the decisions that use it. At most one of a group's is taken."""

_MOST_CONFIGURATIONS = 2**15
_MOST_USES = 30_000


class Formulated(NamedTuple):
    program: IntegerProgram
    decisions: Sequence[Sequence[Item]]
    """The items used by each of the first variables, which are 0 or 1."""


def has_program(instance: Instance) -> bool:
    """Whether the costs that are known only by their values are small enough to write out."""
    opaque = (family for family in instance.configuration_sets if family.function.structure is None)
    return sum(family.layout.count for family in opaque) <= _MOST_CONFIGURATIONS


def formulate(instance: Instance) -> Formulated:
    if not has_program(instance):
        raise TooLargeError("a cost is known only by its values, and too large for a MILP")
    clock.tick()
    program = IntegerProgram(instance.sign, error=instance.error)
    decisions = list(clock.ticking(_DECISIONS[instance.problem](instance, program)))
    users: list[list[list[int]]] = [
        [[] for _ in own.layout.keys] for own in instance.configuration_sets
    ]
    for variable, items in enumerate(decisions):
        for family, item in items:
            users[family][item].append(variable)
    program.outer = only_rising_curve(instance.configuration_sets)
    for own, using in zip(instance.configuration_sets, users, strict=True):
        clock.tick()
        _add_cost(program, own, using)
    return Formulated(program, decisions)


def _served(instance: Allocation, program: IntegerProgram) -> Iterator[Sequence[Item]]:
    implicit = (r.strategies for r in instance.requests if r.strategies.listing is None)
    if sum(len(strategies.uses) for strategies in implicit) > _MOST_USES:
        raise TooLargeError("there are too many strategies for a MILP")
    for request, slots in zip(instance.requests, instance.slots, strict=True):
        clock.tick()
        if (own := request.strategies.formulation) is None:
            raise TooLargeError("the strategies have no integer program")
        variables = [program.add_variable(0) for _ in own.variables]
        for least, entries, most in own.rows:
            program.add_row(least, {variables[j]: a for j, a in entries.items()}, most)
        yield from ([slots[use] for use in uses] for uses in own.variables)


def _selected(instance: RowProblem, program: IntegerProgram) -> Iterator[Sequence[Item]]:
    yield from ([(0, program.add_variable(0))] for _ in instance.resources)
    for row in instance.rows:
        clock.tick()
        entries = {instance.position[name]: a for name, a in row.coefficients.items()}
        if instance.sign > 0:  # more than all that the row needs is of no use
            program.add_row(row.rhs, {j: min(a, row.rhs) for j, a in entries.items()}, None)
        else:
            program.add_row(None, entries, row.rhs)


def _as_written(instance: OnlineLP, program: IntegerProgram) -> Iterator[Sequence[Item]]:
    program.constant, sign = instance.sign * instance.constant, instance.sign
    position = {
        name: program.add_variable(sign * own.cost, own.lower, own.upper, own.integer)
        for name, own in instance.all_variables.items()
    }
    for name, row in clock.ticking(instance.all_rows.items()):
        entries = {position[key]: a for key, a in instance.entries[name].items()}
        least, most = (None if row.relation == other else row.rhs for other in ("<=", ">="))
        program.add_row(least, entries, most)
    yield from ()


_DECISIONS: Mapping[str, Callable[[Any, IntegerProgram], Iterator[Sequence[Item]]]] = {
    "allocation": _served,
    "covering": _selected,
    "packing": _selected,
    "online_lp": _as_written,
}
"""Each adds its problem's variables and rows, and gives the items that each variable uses."""


def only_rising_curve(families: Sequence[ConfigurationSet]) -> Weighted | None:
    """The whole cost, if it is one rising curve of one load: it is then best where the load is."""
    structure = families[0].function.structure if len(families) == 1 else None
    if structure is None or any(structure.linear.values()) or len(structure.curves) != 1:
        return None
    return structure.curves[0] if structure.curves[0].curve.monotone else None


def _add_cost(program: IntegerProgram, family: ConfigurationSet, users: _Users) -> None:
    structure, sign = family.function.structure, family.sign
    if structure is None:
        _add_configurations(program, family, users)
        return
    places: dict[object, list[tuple[int, int]]] = defaultdict(list)
    for number, group in enumerate(family.layout.groups):
        for item in group:
            places[family.layout.keys[item]] += [(number, variable) for variable in users[item]]

    def charge(prices: Mapping[object, Exact], factor: Exact) -> None:
        for key, price in prices.items() if factor else ():
            for _, variable in places.get(key, ()):
                program.costs[variable] += sign * factor * price

    if program.outer is not None:
        charge(program.outer.units, 1)
        return
    charge(structure.linear, 1)
    for term in structure.curves:
        clock.tick()
        groups: dict[int, dict[int, int]] = defaultdict(dict)
        for key, units in term.units.items():
            for number, variable in places.get(key, ()):
                groups[number][variable] = units
        loads = [dict(sorted(own.items())) for _, own in sorted(groups.items())]
        if affine := term.curve.affine:
            charge(term.weights, affine[1])
            _add_charge(program, affine[0], loads)
        elif loads:
            load = program.add_variable(0, 0, sum(max(own.values()) for own in loads))
            program.curves[load] = term
            program.add_row(0, {j: a for own in loads for j, a in own.items()} | {load: -1}, 0)


def _add_charge(program: IntegerProgram, charge: Exact, loads: Sequence[Mapping[int, int]]) -> None:
    """A variable that is 1 when any item is used: a cost must open for each, a value may."""
    if not charge or not loads:
        return
    opened = program.add_variable(program.sign * charge)
    if program.sign > 0:
        for own in loads:
            program.add_row(None, dict.fromkeys(own, 1) | {opened: -1}, 0)
    else:
        program.add_row(0, {j: 1 for own in loads for j in own} | {opened: -1}, None)


def _add_configurations(program: IntegerProgram, family: ConfigurationSet, users: _Users) -> None:
    """A variable for each configuration, of which one is taken: the one that the decisions use."""
    links: list[dict[int, Exact]] = [dict.fromkeys(own, -1) for own in users]
    one: dict[int, Exact] = {}
    values = all_values(family.tabulation, family.layout).fractions()
    for items, value in zip(family.layout, values, strict=True):
        variable = program.add_variable(family.sign * value)
        one[variable] = 1
        for item in items:
            links[item][variable] = 1
    for link in links:
        program.add_row(0, link, 0)
    program.add_row(1, one, 1)
