"""Energy-efficient scheduling on unrelated machines, with or without penalties for refusal."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, ClassVar, TypeAlias

from instances.applications.profiles import PENALTY, Profiles, slot_name
from instances.applications.reading import (
    amounts_json,
    compact,
    curve,
    entries,
    in_order,
    positions,
    require_room,
    whole,
)
from instances.basics.errors import InputError, located, quote
from instances.basics.frozen import FrozenDict, amounts, assign
from instances.basics.numbers import ZERO, Number, non_negative, positive, show, to_json
from instances.costs.curve import Curve
from instances.costs.linear import Linear
from instances.problems.allocation import Allocation, Request
from instances.problems.application import Application, Cell, Description
from instances.problems.validation import fill_names

MAX_UNITS = 2000
"""The units of work in one job. Finding its best profile takes slots × units² steps."""
MAX_SLOTS = 100_000
"""The pairs (machine, slot) that the jobs can use; each is a resource."""


@dataclass(frozen=True, init=False)
class Job:
    """``volume`` of work, to be done in the slots from ``release`` up to, not at, ``deadline``.

    The volume is one number, or one for each machine that can run the job. Under
    ``prize_collecting`` a job that has a ``penalty`` may be refused at that price.
    """

    release: int
    deadline: int
    volume: Fraction | Mapping[str, Fraction]
    penalty: Fraction | None
    name: str

    def __init__(
        self,
        release: int,
        deadline: int,
        volume: Number | Mapping[str, Number],
        penalty: Number | None = None,
        name: str | None = None,
    ) -> None:
        start, end = whole(release, "release"), whole(deadline, "deadline")
        if end <= start:
            raise InputError(f"must come after the release, {start}, got {end}", "deadline")
        several = isinstance(volume, Mapping)
        work = amounts(volume, "volume") if several else positive(volume, "volume")  # type: ignore[arg-type]
        price = None if penalty is None else non_negative(penalty, "penalty")
        assign(self, release=start, deadline=end, volume=work, penalty=price, name=name)


Jobs: TypeAlias = Iterable[Job | Sequence[Any]]


def energy_scheduling(machines: Mapping[str, Curve], jobs: Jobs, unit: Number = 1) -> Allocation:
    """Give each arriving job one machine and a speed in each slot, at the least total energy.

    In each slot a machine spends its power curve, convex or not, of the work that it does there.
    Work is done in whole multiples of ``unit``. A job may be given as the tuple
    (release, deadline, volume).
    """
    return _schedule(EnergyScheduling, machines, jobs, unit)


def prize_collecting(machines: Mapping[str, Curve], jobs: Jobs, unit: Number = 1) -> Allocation:
    """As ``energy_scheduling``, but a job may be refused for its penalty, if it has one.

    A job may be given as the tuple (release, deadline, volume, penalty).
    """
    return _schedule(PrizeCollecting, machines, jobs, unit)


def _schedule(
    model: "type[EnergyScheduling]", machines: Mapping[str, Curve], jobs: Jobs, unit: Number
) -> Allocation:
    if not isinstance(machines, Mapping):
        raise InputError("expected a mapping from names to power curves", "machines")
    curves = {m: curve(machines[m], f"machines[{quote(m)}]") for m in machines}
    read = []
    for index, job in enumerate(jobs):
        with located(f"jobs[{index}]"):
            if not isinstance(job, Job):
                job = Job(*entries(job, (3, 4), "(release, deadline, volume[, penalty])"))
            if job.penalty is not None and model is EnergyScheduling:
                raise InputError("only prize_collecting may refuse a job", "penalty")
            read.append(job)
    names = fill_names([job.name for job in read], "j", "jobs")
    named = tuple(replace(job, name=name) for job, name in zip(read, names, strict=True))
    return model(FrozenDict(curves), named, positive(unit, "unit")).instance()


@dataclass(frozen=True)
class EnergyScheduling(Application):
    """Each slot of each machine is a resource, whose load is the machine's speed in it."""

    kind: ClassVar[str] = "energy_scheduling"

    machines: Mapping[str, Curve]
    jobs: tuple[Job, ...]
    unit: Fraction

    @cached_property
    def _position(self) -> dict[str, int]:
        return positions(self.machines, "machines")

    def _units(self, job: Job) -> dict[str, int]:
        """The units of work that the job needs on each machine that can run it."""
        given = job.volume
        volumes = given if isinstance(given, Mapping) else dict.fromkeys(self.machines, given)
        units = {}
        for machine, volume in in_order(volumes, self._position, "machine").items():
            count = volume / self.unit
            if count.denominator != 1 or not 1 <= count <= MAX_UNITS:
                raise InputError(
                    f"expected a whole number of units of {show(self.unit)}, from 1 to "
                    f'{MAX_UNITS}, got {show(count)} of them: choose a "unit" to suit'
                )
            units[machine] = count.numerator
        if not units and job.penalty is None:
            raise InputError("no machine can run this job")
        return units

    @cached_property
    def _strategies(self) -> list[Profiles]:
        found, uses = [], 0
        for index, job in enumerate(self.jobs):
            with located(f"jobs[{index}] ({quote(job.name)})", "volume"):
                units = self._units(job)
            uses += (job.deadline - job.release) * max(1, sum(units.values()))
            require_room(uses, "the jobs' slots and units of work")
            window = range(job.release, job.deadline)
            found.append(Profiles(FrozenDict(units), window, self.unit, job.penalty))
        return found

    @cached_property
    def _slots(self) -> dict[str, tuple[str, int]]:
        """The machine and the slot of each resource."""
        usable: dict[str, set[int]] = {machine: set() for machine in self._position}
        for profiles in self._strategies:
            for machine in profiles.volumes:
                usable[machine].update(profiles.window)
        if (count := sum(map(len, usable.values()))) > MAX_SLOTS:
            raise InputError(
                f"too large: the jobs can use {count:,} slots of machines, "
                f"and the limit is {MAX_SLOTS:,}"
            )
        return {slot_name(m, t): (m, t) for m, slots in usable.items() for t in sorted(slots)}

    def instance(self) -> Allocation:
        resources = {name: self.machines[machine] for name, (machine, _) in self._slots.items()}
        if any(job.penalty is not None for job in self.jobs):
            resources[PENALTY] = Linear()
        requests = map(Request, self._strategies, (job.name for job in self.jobs))
        return Allocation(resources, requests, self)

    def to_json(self) -> dict[str, Any]:
        def written(job: Job) -> dict[str, Any]:
            work = job.volume
            volume = amounts_json(work) if isinstance(work, Mapping) else to_json(work)
            times = {"name": job.name, "release": job.release, "deadline": job.deadline}
            penalty = {} if job.penalty is None else {"penalty": to_json(job.penalty)}
            return times | {"volume": volume} | penalty

        machines = [{"name": m, "power": power.to_json()} for m, power in self.machines.items()]
        unit, jobs = to_json(self.unit), list(map(written, self.jobs))
        return compact("allocation", self.kind, unit=unit, machines=machines, jobs=jobs)

    def describe(self, decisions: Any) -> Description:
        speeds: dict[str, Fraction] = defaultdict(Fraction)
        records: list[dict[str, Cell]] = []
        for job, loads in zip(self.jobs, decisions, strict=True):
            for name in sorted(loads.keys() - {PENALTY}, key=self._slots.__getitem__):
                speeds[name] += loads[name]
                machine, slot = self._slots[name]
                speed = float(loads[name])
                records.append({"job": job.name, "machine": machine, "slot": slot, "speed": speed})
        spent = (self.machines[self._slots[name][0]].value(y) for name, y in speeds.items())
        peak = max(speeds.values(), default=ZERO)
        return Description({"energy": float(sum(spent, ZERO)), "peak_speed": float(peak)}, records)


class PrizeCollecting(EnergyScheduling):
    """Refusing a job puts its penalty on a linear resource."""

    kind: ClassVar[str] = "prize_collecting"

    def describe(self, decisions: Any) -> Description:
        schedule = super().describe(decisions)
        pairs = zip(self.jobs, decisions, strict=True)
        refused = {job.name: loads[PENALTY] for job, loads in pairs if PENALTY in loads}
        penalties = float(sum(refused.values(), ZERO))
        facts = {**schedule.facts, "penalties": penalties, "refused": list(refused)}
        return Description(facts, schedule.records)
