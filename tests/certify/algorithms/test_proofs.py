"""The classic proofs: their constants, their slips, and the forms of LP that they take."""

import ast
import math
import sys
from fractions import Fraction as F
from itertools import combinations, islice, permutations, product
from random import Random

import pytest
from typer.testing import CliRunner

import certify
import instances
from certify.algorithms import PROOFS
from certify.cli import app
from certify.running.judge import judge
from certify.running.player import Configured, HypothesisError, Player
from instances import OnlineLP

MATCHING = ["greedy-matching", "water-filling", "ranking", "adwords"]
NAMES = ["ski-rental", "random-ski-rental", "set-cover", "linear-packing", *MATCHING]
NAMES += ["rounded-set-cover"]


def printed(name):
    return CliRunner().invoke(app, ["proofs", name]).stdout


def accepts(name, lp):
    return Player(name, "online_lp").accepts(lp)


def row(name, coefficients, relation="<=", rhs=1):
    return {"name": name, "coefficients": coefficients, "relation": relation, "rhs": rhs}


def ski(price, days, rent=1, scale=1, early=False, **marks):
    rents = [{"name": f"r{j}", "cost": rent, **marks} for j in range(days)]
    relation = ">=" if scale > 0 else "<="
    arrivals = [
        {
            "variables": [] if early else [own],
            "rows": [row(f"d{j}", {own["name"]: scale, "b": scale}, relation, scale)],
        }
        for j, own in enumerate(rents)
    ]
    return OnlineLP("min", [{"name": "b", "cost": price, **marks}, *rents * early], [], arrivals)


def matching(graph, offline="start", own="row", scale=1, value=1, capacity=1, **marks):
    """``offline`` says when a waiting vertex's row comes, and ``own`` how an arrival's does."""
    relation, seen, arrivals = "<=" if scale > 0 else ">=", {}, []

    def limit(name, edges, most=1):
        return row(name, dict.fromkeys(edges, scale), relation, scale * most)

    known = [limit(f"u{u}", [], capacity) for u in set().union(*graph) if offline == "start"]
    for j, neighbours in enumerate(graph):
        edges, rows = {}, []
        for u in neighbours:
            edge = edges[f"{u}-{j}"] = {"name": f"{u}-{j}", "cost": value, "column": {}, **marks}
            seen.setdefault(u, []).append(edge["name"])
            due = {"start": 0, "first": 1, "second": 2, "anew": len(seen[u])}[offline]
            if len(seen[u]) == due:
                rows.append(limit(f"u{u}" + f"@{j}" * (offline == "anew"), seen[u], capacity))
            elif len(seen[u]) > due:
                edge["column"][f"u{u}"] = scale
        if own == "start":
            known.append(limit(f"v{j}", []))
            for edge in edges.values():
                edge["column"][f"v{j}"] = scale
        elif own != "needed" or len(edges) > 1:
            rows.insert(0 if j % 2 else len(rows), limit(f"v{j}", edges))
        arrivals.append({"variables": list(edges.values()), "rows": rows})
    return OnlineLP("max", [], known, arrivals)


def triangle(n):
    return [list(range(j, n)) for j in range(n)]


def ranking_by_hand(graph):
    sizes = []
    for order in permutations(set().union(*graph)):
        free = list(order)
        for neighbours in graph:
            for u in [u for u in free if u in neighbours][:1]:
                free.remove(u)
        sizes.append(len(order) - len(free))
    return F(sum(sizes), len(sizes))


@pytest.mark.parametrize("price", range(1, 13))
def test_ski_rental_meets_its_constant_exactly(price):
    expected = {
        "ski-rental": 1 + 1 / ((1 + F(1, price)) ** price - 1),
        "random-ski-rental": 1 / (1 - (1 - F(1, price)) ** price),
    }
    for name, ratio in expected.items():
        run = judge(ski(price, price + 1), name)
        assert (run.verdict, run.tolerance, run.claimed) == ("certified", 0, ratio)
        assert (run.value, run.duals.value) == (ratio * price, price)


@pytest.mark.parametrize("name", ["ski-rental", "random-ski-rental", "set-cover"])
@pytest.mark.parametrize(
    "form", [{"upper": 1}, {"rent": 2}, {"rent": 9}, {"scale": -3}, {"early": True}], ids=str
)
def test_ski_rental_may_be_written_in_any_form(name, form):
    run = judge(ski(5, 6, **form), name, every_step=True)
    assert (run.verdict, run.tolerance) == ("certified", 0)


def test_water_filling_on_the_triangle():
    run = judge(matching(triangle(4)), "water-filling")
    assert (run.verdict, run.value, run.value_is_exact) == ("certified", F(17, 6), True)
    assert run.claimed == pytest.approx(math.e / (math.e - 1), rel=1e-15)


@pytest.mark.parametrize(
    ("n", "size"),
    [
        *[(2, F(3, 2)), (3, F(13, 6)), (4, F(67, 24))],
        pytest.param(5, F(137, 40), marks=pytest.mark.slow),
        pytest.param(6, F(2921, 720), marks=pytest.mark.slow),
    ],
)
def test_ranking_on_the_triangle(n, size):
    run = judge(matching(triangle(n)), "ranking")
    assert (run.verdict, run.value, run.tolerance) == ("certified", size, 0)
    assert (run.random.method, run.random.outcomes) == ("enumeration", math.factorial(n))
    assert run.claimed == pytest.approx(math.e / (math.e - 1), rel=1e-15)


@pytest.mark.slow
def test_ranking_on_every_graph_of_three_and_three():
    choices = [own for k in range(4) for own in combinations(range(3), k)]
    for graph in product(choices, repeat=3):
        run = judge(matching(graph), "ranking")
        assert (run.verdict, run.value) == ("certified", ranking_by_hand(graph)), graph


@pytest.mark.parametrize("offline", ["start", "first", "second", "anew"])
@pytest.mark.parametrize("own", ["row", "start", "needed"])
@pytest.mark.parametrize("count", [1, pytest.param(6, marks=pytest.mark.slow)])
def test_a_matching_may_be_written_in_any_form(offline, own, count):
    draw = Random(f"{offline} {own}")
    for number in range(count):
        graph = [draw.sample(range(3), draw.choice([1, 1, 2, 3])) for _ in range(4)]
        scale, value = draw.choice([1, 2, -1]), draw.choice([1, 3])
        upper = 1 if own == "needed" or number % 2 else None
        lp = matching(graph, offline, own, scale, value, upper=upper)
        for name in MATCHING:
            run = judge(lp, name, every_step=True)
            assert run.verdict == "certified", (name, graph)
            assert run.value == value * judge(matching(graph), name).value


@pytest.mark.parametrize("name", ["greedy-matching", "water-filling", "adwords"])
def test_waiting_vertices_may_have_capacities(name):
    graph = [own for own in triangle(3) for _ in range(2)]
    assert judge(matching(graph, "first", capacity=2), name).verdict == "certified"


def test_greedy_takes_the_edges_of_any_graph_one_at_a_time():
    edges = [
        {"name": e, "cost": 1, "column": dict.fromkeys(e, 1)} for e in ("ab", "bc", "ca", "cd")
    ]
    lp = OnlineLP("max", [], [row(v, {}) for v in "abcd"], [{"variables": [e]} for e in edges])
    run = judge(lp, "greedy-matching")
    assert (run.verdict, run.value) == ("certified", 2)
    assert not accepts("water-filling", lp) and not accepts("ranking", lp)


@pytest.mark.parametrize(
    ("name", "lp"),
    [
        ("ski-rental", ski(3, 4, integer=True)),
        ("ski-rental", ski(3, 4, rule="fixed")),
        ("random-ski-rental", ski(3, 4, upper=F(1, 2))),
        ("set-cover", ski(3, 4, integer=True)),
        ("set-cover", matching(triangle(2))),
        ("water-filling", matching(triangle(2), integer=True)),
        ("ranking", matching(triangle(2), capacity=2)),
        ("greedy-matching", matching(triangle(2), capacity=F(3, 2))),
        ("greedy-matching", ski(3, 4)),
        ("adwords", matching(triangle(2), capacity=F(3, 2), integer=True)),
        ("linear-packing", matching(triangle(2), "second")),
        (Configured("linear-packing", {"d": 1}), matching(triangle(2))),
    ],
)
def test_outside_its_hypothesis_a_proof_says_what_it_needs(name, lp):
    with pytest.raises(HypothesisError, match="It needs"):
        judge(lp, name)


@pytest.mark.parametrize("name", PROOFS)
def test_a_proof_that_refuses_only_integer_marks_says_how_to_drop_them(name):
    file = instances.to_json(instances.load(name))
    for step in [file, *file["arrivals"]]:
        for own in step.get("variables", []):
            own["integer"] = True
    if not accepts(name, marked := instances.from_json(file)):
        with pytest.raises(HypothesisError, match="--relax"):
            judge(marked, name)
        assert accepts(name, instances.loads(instances.dumps(marked), relax=True))


def changed_at_random(lp, draw):
    """One number, mark or row of the file is changed."""
    file = instances.to_json(lp)
    steps = [file, *file["arrivals"]]
    variables = [own for step in steps for own in step.get("variables", [])]
    rows = [own for step in steps for own in step.get("rows", [])]
    variable, limit = draw.choice(variables), draw.choice(rows)
    extra = {own["name"]: 1 for own in draw.sample(variables, min(len(variables), 2))}
    part, key, options = draw.choice(
        [
            (variable, "cost", [-1, 0, 2, 0.5]),
            (variable, "upper", [0, 0.5, 1, 2]),
            (variable, "lower", [None, -1, 0.5]),
            (variable, "integer", [True, False]),
            (variable, "rule", ["fixed", "rising", "free"]),
            (variable, "column", [{}, {limit["name"]: 1}, {limit["name"]: 2}]),
            (limit, "rhs", [-1, 0, 0.5, 2]),
            (limit, "relation", ["<=", ">=", "="]),
            (file, "constant", [-5, 5]),
            (steps[-1], "rows", [[], [*steps[-1].get("rows", []), row("more", extra)]]),
        ]
    )
    part[key] = draw.choice(options)
    return instances.from_json(file)


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("count", [10, pytest.param(100, marks=pytest.mark.slow)])
def test_a_proof_holds_on_its_family_and_on_whatever_else_it_accepts(name, count):
    draw = Random(name)
    family = list(islice(Player(name, "online_lp").algorithm.family(3), 6 * count))
    for lp in draw.choices(family, k=count):
        assert judge(lp, name).verdict == "certified", instances.dumps(lp)
        try:
            other = changed_at_random(lp, draw)
        except instances.InputError:
            continue
        if accepts(name, other):
            assert judge(other, name).verdict == "certified", instances.dumps(other)


def test_adwords_is_no_weaker_than_its_source():
    for r in (F(1, 10), F(2, 7), F(1, 2)):
        run = judge(matching([[0]], capacity=1 / r), Configured("adwords", {"rmax": r}))
        assert 1.58 < run.claimed <= 1 / ((1 - (1 + r) ** (-1 / r)) * (1 - r))


@pytest.mark.parametrize(
    ("name", "key", "values"),
    [
        ("adwords", "rmax", [0, -1, "abc", True]),
        ("linear-packing", "d", [0, F(3, 2), "abc", True]),
        ("linear-packing", "rho", [0, F(1, 2), "abc", True]),
    ],
)
def test_senseless_advance_knowledge_is_named(name, key, values):
    lp = matching([[0]])
    for value in [*values, math.nan, math.inf]:
        with pytest.raises(instances.CertifyError, match=f"{key}: must be a"):
            judge(lp, Configured(name, {key: value}))
    for value in values:
        told = OnlineLP("max", [], lp.rows, lp.arrivals, data={key: value})
        with pytest.raises(instances.InputError, match=f"data: {key}: must be a"):
            judge(told, name)
        assert judge(told, Configured(name, {key: 2})).verdict == "certified"


def test_packing_without_advance_knowledge_survives_values_that_keep_doubling():
    arrivals = [
        {"variables": [{"name": f"x{j}", "cost": 2**j, "column": {"c": 1}}]} for j in range(40)
    ]
    lp = OnlineLP("max", [], [row("c", {})], arrivals)
    told = judge(lp, Configured("linear-packing", {"rho": 2**39}))
    assert judge(lp, "linear-packing").verdict == told.verdict == "certified"
    assert told.claimed == pytest.approx(80, abs=0.01)


@pytest.mark.parametrize(
    ("name", "right", "wrong", "claim"),
    [
        ("ski-rental", "return 1 + 1 / self.c", "return 1.582", "ratio"),
        ("ski-rental", "** int(b) *", "** int(b + 1) *", "invariant"),
        ("random-ski-rental", "self.theta < self.p", "self.theta < self.p**2", "ratio"),
        ("rounded-set-cover", "y / scale", "y * 2", "dual"),
        ("rounded-set-cover", "[chosen] = 1", "[chosen] = self.p[chosen]", "primal"),
        ("set-cover", "y / scale", "y", "dual"),
        ("linear-packing", "x.cost * self.divisor()", "x.cost", "primal"),
        ("greedy-matching", "+= edge.value", "+= edge.value / 2", "dual"),
        ("water-filling", "math.exp(low) * math.expm1(high - low)", "float(high - low)", "dual"),
        ("ranking", "edge.value * self.factor", "edge.value", "dual"),
        ("ranking", "self.random.shuffled(edges)", "list(edges)[::-1]", "dual"),
        (
            "adwords",
            "(1 + self.r) * self.c / (self.c - 1) + self.allowed_shortfall()",
            "1.582",
            "ratio",
        ),
    ],
)
@pytest.mark.quick_cases(4)
def test_a_slip_in_a_printed_copy_is_refuted(name, right, wrong, claim, tmp_path):
    source, lp = printed(name), instances.load(name)
    assert source.count(right) == 1
    (tmp_path / "right.py").write_text(source, encoding="utf-8")
    (tmp_path / "wrong.py").write_text(source.replace(right, wrong), encoding="utf-8")
    copy = judge(lp, f"{tmp_path / 'right.py'}:{PROOFS[name]}")
    assert copy.verdict == "certified" and copy.player.name != name
    assert claim in judge(lp, f"{tmp_path / 'wrong.py'}:{PROOFS[name]}").failed


@pytest.mark.parametrize("name", PROOFS)
def test_a_proof_uses_only_the_public_interface(name):
    public = {"certify": certify.__all__, "instances": instances.__all__}
    for node in ast.walk(ast.parse(printed(name))):
        if isinstance(node, ast.Import):
            assert {own.name for own in node.names} <= {*public, *sys.stdlib_module_names}
        elif isinstance(node, ast.ImportFrom) and node.module in public:
            assert {own.name for own in node.names} <= set(public[node.module])
        elif isinstance(node, ast.ImportFrom):
            assert node.module.partition(".")[0] in sys.stdlib_module_names
        elif isinstance(node, ast.Attribute) and getattr(node.value, "id", "") in public:
            assert node.attr in public[node.value.id]


def test_the_command_lists_every_proof_and_suggests_a_name():
    assert [
        line.split()[0] for line in CliRunner().invoke(app, ["proofs"]).stdout.splitlines()
    ] == list(PROOFS)
    result = CliRunner().invoke(app, ["proofs", "waterfilling"])
    assert result.exit_code == 2 and "water-filling" in result.stderr
