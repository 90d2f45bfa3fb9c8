"""The applications' compact forms as they are written in JSON."""

from collections.abc import Iterable
from typing import Annotated, Literal, TypeAlias, TypeVar, get_args

from pydantic import Discriminator, Field, Tag

from instances.applications.balancing import load_balancing
from instances.applications.covering import plateau_covering, polynomial_covering
from instances.applications.energy import Job, energy_scheduling, prize_collecting
from instances.applications.facilities import facility_location
from instances.applications.network import Link, Network
from instances.applications.reading import SQUARE
from instances.applications.routing import Demand, route
from instances.applications.submodular import submodular_maximisation
from instances.costs.curve import Curve
from instances.formats.cost_models import CostField, CurveField, SetFunctionField, reweigh
from instances.formats.models import (
    Amount,
    Flag,
    InstanceModel,
    Model,
    Name,
    Whole,
    amount_default,
    build_each,
)
from instances.formats.problems.row_problems import RowEntry, build_rows, ignored_parts
from instances.problems.any_problem import Instance
from instances.problems.row_problems import RowProblem
from instances.problems.validation import fill_names

T = TypeVar("T")

_SQUARE = Field(default_factory=lambda: SQUARE, description="load² unless given.")


def _shape(value: object) -> str:
    return "many" if isinstance(value, list | tuple | dict) else "one"


_One: TypeAlias = Annotated[Amount, Tag("one")]
_Load: TypeAlias = Annotated[_One | Annotated[list[Amount], Tag("many")], Discriminator(_shape)]
_Volume: TypeAlias = Annotated[
    _One | Annotated[dict[Name, Amount], Tag("many")], Discriminator(_shape)
]


def _by_name(entries: Iterable[tuple[str | None, T]], prefix: str, key: str) -> dict[str, T]:
    listed = list(entries)
    names = fill_names([name for name, _ in listed], prefix, key)
    return {name: value for name, (_, value) in zip(names, listed, strict=True)}


class _AllocationForm(InstanceModel):
    problem: Literal["allocation"]


class LinkEntry(Model):
    """A link. Without a name it is called after its ends."""

    name: Name | None = None
    source: Name
    target: Name
    cost: CurveField | None = None


class DemandEntry(Model):
    """A request for edge-disjoint paths, each of which carries the whole load."""

    name: Name | None = None
    source: Name
    target: Name
    load: Amount = amount_default(1)
    paths: Whole = 1


class RoutingFile(_AllocationForm):
    """Route each demand, in the order listed, at the least total cost of links."""

    application: Literal["routing"]
    directed: Flag = False
    nodes: list[Name] | None = Field(None, description="The links' ends unless given.")
    terminals: list[Name] = Field([], description="Nodes that no path may cross.")
    cost: CurveField = _SQUARE
    links: list[LinkEntry]
    demands: list[DemandEntry]

    def build(self) -> Instance:
        links = [Link(e.source, e.target, e.cost or self.cost, e.name or "") for e in self.links]
        ends = dict.fromkeys(end for link in links for end in (link.source, link.target))
        nodes = ends if self.nodes is None else self.nodes
        demands = build_each(
            "demands", self.demands, lambda d: Demand(d.source, d.target, d.load, d.paths, d.name)
        )
        return route(Network(nodes, links, self.directed, self.terminals), demands)

    def with_cost(self, curve: Curve) -> Instance:
        links = [link.model_copy(update={"cost": curve}) for link in self.links]
        return self.model_copy(update={"links": links}).build()


class LoadEntry(Model):
    """A job: its load, a number or a vector, on each machine that can run it."""

    name: Name | None = None
    loads: dict[Name, _Load]


class LoadBalancingFile(_AllocationForm):
    """Put each job on a machine, at the least sum of cost(load) over machines and dimensions."""

    application: Literal["load_balancing"]
    cost: CurveField = _SQUARE
    machines: list[Name]
    jobs: list[LoadEntry]

    def build(self) -> Instance:
        return self.with_cost(self.cost)

    def with_cost(self, curve: Curve) -> Instance:
        jobs = _by_name(((job.name, job.loads) for job in self.jobs), "j", "jobs")
        return load_balancing(self.machines, jobs, curve)


class MachineEntry(Model):
    """A machine, and the energy that it spends in a slot as a curve of its speed."""

    name: Name
    power: CurveField


class JobEntry(Model):
    """Work for the slots from release up to, not at, deadline: one volume, or one a machine."""

    name: Name | None = None
    release: Whole
    deadline: Whole
    volume: _Volume
    penalty: Amount | None = Field(None, description="Only in prize_collecting.")


class _ScheduleForm(_AllocationForm):
    application: str
    unit: Amount = amount_default(1)
    machines: list[MachineEntry]
    jobs: list[JobEntry]

    def build(self) -> Instance:
        machines = _by_name(((m.name, m.power) for m in self.machines), "m", "machines")
        jobs = build_each(
            "jobs", self.jobs, lambda j: Job(j.release, j.deadline, j.volume, j.penalty, j.name)
        )
        schedule = prize_collecting if self.application == "prize_collecting" else energy_scheduling
        return schedule(machines, jobs, self.unit)

    def with_cost(self, curve: Curve) -> Instance:
        machines = [machine.model_copy(update={"power": curve}) for machine in self.machines]
        return self.model_copy(update={"machines": machines}).build()


class EnergySchedulingFile(_ScheduleForm):
    """Give each job a machine and a speed in each slot, at the least total energy."""

    application: Literal["energy_scheduling"]


class PrizeCollectingFile(_ScheduleForm):
    """Schedule each job or pay its penalty, at the least energy and penalties."""

    application: Literal["prize_collecting"]


class FacilityEntry(Model):
    """Its serving cost is a curve of the number of clients, or a set function of their names."""

    name: Name
    opening: Amount = amount_default(0)
    serving: CostField | None = None


class ClientEntry(Model):
    """A client: the cost of connecting it to each facility that it may use."""

    name: Name | None = None
    connections: dict[Name, Amount]


class FacilityLocationFile(_AllocationForm):
    """Connect each client to a facility, at the least opening, connection and serving cost."""

    application: Literal["facility_location"]
    facilities: list[FacilityEntry]
    clients: list[ClientEntry]

    def build(self) -> Instance:
        opening = _by_name(((f.name, f.opening) for f in self.facilities), "f", "facilities")
        clients = _by_name(((c.name, c.connections) for c in self.clients), "c", "clients")
        serving = {f.name: f.serving for f in self.facilities if f.serving is not None}
        return facility_location(opening, clients, serving)

    def with_cost(self, curve: Curve) -> Instance:
        facilities = [f.model_copy(update={"serving": curve}) for f in self.facilities]
        return self.model_copy(update={"facilities": facilities}).build()


class TermEntry(Model):
    """c₁y + c₂y² + … of the chosen resources' total weight y."""

    coefficients: list[Amount]
    weights: dict[Name, Amount]


class PolynomialCoveringFile(InstanceModel):
    """Cover each row, in the order listed, at the least sum of polynomials of loads."""

    problem: Literal["covering"]
    application: Literal["polynomial_covering"]
    resources: list[Name]
    terms: list[TermEntry]
    rows: list[RowEntry]

    def build(self) -> Instance:
        terms = [(term.coefficients, term.weights) for term in self.terms]
        return polynomial_covering(self.resources, terms, build_rows(self.rows))


class PlateauCoveringFile(InstanceModel):
    """Cover each row at the cost weight^exponent, but flat from m1 to just below m2."""

    problem: Literal["covering"]
    application: Literal["plateau_covering"]
    exponent: Amount
    m1: Amount
    m2: Amount
    weights: dict[Name, Amount]
    rows: list[RowEntry]

    def build(self) -> Instance:
        rows = build_rows(self.rows)
        return plateau_covering(self.weights, self.exponent, self.m1, self.m2, rows)


class PartEntry(Model):
    """Elements of which at most `limit` may be taken."""

    elements: list[Name]
    limit: Whole = 1


class SubmodularFile(InstanceModel):
    """Take shares of the elements, in the order listed, for the most submodular value."""

    problem: Literal["packing"]
    application: Literal["submodular_maximisation"]
    elements: list[Name]
    objective: SetFunctionField
    knapsacks: list[RowEntry] = Field([])
    matching: dict[Name, tuple[Name, Name]] = Field({}, description="Elements as edges [u, v].")
    partition: list[PartEntry] = Field([])

    def build(self) -> Instance:
        sacks = build_rows(self.knapsacks, "knapsacks")
        parts = [(part.elements, part.limit) for part in self.partition]
        return submodular_maximisation(self.elements, self.objective, sacks, self.matching, parts)

    def with_cost(self, curve: Curve) -> Instance:
        objective = reweigh(self.objective, curve, "the objective")
        return self.model_copy(update={"objective": objective}).build()

    def notes(self, instance: RowProblem) -> Iterable[str]:
        return ignored_parts(self.elements, instance)


MODELS: tuple[type[InstanceModel], ...] = (
    RoutingFile,
    LoadBalancingFile,
    EnergySchedulingFile,
    PrizeCollectingFile,
    FacilityLocationFile,
    PolynomialCoveringFile,
    PlateauCoveringFile,
    SubmodularFile,
)
BY_NAME = {get_args(model.model_fields["application"].annotation)[0]: model for model in MODELS}
