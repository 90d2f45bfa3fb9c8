"""Public benchmark files, against published optima and independently computed runs."""

import random
from fractions import Fraction

import pytest

import certify
import instances

pytestmark = pytest.mark.slow


def figures(report):
    return report.online.value, report.bound, report.lp.value, report.optimum.value


@pytest.mark.parametrize(
    ("file", "options", "mode", "expected"),
    [
        ("steiner/data.9", {}, "auto", (3.97305, 2.296684, 3, 5)),
        ("steiner/data.9", {"cost": "power:2"}, "auto", (18.179474, 4.442342, 9, 25)),
        ("steiner/data.15", {}, "explicit", (7.01889, 3.769982, 5, 9)),
        (
            "mknap/mknap1.txt",
            {"index": 2},
            "auto",
            (1206.834478, 10191.599131, 9297.712467, 8706.1),
        ),
        ("setcover/scp41.txt", {}, "auto", (1058.579822, 311.928439, 429, 429)),
    ],
)
def test_a_whole_run(public_data, file, options, mode, expected):
    report = certify.run(instances.load(public_data / file, **options), lp=mode)
    assert report.verdict == "certified"
    assert figures(report) == pytest.approx(expected, rel=1e-6)
    assert report.lp.exact is not None
    assert mode == "auto" or report.lp.explicit.agree


@pytest.mark.parametrize(
    ("file", "index", "lp", "optimum"),
    [
        ("setcover/scp46.txt", None, 557.25, 560),
        ("setcover/scpe1.txt", None, 3.47949159047, 5),
        ("steiner/data.27", None, 9, 18),
        ("mknap/mknap1.txt", 1, 4134.07407407, 3800),
        ("mknap/mknap1.txt", 3, 4127.88659794, 4015),
        ("mknap/mknap1.txt", 4, 6155.33333333, 6120),
        ("mknap/mknap1.txt", 5, 12462.1041667, 12400),
        ("mknap/mknap1.txt", 6, 10672.3458782, 10618),
        ("mknap/mknap1.txt", 7, 16612.8212341, 16537),
        ("knapsack/f1_l-d_kp_10_269", None, 312.222222222, 295),
        ("knapsack/f5_l-d_kp_15_375", None, 488.904033863, 481.069368),
        ("knapsack/f8_l-d_kp_23_10000", None, 10000.4918033, 9767),
        ("knapsack/knapPI_1_100_1000_1", None, 9279.64485981, 9147),
    ],
)
def test_the_published_optimum_is_reached(public_data, file, index, lp, optimum):
    report = certify.run(instances.load(public_data / file, index=index))
    assert (report.lp.status, report.optimum.status) == ("optimal", "optimal")
    assert report.optimum.proof == "exact"
    assert (report.lp.value, report.optimum.value) == pytest.approx((lp, optimum), rel=1e-9)


def published_optima(public_data):
    lines = (public_data / "SOURCES.tsv").read_text().splitlines()
    return [line.split("\t") for line in lines[1:]]


@pytest.mark.parametrize(
    "file", ["setcover/scp41.txt", "mps/stein27.mps", "uflp/cap71.txt", "uflp/cap101.txt"]
)
def test_a_certificate_proves_the_published_optimum(public_data, file):
    (published,) = (float(row[4]) for row in published_optima(public_data) if row[0] == file)
    report = certify.run(instances.load(public_data / file))
    assert (report.optimum.status, report.optimum.proof) == ("optimal", "exact")
    assert certify.verify(report.certificate()).optimum == pytest.approx(published, abs=1e-3)


@pytest.mark.parametrize(("name", "count"), [("mknap1", 7), ("mknap2", 48)])
def test_every_multiple_knapsack_is_proved(public_data, name, count):
    file = f"mknap/{name}.txt"
    optima = [Fraction(row[4]) for row in published_optima(public_data) if row[0] == file]
    assert len(optima) == count
    for index, optimum in enumerate(optima, 1):
        found = certify.run(instances.load(public_data / file, index=index), lp="off").optimum
        assert (found.status, found.proof, found.exact) == ("optimal", "exact", optimum)


def test_the_first_knapsack_problem_refutes_only_the_ratio(public_data):
    report = certify.run(instances.load(public_data / "mknap/mknap1.txt", index=1))
    assert report.failed == ["ratio"]


def test_a_squared_load_of_a_thousand_resources(public_data):
    report = certify.run(instances.load(public_data / "setcover/scp41.txt", cost="power:2"))
    assert (report.verdict, report.dual.constraints) == ("certified", "2^1000+1000")
    assert report.optimum.exact == 429**2
    assert 0.99 * 429**2 <= report.lp.bound <= 429**2


def test_an_unfinished_optimum_is_bounded(public_data):
    report = certify.run(instances.load(public_data / "setcover/scpcyc06.txt"), time_limit=5)
    assert (report.verdict, report.optimum.status) == ("certified", "bounded")
    assert 48 <= report.optimum.bound <= 60 <= report.optimum.value


def test_sioux_falls_is_bounded_within_a_hundredth(public_data):
    network = instances.load(public_data / "routing/tntp/SiouxFalls_net.tntp")
    report = certify.run(network, time_limit=120)
    assert report.verdict == "certified"
    assert report.online.value == pytest.approx(11285499.35, abs=0.01)
    assert 0.99 * 7194256 <= report.lp.bound <= report.optimum.value


def test_two_hundred_jobs_with_a_cubic_cost():
    rng, machines = random.Random(0), {f"m{k}": instances.Power(3) for k in range(10)}
    jobs = [[{name: rng.randint(1, 20)} for name in machines] for _ in range(200)]
    report = certify.run(instances.Allocation(machines, jobs))
    assert (report.verdict, report.dual.tolerance, report.dual.violated) == ("certified", 0, 0)
    assert 0.99 * report.optimum.value <= report.lp.bound <= report.optimum.value
