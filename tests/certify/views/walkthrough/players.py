"""Plug-ins and instances that the page, the terminal and the plots must all cope with."""

import itertools
from fractions import Fraction

import certify
import instances
from certify.algorithms.greedy import GreedyAlgorithm
from instances.basics.errors import OutOfTimeError

NAMES = ["</script><b id=x>", "[red]", "$x_1$ $\\bad{$", "größe é", "a\x1b[31m\n\u202e\"'&"]
SHOWN = [*NAMES[:-1], "a\\x1b[31m\\n\\u202e\"'&"]
"""Each name as a reader must see it."""

SQUARE = {"type": "power", "exponent": 2}


class Copy(GreedyAlgorithm):
    """Greedy, but not known to be."""


class Last:
    """No duals, and no thought."""

    def start(self, setup):
        pass

    def arrive(self, request):
        return {request.name: len(request.strategies.listing) - 1}


class Fickle(GreedyAlgorithm):
    """Greedy on its first run only."""

    runs = 0

    def start(self, setup):
        super().start(setup)
        self.runs += 1

    def arrive(self, request):
        greedy = super().arrive(request)
        return greedy if self.runs == 1 else {request.name: 1}


class Once(Fickle):
    def arrive(self, request):
        if self.runs > 1 and request.name == "j3":
            raise RuntimeError("worn out")
        return super().arrive(request)


class Stuck(GreedyAlgorithm):
    def arrive(self, request):
        if request.name == "j2":
            raise OutOfTimeError("the time limit was reached")
        return super().arrive(request)


class Idle(GreedyAlgorithm):
    def arrive(self, request):
        return {}


class Unscaled(GreedyAlgorithm):
    def duals(self, lam, mu):
        return super().duals(Fraction(3), Fraction(1, 2))


class Overcharging(GreedyAlgorithm):
    def duals(self, lam, mu):
        own = super().duals(lam, mu)
        return certify.AllocationDuals(
            {i: 2 * a for i, a in own.alpha.items()}, own.beta, own.gamma
        )


class Negative:
    """Covers every row, and gives each a negative multiplier."""

    def start(self, setup):
        self.rows = []

    def arrive(self, row):
        self.rows.append(row.name)
        return dict.fromkeys(row.coefficients, 1)

    def duals(self, lam, mu):
        return certify.CoveringDuals(dict.fromkeys(self.rows, -1), {})


def build(problem, **keys):
    return instances.from_json({"format": 1, "problem": problem, **keys})


def named(kind):
    """An instance in which everything has one of the awkward names."""
    if kind == "allocation":
        requests = [{"name": n, "strategies": [{e: 1} for e in [*NAMES[:2], n]]} for n in NAMES]
        return build(kind, resources=dict.fromkeys(NAMES, SQUARE), requests=requests)
    if kind == "routing":
        links = [{"source": u, "target": v} for u, v in itertools.pairwise(NAMES)]
        demands = [{"name": n, "source": NAMES[0], "target": NAMES[-1]} for n in NAMES]
        return build("allocation", application=kind, links=links, demands=demands)
    if kind == "energy_scheduling":
        machines = [{"name": n, "power": SQUARE} for n in NAMES]
        jobs = [{"name": n, "release": 0, "deadline": 2, "volume": 1} for n in NAMES]
        return build("allocation", application=kind, machines=machines, jobs=jobs)
    objective = {"type": "linear", "weights": {n: 10**k for k, n in enumerate(NAMES)}}
    rows = [{"name": n, "coefficients": {n: 1, NAMES[0]: 1}} for n in NAMES]
    return build(kind, resources=NAMES, objective=objective, rows=rows)


KINDS = ["allocation", "covering", "packing", "routing", "energy_scheduling"]


def jobs(count):
    """Unit jobs on two machines with squared loads."""
    requests = [{"strategies": [{"m1": 1}, {"m2": 1}]}] * count
    return build("allocation", resources={"m1": SQUARE, "m2": SQUARE}, requests=requests)


def run(name, *arguments, **options):
    return certify.run(instances.load(name), *arguments, **options)


def _nothing(problem):
    return certify.run(
        build(problem, resources=[], objective={"type": "linear", "weights": {}}, rows=[])
    )


ODD = {
    "refuted": lambda: run("two-machines", lam=1, mu=0),
    "every step": lambda: run("two-machines", lam=1, mu=0, every_step=True),
    "negative mu": lambda: run("two-machines", lam=3, mu=-1),
    "no ratio": lambda: run("two-machines", lam=3, mu=1),
    "huge lambda": lambda: run("rising-coverage", lam="1e99", mu="1e-99"),
    "lp off": lambda: run("routing", lp="off"),
    "no time": lambda: run("routing", time_limit=1e-9),
    "no time to cover": lambda: run("saturating", time_limit=1e-9),
    "stuck": lambda: run("two-machines", Stuck),
    "no duals": lambda: run("routing", Last),
    "no duals, no lp": lambda: run("two-machines", Last, lp="off"),
    "unserved": lambda: run("energy-scheduling", Idle),
    "fickle": lambda: run("two-machines", Fickle),
    "fails on replay": lambda: run("two-machines", Once),
    "negative": lambda: run("saturating", Negative),
    "no requests": lambda: certify.run(jobs(0)),
    "no resources": lambda: certify.run(build("allocation", resources={}, requests=[])),
    "nothing to cover": lambda: _nothing("covering"),
    "nothing to pack": lambda: _nothing("packing"),
}
