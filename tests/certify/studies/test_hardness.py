import itertools
import json
import random
from contextlib import suppress
from fractions import Fraction as F
from itertools import islice

import pytest
from typer.testing import CliRunner

import certify
import instances
from certify.cli import app
from certify.running.judge import judge
from certify.studies.families import online_lps, read_family
from certify.studies.hardness import solving, tree
from instances import OnlineLP
from instances.basics import clock
from instances.basics.errors import OutOfTimeError
from lp_models.solving import folding
from lp_models.solving.simplex import BoundedLP, Infeasible, Optimal
from tests.brute_force.best_ratios import best_online_ratio, prefix_value

TABLE = {
    "ski-rental price": [F(4, 3), F(27, 19), F(256, 175)],
    "nested-matching size": [F(4, 3), F(18, 13), F(24, 17)],
    "nested-set-cover size": [F(3, 2), F(11, 6), F(25, 12)],
    "rising-values size": [1 + F(9, 10) * (n - 1) for n in (2, 3, 4)],
}


@pytest.mark.parametrize("kind", TABLE)
def test_the_table(kind):
    assert [certify.hardness(f"{kind}={n}").ratio.exact for n in (2, 3, 4)] == TABLE[kind]


@pytest.mark.slow
def test_nothing_beats_water_filling_on_all_graphs_of_four_and_four():
    result = certify.hardness("matching offline=4 online=4", time_limit=None)
    assert (result.instances, result.ratio.exact) == (50_625, F(24, 17))


def drawn_family(seed):
    """Every rule, relation and sign, in a tree of eight instances whose prefixes are feasible."""
    rng = random.Random(seed)

    def variable(name, rows=()):
        rule, lower = rng.choice(["fixed", "rising", "free"]), rng.choice([0, 0, -1])
        column = {row: rng.randint(-1, 2) for row in rows}
        return {
            "name": name,
            "cost": rng.randint(-1, 4),
            "lower": lower,
            "upper": 3,
            "rule": rule,
            "column": column,
        }

    def arrival(k):
        entries = {name: rng.randint(0, 2) for name in ["a", "b", *(f"x{j}" for j in range(k + 1))]}
        relation = rng.choice([">=", "<="] * 3 + ["="])
        row = {
            "name": f"r{k}",
            "coefficients": entries,
            "relation": relation,
            "rhs": rng.randint(1, 4),
        }
        earlier = [f"r{j}" for j in range(k) if rng.random() < 0.3]
        return {
            "variables": [variable(f"x{k}", earlier)],
            "rows": [row],
            "data": rng.choice([None, 1]),
        }

    start = {
        "sense": rng.choice(["min", "max"]),
        "variables": [variable("a"), variable("b")],
        "rows": [],
    }
    orders = itertools.product(*([arrival(k), arrival(k)] for k in range(3)))
    family = [dict(start, arrivals=list(own), constant=rng.choice([0, 0, 2])) for own in orders]
    return [lp for lp in family if None not in [prefix_value(lp, k) for k in (1, 2, 3)]]


class Follower:
    def __init__(self, moves):
        self.moves = moves

    def start(self, setup):
        self.left = iter(self.moves)

    def arrive(self, arrival):
        return next(self.left).decisions


def moves_to(result, prefix):
    move = result.policy[prefix]
    return [move] if move.parent is None else [*moves_to(result, move.parent), move]


@pytest.mark.parametrize("seeds", [range(5, 8), pytest.param(range(8, 40), marks=pytest.mark.slow)])
def test_drawn_families_agree_with_a_plain_lp_and_the_policy_keeps_the_rules(seeds):
    seen = set()
    for family in filter(None, map(drawn_family, seeds)):
        members, expected = [OnlineLP(**lp) for lp in family], best_online_ratio(family)
        try:
            result = certify.hardness(members)
        except instances.InputError:
            assert all(prefix_value(lp, k) < 0 for lp in family for k in (1, 2, 3))
            continue
        seen.add(result.status)
        if result.status != "exact":
            assert result.status == expected and result.adversary
            continue
        assert result.ratio.value == pytest.approx(expected)
        assert sum(draw.probability for draw in result.adversary) in (1, result.ratio.exact - 1)
        for move in result.policy:
            moves, member = moves_to(result, move.prefix), members[move.member - 1]
            run = judge(member.prefix(len(moves)), Follower(moves))
            lp = prefix_value(family[move.member - 1], len(moves))
            worse, better = (run.value, lp)[:: member.sign]
            assert not run.violations and (lp < 0 or worse <= expected * better + 1e-7)
    assert seen >= ({"exact", "infeasible", "unbounded"} if len(seeds) > 6 else {"exact"})


def test_the_adversary_of_nested_matching_is_a_uniform_order():
    result = certify.hardness("nested-matching size=3")
    assert [(own.probability, own.lp) for own in result.adversary] == [(F(1, 6), 3)] * 6
    assert -sum(own.multiplier for own in result.multipliers) == F(13, 6)  # each rhs is 1


def guess(rule, shown=(None, None)):
    """x must equal a bit that is revealed second."""
    bit = {"name": "bit", "coefficients": {"x": 1}, "relation": "="}
    x = {"name": "x", "cost": 1, "upper": 1, "rule": rule}
    return [
        OnlineLP("min", [x], (), [{"data": shown[b]}, {"rows": [dict(bit, rhs=b)]}]) for b in (0, 1)
    ]


def test_rules_and_data_decide_what_can_be_done():
    assert certify.hardness(guess("rising")).ratio.exact == 1
    assert certify.hardness(guess("fixed", ({"k": [1]}, {"k": [1]}))).status == "infeasible"
    assert certify.hardness(guess("fixed", (True, 1))).status == "unbounded"


def test_covering_and_packing():
    cost = instances.Linear().of(dict.fromkeys("abc", 1))
    rows = ([dict.fromkeys(own[k:], 1) for k in range(3)] for own in itertools.permutations("abc"))
    assert certify.hardness(
        instances.Covering(["a", "b", "c"], cost, own) for own in rows
    ).ratio.exact == F(11, 6)
    assert certify.hardness([instances.generate("rising-values")]).ratio.exact == F(37, 10)


def test_refusals(monkeypatch):
    for family, said in [
        ([], "no instance"),
        ([instances.load("two-machines")], "worst-case"),
        ([instances.load("quadratic-cover")], "linear objective"),
        ([online_lps.season(2, 2), online_lps.graph(1, [[1]])], "instance 2 .* same problem"),
        ([OnlineLP("max", [{"name": "x", "cost": 1}])], "instance 1 .* unbounded"),
        ([OnlineLP("min", constant=-1)], "below 0"),
    ]:
        with pytest.raises(instances.InputError, match=said):
            certify.hardness(family)
    with pytest.raises(instances.UnfinishedError, match="100,000 instances"):
        certify.hardness("matching offline=5 online=5")
    monkeypatch.setattr(tree, "MOST_ARRIVALS", 10)
    with pytest.raises(instances.UnfinishedError, match="10 arrivals"):
        certify.hardness(online_lps.season(2, days) for days in itertools.count(1))


def test_out_of_time_a_part_of_the_family_gives_a_lower_bound(monkeypatch, tmp_path):
    def only_small(lp):
        if len(lp.rows) > 400:
            raise OutOfTimeError("the time limit was reached")
        return folding.solve_checked(lp)

    monkeypatch.setattr(solving, "solve_checked", only_small)
    out = tmp_path / "out.json"
    done = CliRunner().invoke(
        app, ["hardness", "--family", "matching", "--json", "--out", str(out)]
    )
    result = json.loads(done.stdout)
    assert (done.exit_code, result["policy"], result["ratio"]["exact"]) == (3, None, None)
    assert 1 <= result["ratio"]["lower"] <= 18 / 13 and result == json.loads(out.read_text())


def test_a_wrong_answer_or_a_wrong_symmetry_is_noticed(monkeypatch):
    lp = BoundedLP([1, 2], [(0, None)] * 2, [{0: 1, 1: 1}], [(1, None)])
    right, tiny = Optimal(F(1), [F(1), F(0)], {0: F(1)}), F(1, 10**30)
    assert folding.is_proved(lp, right)
    for wrong in (
        Optimal(1 - tiny, [1 - tiny, F(0)], {0: 1 - tiny}),
        Optimal(1 + tiny, [1 + tiny, F(0)], {0: 1 + tiny}),
        Infeasible({0: F(1)}),
    ):
        assert not folding.is_proved(lp, wrong)
    monkeypatch.setattr(folding, "_groups", lambda _: ([0], [0, 0]))
    assert folding.solve_checked(lp) == right


def test_a_generator_that_swallows_the_time_limit_has_not_come_to_its_end():
    def family():
        yield from islice(read_family("ski-rental price=2"), 1)
        with suppress(Exception):
            while True:
                clock.tick()

    assert certify.hardness(family(), time_limit=0.4).status == "undecided"


@pytest.mark.parametrize(("listed", "ratio", "notes"), [(list, 1, 1), (sorted, F(4, 3), 0)])
def test_an_order_that_tells_the_future_is_pointed_out(listed, ratio, notes):
    def triangle(order):
        lp = instances.LPBuilder("max")
        for u in "ab":
            lp.row(u, lp.sum() <= 1)
        for v in range(2):
            lp.arrive()
            edges = [lp.variable(f"{u}{v}", cost=1, column={u: 1}) for u in listed(order[v:])]
            lp.row(f"v{v}", lp.sum(edges) <= 1)
        return lp.build()

    result = certify.hardness([triangle("ab"), triangle("ba")])
    assert result.ratio.exact == ratio
    assert sum("only in the order" in note for note in result.notes) == notes
