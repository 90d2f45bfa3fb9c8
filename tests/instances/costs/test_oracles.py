"""Every way of finding the configuration of least slack, held against trying them all."""

from fractions import Fraction
from itertools import product

import pytest

import certify
import instances
from instances.basics.vectors import RationalVector
from instances.costs.configuration_set import ConfigurationSet
from instances.costs.oracles.by_load import best_by_load
from instances.costs.oracles.enumeration import Enumeration
from instances.costs.oracles.minimum_cut import best_by_minimum_cut
from instances.costs.oracles.splitting import best_by_splitting
from tests.brute_force import costs, draw
from tests.brute_force.seeds import seeds
from tests.instances.costs.built import built

ORACLES = "instances.costs.oracles"
BORDERS = [2**k + d for k in (15, 31, 32, 53, 61, 62, 63, 64) for d in (-1, 0, 1)]


class Case:
    """A random cost, items in groups, prices, and the slack of every configuration."""

    def __init__(self, seed, sign, kinds=draw.ANY, grouped=True, spec=None):
        rng = self.rng = draw.Dice(f"oracle{seed}", spread=[0, 0, 3, 12][seed // len(kinds) % 4])
        names = list("abcdefg"[: rng.randint(1, 6)])
        self.spec = (
            spec(rng, names) if spec else draw.set_function(rng, kinds[seed % len(kinds)], names)
        )
        if rng.random() < 0.25 and "weights" in self.spec:
            self.spec["weights"] = {e: rng.choice([1, *BORDERS]) for e in names}
        elif rng.random() < 0.3:
            factor = rng.choice([Fraction(1, 10**30), 10**30, *BORDERS])
            self.spec = draw.scaled_cost(self.spec, factor)
        self.function, self.sign, self.keys, self.groups = built(self.spec, names), sign, [], []
        several = grouped and rng.random() < 0.5
        # Loads of one request are weights that exclude each other; its uses share one name.
        by_loads = several and "weights" in self.spec
        for name in names:
            if by_loads and self.groups and rng.random() < 0.5:
                self.groups[-1].append(len(self.keys))
                self.keys.append(name)
            else:
                copies = rng.randint(1, 2) if several and not by_loads else 1
                self.groups.append(list(range(len(self.keys), len(self.keys) + copies)))
                self.keys += [name] * copies
        self.family = ConfigurationSet(self.function, self.keys, self.groups, sign)
        self.prices = self._prices(names)
        self.slacks = {}
        for pick in product(*([None, *group] for group in self.groups)):
            items = frozenset(pick) - {None}
            value = self._value({self.keys[item] for item in items})
            self.slacks[items] = sign * (value - sum(self.prices[item] for item in items))
        self.least = min(self.slacks.values())
        size = max(map(abs, self.slacks.values())) + sum(map(abs, self.prices))
        self.dust = size / 10**35 if self.function.error else 0

    def _value(self, chosen):
        return costs.value(self.spec, frozenset(chosen))

    def _prices(self, names):
        """Marginal costs make for ties, and for every constraint tight when the cost is linear."""
        rng, style = self.rng, self.rng.choice(["marginal", "marginal", "share", "share", "any"])
        whole, weights = self._value(names) or Fraction(1), self.spec.get("weights")
        prices = []
        for key in self.keys:
            if style == "marginal":
                before = {e for e in names if e != key and rng.random() < 0.4}
                price = self._value(before | {key}) - self._value(before)
            elif style == "share" and weights and any(map(costs.number, weights.values())):
                share = costs.number(weights[key]) / sum(map(costs.number, weights.values()))
                price = whole * share * Fraction(rng.choice([10, 10, 9, 11, 7]), 10)
            else:
                price = whole * Fraction(rng.randint(-2, 8), 12) * rng.choice([1] * 20 + [10**25])
            prices.append(price * (1 + rng.choice([0, 0, 0, 1, -1]) * Fraction(1, 10**18)))
        return prices

    def assert_sound(self, best):
        assert abs(best.slack - self.slacks[frozenset(best.items)]) <= self.dust
        assert best.floor <= self.least + self.dust

    def assert_exact(self, best):
        self.assert_sound(best)
        assert best.floor == best.slack

    def offers(self):
        """The arguments that the oracles for sums take, with the linear share taken off."""
        structure = self.function.structure
        pairs = zip(self.keys, self.prices, strict=True)
        gains = RationalVector.of(
            self.sign * (p - structure.linear.get(key, 0)) for key, p in pairs
        )
        tops = gains.numerators.tolist()
        offers = {key: (tops[item], item) for item, key in enumerate(self.keys)}
        return structure.curves, offers, gains.denominator


signs = pytest.mark.parametrize("sign", [1, -1])


def sweep(count):
    """Seeds in batches, since one case takes a millisecond."""
    return pytest.mark.parametrize("batch", seeds(7 * count))


def cases(batch, *arguments, **options):
    return (Case(seed, *arguments, **options) for seed in range(16 * batch, 16 * batch + 16))


@pytest.mark.quick_cases(1)
@signs
@sweep(8)
def test_enumeration_counts_and_orders_exactly_across_blocks(batch, sign, monkeypatch):
    monkeypatch.setattr("instances.costs.layout._BLOCK", [2, 6, 2**15][batch % 3])
    for case in cases(batch, sign):
        layout, prices = case.family.layout, case.prices
        enumeration = Enumeration(layout, case.family.tabulation, RationalVector.of(prices), sign)
        # To the last bit, an irrational cost is what the product computes.
        slacks = [sign * (case.family.value(c) - sum(prices[i] for i in c)) for c in layout]
        for items, slack in zip(layout, slacks, strict=True):
            assert abs(slack - case.slacks[frozenset(items)]) <= case.dust
        ranked = sorted(zip(slacks, range(len(slacks)), strict=True))
        assert enumeration.least() == ranked[0]
        tight = case.rng.choice(slacks)
        for threshold in (tight, tight + Fraction(1, 10**150), ranked[0][0], 10**400, -(10**400)):
            below = [found for found in ranked if found[0] < threshold]
            assert enumeration.below(Fraction(threshold), 3) == (len(below), below[:3])


@pytest.mark.quick_cases(2)
@signs
@sweep(8)
def test_small_families_are_answered_exactly(batch, sign):
    for case in cases(batch, sign):
        case.assert_exact(case.family.best(RationalVector.of(case.prices)))


@pytest.mark.quick_cases(2)
@signs
@sweep(8)
def test_the_methods_for_large_families_give_true_floors_and_settle_a_goal(
    batch, sign, monkeypatch
):
    for name in (
        "dispatch._QUICK_WORK",
        "dispatch._TINY",
        "by_load._SMALL_GRID",
        "by_load._STATES",
    ):
        monkeypatch.setattr(f"{ORACLES}.{name}", 0)
    monkeypatch.setattr(f"{ORACLES}.splitting._ROUNDS", (0, 5))
    monkeypatch.setattr(f"{ORACLES}.splitting._ROUNDS_WITH_GOAL", (0, 10))
    for case in cases(batch, sign):
        case.assert_sound(case.family.best(RationalVector.of(case.prices)))
        for goal in (case.least - case.dust, case.least + case.dust + Fraction(1, 10**150)):
            best = case.family.best(RationalVector.of(case.prices), goal)
            case.assert_sound(best)
            assert not best.floor < goal <= best.slack


@pytest.mark.quick_cases(2)
@signs
@sweep(9)
def test_one_curve_of_a_load_is_solved_exactly(batch, sign):
    for case in cases(batch, sign, draw.CURVES):
        # A sum of powers may bend both ways, and is then sampled before it gets here.
        if "powers" not in str(case.spec) and case.function.top:
            gains, units = RationalVector.of(sign * p for p in case.prices), case.function.units
            tops = gains.numerators.tolist()
            options = [[(units.get(case.keys[i], 0), tops[i], i) for i in g] for g in case.groups]
            case.assert_exact(best_by_load(case.function, options, gains.denominator, sign))


@sweep(4)
def test_a_minimum_cut_solves_any_sum_of_fixed_charges(batch):
    for case in cases(batch, 1, ("coverage", "cut", "facility_value"), grouped=False):
        case.assert_exact(best_by_minimum_cut(*case.offers()))


@pytest.mark.quick_cases(1)
@signs
@sweep(3)
@pytest.mark.slow
def test_splitting_gives_a_true_floor_under_a_sum_of_curves(batch, sign, monkeypatch):
    monkeypatch.setattr(f"{ORACLES}.split_proposals._SMALL_GRID", [0, 2**12][batch % 2])
    monkeypatch.setattr(f"{ORACLES}.splitting._ROUNDS", (0, 20))

    def several(rng, names):
        kinds = rng.choices([*draw.CURVES, "coverage", "cut"], k=3)
        return {"type": "sum", "terms": [draw.set_function(rng, kind, names) for kind in kinds]}

    for case in cases(batch, sign, ("sum",), grouped=False, spec=several):
        if case.function.structure and case.function.structure.curves:
            case.assert_sound(best_by_splitting(*case.offers(), sign, None))


def test_a_sum_of_curves_whose_loads_pass_the_range_of_floats_is_checked():
    names = [f"e{k}" for k in range(40)]
    awkward = {e: 1 + Fraction(1, 10**12 + k) for k, e in enumerate(names)}
    square = instances.Power(2)
    cost = instances.Sum([square.of(awkward), square.of(dict.fromkeys(names, 1))])
    instance = instances.Covering(names, cost, [{"e0": 1, "e1": 1}])
    assert certify.check_dual(instance, certify.CoveringDuals({}, {"e0": 1, "e1": 1})).holds


def test_a_curve_that_is_sampled_may_pass_the_range_of_numbers_in_a_file():
    cost = instances.Powers([(1, 0.5), (1, 3)]).of({"a": 1e40, "b": 2e40})
    report = certify.run(instances.Covering(["a", "b"], cost, [{"a": 1, "b": 1}]))
    assert report.optimum.value == pytest.approx(1e120)


def test_an_irrational_cost_of_unknown_shape_is_never_called_exact():
    cost = instances.Powers([(1, 0.5), (1, 2)]).of({"a": 3, "b": 10**5})
    report = certify.run(instances.Covering(["a", "b"], cost, [{"a": 1}]))
    assert (report.lp.exact, report.optimum.exact) == (None, None)
    assert (report.exact - 9) ** 2 <= 3
