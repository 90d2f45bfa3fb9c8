"""Whole runs on the applications, the generators and public networks."""

import json
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

import certify
import instances
from certify.cli import app
from instances import Allocation, generate
from instances.generators import defaults, generator_kinds
from tests.instances.applications import drawn


@st.composite
def three_ways(draw):
    """One instance: written out by brute force, with its own listing, and with oracles alone."""
    if draw(st.booleans()):
        build, given = instances.routing, draw(drawn.networks(3))
        strategies = [drawn.link_sets(given[0], demand) for demand in given[1]]
    else:
        build, given = instances.prize_collecting, draw(drawn.schedules(3))
        strategies = [drawn.profiles(job) for job in given[1]]
    listed = build(*given)
    with drawn.unlisted():
        implicit = build(*given)
        assert all(request.strategies.listing is None for request in implicit.requests)
    return Allocation(listed.resources, strategies), listed, implicit


def uses(instance):
    return [set(request.strategies.uses) for request in instance.requests]


@pytest.mark.slow
@settings(max_examples=30)
@given(three_ways(), st.sampled_from([{}, {"lam": 1, "mu": 0}, {"lam": 2, "mu": "1/3"}]))
def test_implicit_strategies_give_what_writing_them_out_gives(forms, constants):
    written, listed, implicit = forms
    assert uses(listed) == uses(written)
    expected = certify.run(written, **constants)
    assert expected.lp.status == expected.optimum.status == "optimal"
    for instance in (listed, implicit):
        report = certify.run(instance, **constants)
        assert report.online.exact == expected.online.exact
        assert report.lp.value == pytest.approx(expected.lp.value, rel=1e-7)
        assert (report.optimum.status, report.optimum.exact) == ("optimal", expected.optimum.exact)
        # A use that no strategy has adds dual constraints, so it can only weaken the check.
        if uses(instance) == uses(written):
            assert (report.verdict, report.failed) == (expected.verdict, expected.failed)
            assert report.dual.exact == expected.dual.exact
            assert report.bound == pytest.approx(expected.bound, rel=1e-7)
        elif report.verdict == "certified":
            assert expected.verdict == "certified"


@pytest.mark.parametrize("kind", generator_kinds())
@pytest.mark.slow
def test_each_generator_gives_an_instance_that_is_solved(kind):
    instance = generate(kind)
    report = certify.run(instance, "packing-guarded" if instance.problem == "packing" else None)
    assert report.verdict == "certified"
    assert report.lp.status == report.optimum.status == "optimal"


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(("k", "theorem"), [(1, 1), (2, 5.8284), (3, 56.9476)])
def test_the_lower_bound_family_approaches_the_theorems_ratio(k, theorem):
    n = 12
    report = certify.run(generate("greedy-lower-bound", requests=n, cost=f"power:{k}"), lp="off")
    assert report.online.value == n
    assert report.ratio.actual == pytest.approx(n / (1 + (n - 1) / theorem), rel=1e-4)


@pytest.mark.parametrize("n", [3, 9])
def test_opening_charges_make_greedys_ratio_and_lambda_grow(n):
    report = certify.run(generate("opening-charges", requests=n))
    assert (report.online.value, report.optimum.value) == (n, 1)
    assert report.ratio.claimed == pytest.approx(n)


def test_the_packing_families_refute_algorithm_2():
    assert "primal" in certify.run(generate("rising-values")).failed
    assert certify.run(generate("many-rows")).failed == ["ratio"]


@pytest.mark.slow
def test_the_configuration_lp_has_no_gap_on_parallel_edges():
    assert certify.run(generate("parallel-edges", resources=9)).lp.value == 1


def command(*words):
    return CliRunner().invoke(app, ["generate", *map(str, words)])


@pytest.mark.slow
def test_the_command_takes_every_option_of_every_kind():
    listing = command().stdout
    for kind in generator_kinds():
        assert f"\n{kind} " in f"\n{listing}"
        sizes = {k: v + 1 if isinstance(v, int) else v for k, v in defaults(kind).items()}
        result = command(kind, "--seed", 3, *(f"--{k}={v}" for k, v in sizes.items()))
        assert json.loads(result.stdout) == instances.to_json(generate(kind, 3, **sizes))


def test_the_command_writes_a_file_only_for_good_options(tmp_path):
    out = tmp_path / "made.json"
    for words in (["routing", "--slots", 2], ["nothing"], []):
        assert command(*words, "--out", out).exit_code == 2
    assert not out.exists()
    assert command("routing", "--out", out).exit_code == 0
    assert instances.load(out) == generate("routing")


@pytest.mark.slow
def test_sioux_falls_is_certified_near_its_splittable_optimum(public_data):
    instance = instances.load(public_data / "routing/tntp/SiouxFalls_net.tntp")
    assert (len(instance.requests), len(instance.resources)) == (528, 76)
    report = certify.run(instance)
    assert report.verdict == "certified"
    assert report.online.value == pytest.approx(11285499.35, abs=0.005)
    assert report.lp.bound >= 0.99 * 7194256


@pytest.mark.slow
def test_braess_keeps_its_tiny_coefficients(public_data):
    report = certify.run(instances.load(public_data / "routing/tntp/Braess_net.tntp"))
    # All six trips take one outer path: 6·(1e-8 + 10·6) + 6·(50 + 6).
    assert report.verdict == "certified"
    assert report.online.exact == report.optimum.exact == 696 + Fraction(6, 10**8)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "options", "links"),
    [
        ("sndlib/polska.txt", {"paths": 2}, 18),
        ("zoo/Abilene.graphml", {}, 14),
        ("zoo/Marwan.gml", {}, 18),
    ],
)
def test_public_networks_are_certified_and_convert_exactly(public_data, file, options, links):
    instance = instances.load(public_data / "routing" / file, **options)
    assert len(instance.resources) == links
    assert instances.loads(instances.dumps(instance)) == instance
    assert certify.run(instance, lp="off", time_limit=5).verdict == "certified"
