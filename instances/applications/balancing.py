"""Load balancing and vector scheduling on unrelated machines."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

from instances.applications.reading import (
    SQUARE,
    arrivals,
    compact,
    curve,
    in_order,
    positions,
    require_room,
)
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict
from instances.basics.numbers import ZERO, Number, non_negative, to_json
from instances.costs.curve import Curve
from instances.costs.powers import Powers, power
from instances.problems.allocation import Allocation, Request
from instances.problems.application import Application, Cell, Description

Loads: TypeAlias = Mapping[str, Number | Iterable[Number]]


def load_balancing(
    machines: Iterable[str], jobs: Mapping[str, Loads] | Iterable[Loads], cost: Curve = SQUARE
) -> Allocation:
    """Put each arriving job on one machine, at the least Σ cost(load) over machines and dimensions.

    A job is its load on each machine that can run it: a number, or a vector with one entry for
    each dimension. With the cost ``Power(q)`` the total is the q-th power of the loads' q-norm.
    """
    position = positions(machines, "machines")
    read: dict[str, Mapping[str, tuple[Fraction, ...]]] = {}
    dimensions = 0
    for name, loads in arrivals(jobs, "j", "jobs").items():
        with located(f"jobs[{quote(name)}]"):
            vectors = {}
            for machine, load in in_order(loads, position, "machine").items():
                place = f"loads[{quote(machine)}]"
                vectors[machine] = vector = _vector(load, place)
                dimensions = dimensions or len(vector)
                if len(vector) != dimensions:
                    cause = f"has {len(vector)} dimensions where the first load has {dimensions}"
                    raise InputError(cause, place)
            if not vectors:
                raise InputError("no machine can run this job")
        read[name] = FrozenDict(vectors)
    require_room(len(position) * dimensions, "the machines and dimensions")
    model = LoadBalancing(tuple(position), FrozenDict(read), curve(cost, "cost"), dimensions or 1)
    return model.instance()


def _vector(load: Number | Iterable[Number], place: str) -> tuple[Fraction, ...]:
    if isinstance(load, str) or not isinstance(load, Iterable):
        return (non_negative(load, place),)
    if isinstance(load, Mapping | set | frozenset) or not (entries := list(load)):
        raise InputError(f"expected a number or a list of numbers, got {quote(load)}", place)
    return tuple(non_negative(entry, f"{place}[{k}]") for k, entry in enumerate(entries))


@dataclass(frozen=True)
class LoadBalancing(Application):
    """Each dimension of each machine is a resource."""

    kind: ClassVar[str] = "load_balancing"

    machines: tuple[str, ...]
    jobs: Mapping[str, Mapping[str, tuple[Fraction, ...]]]
    cost: Curve
    dimensions: int

    @cached_property
    def _resources(self) -> dict[str, list[str]]:
        if self.dimensions == 1:
            return {machine: [machine] for machine in self.machines}
        return {m: [f"{m}[{k}]" for k in range(self.dimensions)] for m in self.machines}

    def instance(self) -> Allocation:
        resources = {name: self.cost for names in self._resources.values() for name in names}
        requests = (
            Request((dict(zip(self._resources[m], job[m], strict=True)) for m in job), name)
            for name, job in self.jobs.items()
        )
        return Allocation(resources, requests, self)

    @property
    def norm(self) -> Fraction | None:
        exponents = {k for c, k in self.cost.terms if c} if isinstance(self.cost, Powers) else set()
        return min(exponents) if len(exponents) == 1 and self.cost.convex else None

    def to_json(self) -> dict[str, Any]:
        def written(vector: tuple[Fraction, ...]) -> object:
            return to_json(vector[0]) if self.dimensions == 1 else list(map(to_json, vector))

        jobs = [
            {"name": name, "loads": {machine: written(load) for machine, load in job.items()}}
            for name, job in self.jobs.items()
        ]
        cost, machines = self.cost.to_json(), list(self.machines)
        return compact("allocation", self.kind, cost=cost, machines=machines, jobs=jobs)

    def describe(self, decisions: Any) -> Description:
        owner = {name: m for m, names in self._resources.items() for name in names}
        total = dict.fromkeys(owner, ZERO)
        placed: dict[str, list[str]] = {machine: [] for machine in self.machines}
        for job, loads in zip(self.jobs, decisions, strict=True):
            placed[owner[next(iter(loads))]].append(job)
            for resource, load in loads.items():
                total[resource] += load
        columns = [f"load_{k}" for k in range(self.dimensions)] if self.dimensions > 1 else ["load"]
        records: list[dict[str, Cell]] = []
        for machine, names in self._resources.items():
            shown = {column: float(total[e]) for column, e in zip(columns, names, strict=True)}
            records.append({"machine": machine, **shown, "jobs": placed[machine]})
        facts: dict[str, Cell] = {"makespan": float(max(total.values(), default=ZERO))}
        if q := self.norm:
            facts["norm"] = float(power(sum((power(y, q) for y in total.values()), ZERO), 1 / q))
        return Description(facts, records)
