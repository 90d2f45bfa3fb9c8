"""Each check that holds fails on something broken, and each that fails holds on something sound."""

from dataclasses import replace
from fractions import Fraction

import pytest

import instances
from certify.algorithms.covering import CoveringAlgorithm
from certify.algorithms.greedy import GreedyAlgorithm
from certify.algorithms.packing import GuardedPackingAlgorithm, PackingAlgorithm
from certify.algorithms.rounding.contention import EqualSizes
from certify.algorithms.rounding.thresholds import Thresholds
from certify.smoothness.parameters import Parameters
from certify.studies.audit import growth
from certify.studies.audit.cases import Case, from_file, written
from certify.studies.audit.problems import STATEMENTS, allocation, covering, packing
from certify.studies.audit.running import audit, outcome, select
from instances import Covering, Linear, Packing, Plateau, Power
from instances.costs.function import SetFunction
from lp_models.results import Natural


def row_of(name, case, **stand_ins):
    cases = [from_file(case) if isinstance(case, str) else Case("made", case)] if case else []
    stand_ins = {key.replace("_", "-"): value for key, value in stand_ins.items()}
    (row,) = audit(select([name]), cases, stand_ins)
    return row


def with_duals(algorithm, change):
    class Broken(algorithm):
        def duals(self, lam, mu):
            own = super().duals(lam, mu)
            fields = {key: value for key, value in vars(own).items() if key != "rounded"}
            return type(own)(**fields | change(own))

    return Broken


def scaled(field, factor):
    return lambda duals: {field: {key: factor * v for key, v in getattr(duals, field).items()}}


class LastStrategy(GreedyAlgorithm):
    duals = None

    def arrive(self, request):
        return {request.name: len(request.strategies.listing) - 1}


class WrongAtFirst(GreedyAlgorithm):
    """Its duals are right by the end."""

    def duals(self, lam, mu):
        return super().duals(lam / 100 if len(self.increase) == 1 else lam, mu)


class BuysEverything(CoveringAlgorithm):
    duals = None

    def arrive(self, row):
        return dict.fromkeys(row.normalised, 1)


class BuysTheFirst(BuysEverything):
    def arrive(self, row):
        return {next(iter(row.normalised)): 1}


class TakesAll(PackingAlgorithm):
    duals = None

    def arrive(self, resource):
        return {resource.name: 1}


class PosesAsSubmodular(SetFunction):
    """Worth 1 only when both resources are chosen."""

    submodular = True

    def __init__(self, monotone):
        self._monotone = monotone

    monotone = property(lambda self: self._monotone)

    def value(self, chosen):
        return Fraction(len(chosen) == 2)

    def over(self, names, as_table):
        return self


def impostor(monotone):
    return Packing(["a", "b"], PosesAsSubmodular(monotone), [{"a": 1, "b": 1}])


def pair_covering(objective):
    return Covering(["a", "b"], objective, [{"a": 1, "b": 1}])


DEAR = instances.Allocation({"cheap": Linear(), "dear": Linear(9)}, [[{"cheap": 1}, {"dear": 1}]])
UNEVEN = pair_covering(Linear().of({"a": 1, "b": 100}))
BROKEN = [
    ("lemma-7", "two-machines", {"greedy": WrongAtFirst}),
    ("theorem-2", DEAR, {"greedy": LastStrategy}),
    (
        "theorem-2",
        DEAR,
        {"greedy": with_duals(GreedyAlgorithm, scaled("alpha", Fraction(99, 100)))},
    ),
    ("steps-13-17", "saturating", {"covering": with_duals(CoveringAlgorithm, scaled("alpha", 2))}),
    ("lemma-8", UNEVEN, {"covering": with_duals(CoveringAlgorithm, scaled("alpha", 1.001))}),
    ("lemma-9", UNEVEN, {"covering": with_duals(CoveringAlgorithm, scaled("beta", 1.001))}),
    ("theorem-4", UNEVEN, {"covering": BuysEverything}),
    ("theorem-4", UNEVEN, {"covering": with_duals(CoveringAlgorithm, scaled("alpha", 0.1))}),
    ("theorem-4", UNEVEN, {"covering": with_duals(CoveringAlgorithm, scaled("alpha", 1.5))}),
    ("lemma-11", "small-knapsack", {"packing": with_duals(PackingAlgorithm, scaled("beta", 0.9))}),
    ("lemma-12-runs", "directed-cut", {"packing": with_duals(PackingAlgorithm, scaled("beta", 9))}),
    ("theorem-6-repaired", "rising-values", {"packing_guarded": PackingAlgorithm}),
    ("theorem-6-repaired", "many-rows", {"packing_guarded": PackingAlgorithm}),
    ("lemma-12-monotone", impostor(True), {}),
    ("lemma-12-repaired", impostor(False), {}),
]
SOUND = [
    ("covering-lp", "knapsack-cover", {"covering": BuysEverything}),
    ("theorem-4-proof", UNEVEN, {}),
    ("polynomials", pair_covering(Power(2).of({"a": 1})), {}),
    ("plateau", pair_covering(Plateau(2, 1, 4).of({"a": 1})), {}),
    ("plateau-ratio", None, {"covering": BuysTheFirst}),
    ("lemma-10", Packing(["a", "b"], Linear().of({"a": 1, "b": 1}), [{"a": 1, "b": 1}]), {}),
    ("packing-feasible", "rising-values", {"packing": GuardedPackingAlgorithm}),
    ("theorem-6", None, {"packing": TakesAll}),
    ("proposition-13", None, {"packing": TakesAll}),
    ("lemma-12", Packing(["a", "b"], lambda s: [0, 100, 99][len(s)], []), {}),
]
PATCHED = ["gap-example", "polynomials-repaired", "theorem-6-any"]
PATCHED += ["rounding-covering", "rounding-packing"]


def test_every_statement_is_covered_here():
    covered = {name for name, *_ in BROKEN + SOUND} | set(PATCHED)
    assert covered == {statement.name for statement in STATEMENTS}


@pytest.mark.parametrize(("name", "case", "stand_ins"), BROKEN)
def test_a_true_statement_is_refuted_when_something_is_broken(name, case, stand_ins):
    row = row_of(name, case, **stand_ins)
    assert row.verdict == "refuted" and outcome([row], whole=True) == "refuted"
    assert not stand_ins or row_of(name, case).verdict == "held"


@pytest.mark.parametrize(("name", "case", "stand_ins"), SOUND)
def test_a_false_statement_holds_where_nothing_refutes_it(name, case, stand_ins):
    row = row_of(name, case, **stand_ins)
    assert row.verdict == "held" and outcome([row], whole=True) == "undecided"


def test_an_invariant_is_checked_at_every_arrival():
    assert "after arrival 1" in row_of("lemma-7", "two-machines", greedy=WrongAtFirst).witness.text


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize("value", [Fraction(1, 6), Fraction(1, 4)])
def test_the_gap_example_fails_on_a_wrong_relaxation(monkeypatch, value):
    monkeypatch.setattr(allocation, "natural_relaxation", lambda _: Natural(value, value))
    assert row_of("gap-example", "parallel-edges").verdict == "refuted"


@pytest.mark.parametrize(
    ("name", "scheme", "case"),
    [
        ("rounding-covering", Thresholds, UNEVEN),
        ("rounding-packing", EqualSizes, Packing(["a"], Linear().of({"a": 1}), [{"a": 1}])),
    ],
)
def test_the_rounding_fails_with_a_scheme_that_takes_nothing(monkeypatch, name, scheme, case):
    assert row_of(name, case).verdict == "held"
    monkeypatch.setattr(scheme, "arrive", lambda *_: {})
    assert row_of(name, case).verdict == "refuted"


def test_the_repaired_constants_fail_when_they_are_too_small(monkeypatch):
    small = Parameters(Fraction(15), Fraction(1, 20), "proved")
    monkeypatch.setattr(covering, "proved_parameters", lambda *_: small)
    assert row_of("polynomials-repaired", "quadratic-cover").verdict == "refuted"


def test_equal_values_are_no_lower_bound_for_online_algorithms():
    def level(count):
        ones = {f"e{k}": 1 for k in range(count)}
        return written("level", Packing(list(ones), Linear().of(ones), [ones]))

    (statement,) = select(["theorem-6-any"])
    (row,) = audit([replace(statement, test=replace(packing.ANY_ALGORITHM, case=level))], [])
    assert row.verdict == "held" and {member.ratio for member in row.family} == {1}


def test_a_large_ratio_that_does_not_grow_refutes_nothing():
    assert not growth.outgrows([growth.Member(n, 1000 * n, n) for n in (1, 4, 16, 64)])
    assert growth.outgrows([growth.Member(n, n / 1000, 1) for n in (1, 4, 16, 64)])
