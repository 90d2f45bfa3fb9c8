"""Facility location with opening charges, connection costs and any serving cost."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, ClassVar, TypeAlias

from instances.applications.reading import (
    amounts_json,
    arrivals,
    compact,
    in_order,
    positions,
    unused,
)
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict, amounts, assign
from instances.basics.numbers import ONE, ZERO, Number, to_json
from instances.costs.curve import Curve
from instances.costs.fixed_charge import FixedCharge
from instances.costs.function import SetFunction, SetFunctionLike
from instances.costs.linear import Linear
from instances.costs.sum import Sum
from instances.problems.allocation import Allocation, Request
from instances.problems.application import Application, Cell, Description
from instances.problems.strategies import Listed
from instances.problems.validation import admit

Serving: TypeAlias = Curve | SetFunctionLike


def facility_location(
    opening: Mapping[str, Number],
    clients: Mapping[str, Mapping[str, Number]] | Iterable[Mapping[str, Number]],
    serving: Serving | Mapping[str, Serving] | None = None,
) -> Allocation:
    """Connect each arriving client to one facility, at the least total cost.

    ``opening`` gives the charge that each facility pays once it has a client. A client is the
    cost of connecting it to each facility that it may use. ``serving`` is a further cost, for all
    facilities or for each: a curve of the number of clients, or a set function of their names.

    With opening charges greedy has no constant ratio: its λ grows with the number of clients.
    The algorithm "facility-location" is made for them.
    """
    charges = amounts(opening, "opening")
    position = positions(charges, "opening")
    read = {}
    for name, costs in arrivals(clients, "c", "clients").items():
        with located(f"clients[{quote(name)}]"):
            read[name] = amounts(in_order(costs, position, "facility"), "connections")
            if not costs:
                raise InputError("no facility can serve this client")
    if not isinstance(serving, Mapping):
        serving = {} if serving is None else dict.fromkeys(charges, serving)
    with located("serving"):
        serving = in_order(serving, position, "facility")
    further = {}
    for facility, cost in serving.items():
        users = [name for name in read if facility in read[name]]
        with located(f"serving[{quote(facility)}]"):
            kept = cost if isinstance(cost, Curve) else admit(cost, users, read, "client")
        further[facility] = kept
    return FacilityLocation(charges, FrozenDict(further), FrozenDict(read)).instance()


def _strategies(costs: Mapping[str, Fraction], connection: str) -> Listed:
    """A client's costs have been read, and there may be millions, so none is read again."""
    read = tuple([FrozenDict({name: ONE, connection: cost}) for name, cost in costs.items()])
    assign(listed := object.__new__(Listed), strategies=read)
    return listed


@dataclass(frozen=True)
class FacilityLocation(Application):
    """A client puts a load of 1 on its facility, and its connection cost on a linear resource."""

    kind: ClassVar[str] = "facility_location"

    opening: Mapping[str, Fraction]
    serving: Mapping[str, Curve | SetFunction]
    clients: Mapping[str, Mapping[str, Fraction]]

    @property
    def opening_charges(self) -> Mapping[str, Fraction]:
        return self.opening

    def instance(self) -> Allocation:
        connection = unused("connection", self.opening)
        resources = {facility: self._cost(facility) for facility in self.opening}
        requests = (
            Request(_strategies(costs, connection), name) for name, costs in self.clients.items()
        )
        return Allocation(resources | {connection: Linear()}, requests, self)

    def _cost(self, facility: str) -> Curve | SetFunction:
        charge, serving = self.opening[facility], self.serving.get(facility, Linear(0))
        if isinstance(serving, Curve):
            return FixedCharge(charge, serving)
        users = {name: ONE for name, costs in self.clients.items() if facility in costs}
        return Sum([FixedCharge(charge).of(users), serving]) if charge else serving

    def _serving_cost(self, facility: str, clients: Sequence[str]) -> Fraction:
        serving = self.serving.get(facility, Linear(0))
        if isinstance(serving, Curve):
            return serving.value(Fraction(len(clients)))
        return serving.checked(frozenset(clients))

    def to_json(self) -> dict[str, Any]:
        facilities = [
            {"name": name, "opening": to_json(charge)}
            | ({"serving": self.serving[name].to_json()} if name in self.serving else {})
            for name, charge in self.opening.items()
        ]
        clients = [
            {"name": name, "connections": amounts_json(costs)}
            for name, costs in self.clients.items()
        ]
        return compact("allocation", self.kind, facilities=facilities, clients=clients)

    def describe(self, decisions: Any) -> Description:
        served: dict[str, list[str]] = {facility: [] for facility in self.opening}
        for name, loads in zip(self.clients, decisions, strict=True):
            served[next(resource for resource in loads if resource in served)].append(name)
        totals = dict.fromkeys(("opening", "connection", "serving"), ZERO)
        records: list[dict[str, Cell]] = []
        for facility, clients in served.items():
            if clients:
                costs = {
                    "opening": self.opening[facility],
                    "connection": sum((self.clients[c][facility] for c in clients), ZERO),
                    "serving": self._serving_cost(facility, clients),
                }
                totals = {part: totals[part] + costs[part] for part in totals}
                shown = {part: float(cost) for part, cost in costs.items()}
                records.append({"facility": facility, **shown, "clients": clients})
        facts = {f"{part}_cost": float(total) for part, total in totals.items()}
        return Description({"open_facilities": [f for f in served if served[f]], **facts}, records)
