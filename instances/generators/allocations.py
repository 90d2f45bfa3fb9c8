"""Random allocations: plain ones, and those of scheduling and facility location."""

from random import Random

from instances.applications import balancing, energy, facilities
from instances.generators.costs import Cost, names, random_cost, random_curve, some, weights
from instances.problems.allocation import Allocation


def allocation(
    rng: Random, requests: int = 8, resources: int = 4, cost: Cost = "power:2"
) -> Allocation:
    """Requests with two or three strategies, each on one or two resources"""
    pool = names("e", resources)
    listed = [
        [weights(rng, some(rng, pool, 2), 5) for _ in range(rng.randint(2, 3))]
        for _ in range(requests)
    ]
    users: dict[str, dict[str, None]] = {resource: {} for resource in pool}
    for name, strategies in zip(names("j", requests), listed, strict=True):
        for resource in (resource for strategy in strategies for resource in strategy):
            users[resource][name] = None
    return Allocation({e: random_cost(rng, cost, list(users[e])) for e in pool}, listed)


def load_balancing(
    rng: Random, requests: int = 10, resources: int = 3, dimensions: int = 1, cost: Cost = "power:2"
) -> Allocation:
    """Jobs with loads, or load vectors, on unrelated machines"""
    machines = names("m", resources)
    jobs = [
        {machine: [rng.randint(1, 9) for _ in range(dimensions)] for machine in machines}
        for _ in range(requests)
    ]
    return balancing.load_balancing(machines, jobs, random_curve(rng, cost))


def _jobs(rng: Random, count: int, machines: list[str], slots: int) -> list[energy.Job]:
    jobs = []
    for release in sorted(rng.randrange(slots) for _ in range(count)):
        deadline = min(slots, release + rng.randint(1, max(2, slots // 2)))
        jobs.append(energy.Job(release, deadline, weights(rng, machines, 5)))
    return jobs


def energy_scheduling(
    rng: Random, requests: int = 6, resources: int = 2, slots: int = 6, cost: Cost = "power:3"
) -> Allocation:
    """Jobs with releases, deadlines and volumes, on machines with power curves"""
    machines = {machine: random_curve(rng, cost) for machine in names("m", resources)}
    return energy.energy_scheduling(machines, _jobs(rng, requests, list(machines), slots))


def prize_collecting(
    rng: Random, requests: int = 6, resources: int = 2, slots: int = 6, cost: Cost = "power:3"
) -> Allocation:
    """Energy scheduling in which each job may be refused for a penalty"""
    machines = {machine: random_curve(rng, cost) for machine in names("m", resources)}
    jobs = [
        energy.Job(job.release, job.deadline, job.volume, rng.randint(2, 30))
        for job in _jobs(rng, requests, list(machines), slots)
    ]
    return energy.prize_collecting(machines, jobs)


def facility_location(
    rng: Random, requests: int = 10, resources: int = 4, cost: Cost = "piecewise"
) -> Allocation:
    """Clients and facilities on a grid of streets; cost is the serving cost"""
    sites, clients = names("f", resources), names("c", requests)
    at = {name: (rng.randint(0, 10), rng.randint(0, 10)) for name in sites + clients}
    connections = {
        c: {f: abs(at[c][0] - at[f][0]) + abs(at[c][1] - at[f][1]) for f in sites} for c in clients
    }
    opening = {site: rng.randint(3, 15) for site in sites}
    serving = {site: random_cost(rng, cost, clients) for site in sites}
    return facilities.facility_location(opening, connections, serving)
