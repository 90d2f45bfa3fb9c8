import os
import pickle
import re
import subprocess
import sys

import pytest

import instances
from instances import InputError, generate
from instances.generators import defaults, generator_kinds
from instances.generators.costs import COST_TYPES

WORST = ["parallel-edges", "rising-values", "many-rows", "greedy-lower-bound", "opening-charges"]


@pytest.mark.parametrize("kind", generator_kinds())
def test_an_instance_survives_writing_and_pickling_at_any_small_size(kind):
    counts = [name for name, value in defaults(kind).items() if isinstance(value, int)]
    for seed, sizes in enumerate([{}, *(dict.fromkeys(counts, n) for n in (1, 2, 3))]):
        if (kind, sizes.get("resources")) != ("routing", 1):
            instance = generate(kind, seed, **sizes)
            assert instances.loads(instances.dumps(instance)) == instance
            assert pickle.loads(pickle.dumps(instance)) == instance


@pytest.mark.parametrize("kind", generator_kinds())
def test_only_random_kinds_depend_on_the_seed(kind):
    assert generate(kind, 1) == generate(kind, 1)
    assert (generate(kind, 1) == generate(kind, 2)) == (kind in WORST)


@pytest.mark.slow
def test_no_instance_depends_on_the_order_of_hashes():
    script = """if True:
        import instances as i
        from instances.generators import defaults, generator_kinds
        for kind in generator_kinds():
            mixed = "cost" in defaults(kind) and kind != "greedy-lower-bound"
            for seed in range(4):
                made = i.generate(kind, seed, **{"cost": "mixed"} if mixed else {})
                print(i.dumps(made), [r.strategies.uses for r in getattr(made, "requests", ())])
    """
    first, second = (
        subprocess.check_output([sys.executable, "-c", script], env=os.environ | hashing)
        for hashing in ({"PYTHONHASHSEED": "1"}, {"PYTHONHASHSEED": "2"})
    )
    assert first == second


@pytest.mark.parametrize("cost", [cost for cost in COST_TYPES if cost != "mixed"])
def test_every_type_of_cost_can_be_asked_for(cost):
    written = {"concave": "piecewise", "directed_cut": "cut"}.get(cost, cost)
    for kind in ["packing"] if written == "cut" else ["allocation", "covering", "packing"]:
        assert f'"type": "{written}"' in instances.dumps(generate(kind, cost=cost))


def test_sizes_are_kept():
    network = generate("routing", requests=5, resources=9, paths=3)
    assert [demand["paths"] for demand in instances.to_json(network)["demands"]] == [3] * 5
    assert len(generate("load_balancing", resources=2, dimensions=3).resources) == 6
    rows = generate("submodular-maximisation", rows=2, constraint="partition").rows
    assert [row.name for row in rows] == ["part 1", "part 2"]


@pytest.mark.parametrize(
    ("kind", "sizes", "message"),
    [
        ("ruoting", {}, 'did you mean "routing"?'),
        ("routing", {"rows": 2}, "--rows: does not apply to routing, which takes --requests"),
        ("routing", {"requests": 0}, "--requests: expected a whole number of at least 1"),
        ("routing", {"seed": -1}, "--seed: expected a whole number"),
        ("routing", {"resources": 1}, "at least 2 nodes"),
        ("routing", {"cost": "coverage"}, "needs a curve"),
        ("packing", {"cost": "steep"}, "expected a curve such as power:2, or one of linear"),
        ("packing", {"resources": 10**9}, "too large"),
        ("packing", {"resources": 40, "cost": "table"}, "a random table has at most"),
        ("covering", {"cost": "cut"}, "a cost that never falls"),
        ("greedy-lower-bound", {"cost": "power:0.5"}, "needs power:K"),
        ("submodular-maximisation", {"constraint": "matroid"}, "expected one of knapsack"),
    ],
)
def test_bad_options_are_refused(kind, sizes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        generate(kind, **sizes)
