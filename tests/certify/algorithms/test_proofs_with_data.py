"""Paging, vertex cover, parking permits, metric facility location and greedy welfare."""

import json
import math
from fractions import Fraction
from itertools import islice
from random import Random

import pytest

import certify
import instances
from certify.algorithms.proofs.greedy_welfare import GreedyWelfare, welfare
from certify.algorithms.proofs.metric_facility_location import (
    MetricFacilityLocation,
    facility_location,
)
from certify.algorithms.proofs.paging import Paging, paging
from certify.algorithms.proofs.parking_permit import ParkingPermit, parking_permit
from certify.algorithms.proofs.vertex_cover import VertexCover, vertex_cover
from certify.running.judge import judge
from instances import LPArrival, LPRow, LPVariable, OnlineLP

PROOFS = [Paging, VertexCover, ParkingPermit, MetricFacilityLocation, GreedyWelfare]
each_proof = pytest.mark.parametrize("proof", PROOFS)


@each_proof
def test_the_bundled_instance_is_certified_after_every_arrival(proof):
    run = judge(instances.load(proof.name), proof.name, every_step=True)
    assert run.verdict == "certified" and run.value > 0


@each_proof
@pytest.mark.parametrize(("size", "step"), [(2, 15), pytest.param(5, 23, marks=pytest.mark.slow)])
def test_it_survives_its_family(proof, size, step):
    for lp in islice(proof().family(size), 0, None, step):
        assert judge(lp, proof).verdict == "certified", instances.dumps(lp)


@pytest.mark.parametrize("trials", [5, pytest.param(60, marks=pytest.mark.slow)])
def test_paging_survives_weights_that_are_far_apart(trials):
    draw = Random(0)
    for _ in range(trials):
        weights = {
            page: Fraction(10) ** draw.choice([-40, -9, 0, 0, 9, 17, 40]) for page in "abcde"
        }
        lp = paging(draw.randint(1, 4), weights, draw.choices("abcde", k=12))
        assert judge(lp, Paging).verdict == "certified", instances.dumps(lp)


class NoFactorTwo(Paging):
    def claimed_ratio(self):
        return math.log1p(self.k)


class NoUpperDuals(Paging):
    def duals(self):
        return self.form.duals(self.y)


class Stepwise(VertexCover):
    stepwise = True


class ShortMemory(ParkingPermit):
    def paid(self, kind, today):
        return super().paid(kind, today + 1)


class Unscaled(MetricFacilityLocation):
    def scale(self):
        return Fraction(1)


class ItemPricesOnly(GreedyWelfare):
    def duals(self):
        return self.form.duals({row: y for row, y in self.y.items() if row not in self.bundle})


@pytest.mark.parametrize(
    ("slip", "claim"),
    [
        (NoFactorTwo, "ratio"),
        (NoUpperDuals, "dual"),
        (Stepwise, "ratio"),
        (ShortMemory, "dual"),
        pytest.param(Unscaled, "dual", marks=pytest.mark.slow),
        (ItemPricesOnly, "dual"),
    ],
)
def test_a_plausible_slip_is_refuted_by_its_own_family(slip, claim):
    assert any(claim in judge(lp, slip).failed for lp in islice(slip().family(5), 25, None, 7))


@pytest.mark.parametrize(
    ("proof", "lp", "online", "optimum"),
    [
        (VertexCover, vertex_cover({"a": 1, "b": 1, "c": 1}, [("a", "b"), ("b", "c")]), 2, 1),
        (ParkingPermit, parking_permit([(1, 1), (9, 3)], [1, 2, 3, 4]), 6, 3),
        (Paging, paging(2, {"a": 1, "b": 1, "c": 1}, list("abca")), 1.5, 1),
        (
            MetricFacilityLocation,
            facility_location({"near": 2, "far": 0}, {j: {"near": 0, "far": 1} for j in "abc"}),
            3,
            2,
        ),
        (
            GreedyWelfare,
            welfare({"a": lambda s: 1, "b": lambda s: int("x" in s)}, ["x", "y"]),
            1,
            2,
        ),
    ],
)
def test_runs_worked_by_hand(proof, lp, online, optimum):
    report = certify.run(lp, proof.name)
    assert report.verdict == "certified"
    assert (report.online.value, report.optimum.value) == (pytest.approx(online), optimum)


@pytest.mark.parametrize(
    ("proof", "lp"),
    [
        (
            MetricFacilityLocation,
            facility_location({"f": 1, "g": 1}, {"a": {"f": 1, "g": 1}, "b": {"f": 1, "g": 4}}),
        ),
        (GreedyWelfare, welfare({"a": lambda s: len(s) ** 2}, ["x", "y"])),
        (GreedyWelfare, welfare({"a": lambda s: 3 - len(s)}, ["x", "y"])),
        (Paging, paging(1, {"a": 0, "b": 1}, ["a", "b"])),
        (ParkingPermit, parking_permit([(2, 1)], [2, 1])),
    ],
)
def test_an_instance_outside_the_theorem_is_not_accepted(proof, lp):
    assert not proof().accepts(lp)


@each_proof
def test_only_its_own_kind_of_example_is_accepted(proof):
    assert [p for p in PROOFS if proof().accepts(instances.load(p.name))] == [proof]


def disguised(lp):
    """Other names, rows multiplied by numbers of both signs, and everything written by columns."""
    draw, turned = Random(0), {">=": "<=", "<=": ">="}
    factor = {row: draw.choice([-3, -1, Fraction(1, 2), 2]) for row in lp.all_rows}
    name = {old: f"n{k}" for k, old in enumerate([*lp.all_variables, *lp.all_rows])}

    def parts(step):
        new, rows, variables = {x.name for x in step.variables}, [], []
        for x in step.variables:
            column = x.column | {r.name: r.coefficients.get(x.name, 0) for r in step.rows}
            column = {name[r]: factor[r] * lp.entries[r].get(x.name, 0) for r in column}
            keys = x.cost, x.lower, x.upper, x.integer, column, x.rule
            variables.append(LPVariable(name[x.name], *keys))
        for r in step.rows:
            by = factor[r.name]
            old = {name[x]: by * a for x, a in r.coefficients.items() if x not in new}
            relation = r.relation if by > 0 else turned[r.relation]
            rows.append(LPRow(name[r.name], old, relation=relation, rhs=by * r.rhs))
        return variables, rows

    arrivals = [LPArrival(None, *parts(arrival), arrival.data) for arrival in lp.arrivals]
    return OnlineLP(lp.sense, *parts(lp), arrivals, data=lp.data)


@each_proof
def test_it_goes_by_structure(proof):
    lp = instances.load(proof.name)
    plain, other = judge(lp, proof), judge(disguised(lp), proof)
    assert other.verdict == "certified"
    assert (other.value, other.duals.value) == (plain.value, plain.duals.value)


def mutated(lp, draw):
    """One key of one part of the file is changed, added or dropped. None if that is no instance."""
    file = json.loads(instances.dumps(lp))
    steps = [file, *file["arrivals"]]
    variables = [x for step in steps for x in step.get("variables", [])]
    rows = [row for step in steps for row in step.get("rows", [])]
    x, row, step = draw.choice(variables), draw.choice(rows), draw.choice(steps)
    numbers = [-1, 0, "1/2", 1, 2, 7]
    part, key, values = draw.choice(
        [
            *[(x, key, numbers) for key in ("cost", "cost", "cost", "lower", "upper")],
            (x, "rule", ["fixed", "rising", "free"]),
            (x, "integer", [True, False]),
            (x.setdefault("column", {}), row["name"], numbers),
            (row.setdefault("coefficients", {}), x["name"], numbers),
            (row, "rhs", numbers),
            (row, "relation", ["<=", ">=", "="]),
            (file, "constant", numbers),
            (file, "sense", ["min", "max"]),
            (file, "arrivals", [file["arrivals"][1:], file["arrivals"][::-1]]),
            (step, "rows", [step.get("rows", [])[1:]]),
            (step, "data", [None, 3, {"day": 2}, {"cache": 1}, {"cache": 5}, {"lengths": [2, 1]}]),
        ]
    )
    part[key] = draw.choice(values)
    try:
        return instances.loads(json.dumps(file))
    except instances.InputError:
        return None


@each_proof
@pytest.mark.parametrize("trials", [12, pytest.param(150, marks=pytest.mark.slow)])
def test_every_mutation_that_it_accepts_is_certified(proof, trials):
    draw, starts, kept = Random(trials), list(islice(proof().family(3), 25, 25 + trials, 3)), 0
    for _ in range(trials):
        lp = mutated(draw.choice(starts), draw)
        if lp is not None and proof().accepts(lp):
            kept += 1
            assert judge(lp, proof).verdict == "certified", instances.dumps(lp)
    assert 0 < kept < trials
