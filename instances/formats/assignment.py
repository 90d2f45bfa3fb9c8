"""OR-Library's assignment files: warehouse location, and generalised assignment."""

from fractions import Fraction
from functools import partial

from instances.allocation import Allocation
from instances.applications.balancing import load_balancing
from instances.applications.facilities import facility_location
from instances.costs.powers import Power
from instances.formats.source import Builder, Options
from instances.formats.stream import NumberStream


def scan_cap(stream: NumberStream) -> list[Builder]:
    """``facilities customers``; ``capacity charge`` for each; then each demand, and its costs.

    A cost is for the whole demand, so demands and capacities play no part.
    """
    facilities, customers = _sizes(stream, "facilities", "customers", "")
    stream.unusual = not customers  # more likely a knapsack of no capacity
    opening = {}
    for facility in range(1, facilities + 1):
        what = f"facility {facility} of {facilities}"
        stream.ignore(1, what, placeholder="capacity")
        opening[f"f{facility}"] = stream.amount(what)
    clients = []
    for customer in range(1, customers + 1):
        _, *costs = stream.amounts(1 + facilities, f"customer {customer} of {customers}")
        clients.append(dict(zip(opening, costs, strict=True)))
    stream.end()
    return [lambda options: facility_location(opening, clients, options.cost)]


def scan_gap(stream: NumberStream) -> list[Builder]:
    """A count of problems, which a file of one may lack; then the problems."""
    return stream.problems(_gap)


def _gap(stream: NumberStream, of: str) -> Builder:
    """``machines jobs``; the values; the resource matrix, which gives the loads; the capacities."""
    machines, jobs = _sizes(stream, "machines", "jobs", of)
    stream.ignore(machines * jobs, f"the values{of}")
    loads = {
        f"m{machine}": stream.amounts(jobs, f"the loads on machine {machine}{of}")
        for machine in range(1, machines + 1)
    }
    stream.amounts(machines, f"the capacities{of}")
    return partial(_balancing, loads)


def _sizes(stream: NumberStream, servers: str, arrivals: str, of: str) -> tuple[int, int]:
    if not (first := stream.count(f"the number of {servers}{of}")):
        raise stream.error("must be positive, got 0", f"the number of {servers}{of}")
    second = stream.count(f"the number of {arrivals}{of}")
    stream.require(first, f"the {servers}{of}")
    return first, second


def _balancing(loads: dict[str, list[Fraction]], options: Options) -> Allocation:
    jobs = [dict(zip(loads, job, strict=True)) for job in zip(*loads.values(), strict=True)]
    return load_balancing(list(loads), jobs, options.cost or Power(2))
