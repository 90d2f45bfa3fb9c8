"""What ``load`` takes, and its options."""

import io
import subprocess
import sys

import pytest

import instances
from instances import FixedCharge, InputError, Linear, Piecewise, Plateau, Polynomial, Power
from instances.costs.cost_spec import parse_cost
from tests.instances.formats.samples import COVER, JSON, SAMPLES


def test_a_file_comes_before_an_example_of_its_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "crossing.json").write_text(JSON)
    assert instances.load("crossing.json") == COVER
    assert instances.load("crossing").problem == "allocation"


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(JSON.encode("utf-16"))))
    assert instances.load("-") == COVER


@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        ("two-machine", {}, 'two-machine: there is no such file.*did you mean "two-machines"'),
        ("missing/two-machines.json", {}, "two-machines.json: there is no such file$"),
        (".", {}, "it is a folder"),
        ("a\0b", {}, "no such file"),
        ({"format": 1}, {}, "from_json"),
        ("crossing", {"format": "csv"}, "--format: expected one of json, "),
        ("crossing", {"format": "scp"}, "crossing: line 1: the number of rows"),
        ("crossing", {"index": 0}, "--index: expected a whole number, 1 or more"),
        ("crossing", {"index": 2}, "--index: there is no problem 2: .* only one"),
        ("crossing", {"paths": 2}, "--paths: does not apply to the format json, only to .*sndlib"),
        ("crossing", {"cost": 2}, "--cost: expected a curve"),
        ("directed-cut", {"cost": "power:2"}, "--cost: .* the objective has no weights"),
        ("crossing", {"cost": "cubic"}, '--cost "cubic": expected one of linear'),
        ("crossing", {"cost": "power"}, "expected power:K"),
        ("crossing", {"cost": "power:-1"}, "exponent: must be positive"),
        ("crossing", {"cost": "polynomial:1,,3"}, r"coefficients\[1\]: expected a finite number"),
        ("crossing", {"cost": "plateau:2,40,10"}, "m2: must be at least m1"),
    ],
)
def test_a_bad_argument_is_named(source, options, message):
    with pytest.raises(InputError, match=message):
        instances.load(source, **options)


@pytest.mark.parametrize(
    ("spec", "curve"),
    [
        ("linear", Linear()),
        ("Power: 3/2", Power(1.5)),
        ("power:2,5", Power(2, coefficient=5)),
        ("polynomial:1,0,3", Polynomial([1, 0, 3])),
        ("plateau:2,10,40", Plateau(exponent=2, m1=10, m2=40)),
        ("fixed-charge:3,0.5", FixedCharge(3, Linear(0.5))),
        ("piecewise:1,2,3,3", Piecewise([(1, 2), (3, 3)])),
    ],
)
def test_a_cost_spec_names_a_curve(spec, curve):
    assert parse_cost(spec) == curve


@pytest.mark.parametrize("form", [form for form in SAMPLES if form not in ("cap", "gap")])
def test_cost_bends_the_objective_and_keeps_its_weights(form):
    text, plain = SAMPLES[form]
    instance = instances.loads(text, cost="power:2")
    assert instance.objective.value(frozenset({"x1", "x3"})) == (
        plain.objective.value(frozenset({"x1", "x3"})) ** 2
    )
    assert instance.rows == plain.rows


@pytest.mark.parametrize("form", SAMPLES)
def test_cost_does_the_same_before_and_after_converting(form):
    text, plain = SAMPLES[form]
    bent = instances.loads(text, cost=Power(3))
    assert bent != plain
    assert instances.loads(instances.dumps(plain), cost="power:3") == bent


def test_cost_replaces_the_curve_of_every_resource():
    assert set(instances.load("opening-cost", cost="power:3").resources.values()) == {Power(3)}


def test_importing_the_package_loads_no_slow_library():
    code = "import instances, sys; print({'pydantic', 'networkx', 'pulp'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
