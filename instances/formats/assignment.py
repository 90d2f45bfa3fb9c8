"""OR-Library's assignment files: warehouse location, and generalised assignment."""

from fractions import Fraction
from functools import partial

from instances.applications.balancing import load_balancing
from instances.applications.facilities import facility_location
from instances.basics import clock
from instances.basics.notes import notify
from instances.basics.numbers import rational, show, total
from instances.costs.powers import Power
from instances.formats.source import Builder, Options
from instances.formats.stream import NumberStream
from instances.problems.allocation import Allocation


def scan_cap(stream: NumberStream) -> list[Builder]:
    """``facilities customers``; ``capacity charge`` for each; then each demand, and its costs.

    A cost is for the whole demand, so demands and capacities play no part.
    """
    facilities, customers = _sizes(stream, "facilities", "customers", "")
    stream.unusual = not customers  # more likely a knapsack of no capacity
    if facilities * customers > 100 * stream.left + 10**4:  # far from this format: say so at once
        stream.require(facilities * customers, "the costs")
    opening, capacities = {}, []
    for facility in range(1, facilities + 1):
        what = f"facility {facility} of {facilities}"
        capacities += stream.ignore(1, what, placeholder="capacity")
        opening[f"f{facility}"] = stream.amount(what)
    records = stream.records(customers, 1 + facilities, "customer")
    stream.end()
    return [partial(_location, opening, capacities, records)]


def _location(
    opening: dict[str, Fraction], capacities: list[str], records: list[Fraction], options: Options
) -> Allocation:
    width = 1 + len(opening)
    demand = total(records[::width])
    # Copies of the uncapacitated files have a word, 0 or −1 in place of a capacity.
    if small := sum(0 < rational(c) < demand for c in capacities if c.lower() != "capacity"):
        notify(
            f"capacities are ignored, though {small} of {len(opening)} are below the total demand, "
            f"{show(demand)}: with them the optimum may be higher"
        )
    clients = (
        dict(zip(opening, records[start + 1 : start + width], strict=True))
        for start in clock.ticking(range(0, len(records), width))
    )
    return facility_location(opening, clients, options.cost)


def scan_gap(stream: NumberStream) -> list[Builder]:
    """A count of problems, which a file of one may lack; then the problems."""
    return stream.problems(_gap, 2)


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
    notify("the values and capacities are ignored: the resource matrix gives the jobs' loads")
    jobs = [dict(zip(loads, job, strict=True)) for job in zip(*loads.values(), strict=True)]
    return load_balancing(list(loads), jobs, options.cost or Power(2))
