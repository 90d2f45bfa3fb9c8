"""The JSON instance file: every cost reads and writes exactly, and every fault has a place."""

import json
from decimal import Decimal
from fractions import Fraction

import jsonschema
import pytest

import instances
from instances import (
    Allocation,
    Coverage,
    Cut,
    FixedCharge,
    InputError,
    Linear,
    Packing,
    Piecewise,
    Plateau,
    Polynomial,
    Power,
    Powers,
    Sum,
    Table,
)
from instances.applications.facility_value import FacilityValue
from instances.formats.json_parsing import parse_json
from instances.formats.json_text import format_json
from instances.formats.schema import schema
from tests.instances.formats.samples import JSON, SAMPLES

CURVES = [
    ({"type": "linear"}, Linear()),
    ({"type": "power", "exponent": 1.5, "coefficient": "1/3"}, Power("3/2", "1/3")),
    ({"type": "polynomial", "coefficients": [1, 0, 0.1]}, Polynomial([1, 0, "1/10"])),
    ({"type": "powers", "terms": [[2, 1], [3, 5]], "scale": 7}, Powers([(2, 1), (3, 5)], 7)),
    ({"type": "plateau", "exponent": 2, "m1": 1, "m2": 4}, Plateau(2, 1, 4)),
    ({"type": "fixed_charge", "charge": 3}, FixedCharge(3)),
    ({"type": "fixed_charge", "charge": 3, "then": {"type": "linear"}}, FixedCharge(3, Linear())),
    ({"type": "piecewise", "points": [[1, 2], [3, 3]]}, Piecewise([(1, 2), (3, 3)])),
]
TABLE = Table({("j1",): 1, ("j2",): 2, ("j1", "j2"): "5/2"})
FUNCTIONS = [
    *((form | {"weights": {"j1": 2}}, curve.of({"j1": 2})) for form, curve in CURVES),
    ({"type": "sum", "terms": [{"type": "sum", "terms": []}]}, Sum([Sum([])])),
    ({"type": "coverage", "sets": {"j1": ["p"]}}, Coverage({"j1": ["p"]})),
    ({"type": "facility_value", "benefits": {"j1": {"p": 2}}}, FacilityValue({"j1": {"p": 2}})),
    ({"type": "table", "values": [[["j2", "j1"], 2.5], [["j1"], 1], [["j2"], 2]]}, TABLE),
    ({"type": "table", "elements": ["j1", "j2"], "values": [0, 1, 2, 2.5]}, TABLE),
]
CUT = ({"type": "cut", "edges": [["j1", "j2", 3]]}, Cut([("j1", "j2", 3)]))


@pytest.fixture(scope="module")
def validator():
    jsonschema.Draft202012Validator.check_schema(schema())
    return jsonschema.Draft202012Validator(schema())


def allocation(cost):
    requests = [{"strategies": [{"m": 1}]}, {"strategies": [{"m": 2}]}]
    return {"format": 1, "problem": "allocation", "resources": {"m": cost}, "requests": requests}


def packing(objective):
    keys = {"resources": ["j1", "j2"], "objective": objective, "rows": []}
    return {"format": 1, "problem": "packing", **keys}


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        *(
            (allocation(form), Allocation({"m": cost}, [[{"m": 1}], [{"m": 2}]]))
            for form, cost in CURVES + FUNCTIONS
        ),
        *((packing(form), Packing(["j1", "j2"], cost, [])) for form, cost in [*FUNCTIONS, CUT]),
    ],
)
def test_every_cost_is_read_written_and_in_the_schema(data, expected, validator):
    assert instances.from_json(data) == instances.loads(json.dumps(data)) == expected
    assert instances.loads(instances.dumps(expected)) == expected
    validator.validate(data)
    validator.validate(instances.to_json(expected))


@pytest.mark.parametrize("name", instances.examples())
def test_every_example_has_a_summary_and_survives_saving(name, validator, tmp_path):
    assert instances.examples()[name]
    instance = instances.load(name)
    instances.save(instance, tmp_path / "copy")
    assert instances.load(tmp_path / "copy") == instances.load(f"{name}.json") == instance
    validator.validate(instances.to_json(instance))


@pytest.mark.parametrize("form", SAMPLES)
def test_converting_changes_nothing(form):
    instance = instances.loads(SAMPLES[form][0])
    converted = instances.loads(instances.dumps(instance))
    assert (converted, converted.application) == (instance, instance.application)


def test_the_schema_refuses_what_the_reader_does(validator):
    for cost in ({"type": "power"}, {"type": "linear", "x": 1}, {"type": "power", "exponent": -1}):
        assert not validator.is_valid(allocation(cost))
    assert not validator.is_valid(packing({"type": "linear"}))


def test_editors_keys_change_nothing(validator):
    data = json.loads(JSON) | {"$schema": "schema.json", "description": "A cover"}
    validator.validate(data)
    assert instances.from_json(data) == SAMPLES["json"][1]


def test_a_decimal_is_not_rounded_to_a_float():
    instance = instances.loads(JSON.replace("2.5", "0.1000000000000000000001"))
    assert instance.objective.weights["x2"] == Fraction(10**21 + 1, 10**22)
    assert instances.loads(instances.dumps(instance)) == instance


def test_any_name_survives_and_none_can_steer_a_terminal():
    names = ["\x1b[2J", "\x9b\u202e", 'é "\\', "", "\u2028\n", "{[😀"]
    instance = Packing(names, Linear().of(dict.fromkeys(names, 1)), [])
    text = instances.dumps(instance)
    assert text.replace("\n", "").isprintable()
    assert instances.loads(text.encode()) == instance


def test_an_empty_instance_is_not_an_error():
    data = {"format": 1, "problem": "allocation", "resources": {}, "requests": []}
    assert instances.from_json(data) == Allocation({}, [])
    assert instances.loads("0 0", format="scp").resources == ()


def test_the_json_layer_keeps_long_numbers_and_brackets_in_text():
    text = format_json({"a": ["[" * 500, 1, 0.1, {}], "b": {"c": [[]]}})
    assert parse_json(text) == {"a": ["[" * 500, 1, Decimal("0.1"), {}], "b": {"c": [[]]}}
    assert parse_json("9" * 5000) == Decimal("9" * 5000)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("2.5", "NaN", 'line 2: after the key "x2": expected a finite number'),
        ("2.5", "-Infinity", 'line 2: after the key "x2": expected a finite number'),
        ("2.5", "1e999999999", "line 2: .*the exponent .* is out of range"),
        ("2.5", "1e" + "9" * 50, "line 2: .*the exponent .* is out of range"),
        ("2.5", "1e400", r"objective.weights.x2: 1e\+400 is out of range"),
        ("2.5", "9" * 5000, "objective.weights.x2: the number is too long"),
        ("2.5", "9" * 500_000, "line 2: .* is too long"),
        ("2.5", "-2.5", "objective.weights.x2: must not be negative"),
        ("2.5", '"1/0"', "objective.weights.x2: .* divides by zero"),
        ("2.5", "true", "objective.weights.x2: expected a number, got true"),
        ("2.5", "2,5", "line 2, column 63: not valid JSON"),
        ("2.5", "[" * 100_000, "line 2: .*nested too deeply"),
        ('"x4": 1}},', '"x4": 1,}},', "line 2, .*a comma may not come last"),
        ('"x4": 1}},', '"x4": 1}}, // cost', "line 2, .*comments are not allowed"),
        ('"x2": 2.5', '"\\u00781": 2.5', 'line 2: the key "x1" is given twice'),
        ('"x2": 2.5', '"x9": 2.5', 'objective: "x9" is not a resource'),
        ('"x2", "x3"', '"x2", "x2"', 'resources: the name "x2" is used twice'),
        ('"x2", "x3"', '2.0, "x3"', r"resources\[1\]: expected text in double quotes, got 2.0"),
        ('"rows"', '"row"', '^unknown key "row"; did you mean "rows"'),
        ('"linear",', '"linear", "rate": 1,', '^objective: unknown key "rate"'),
        ('"linear"', '"Linear"', 'objective: unknown type "Linear"; did you mean "linear"'),
        ('"linear"', "[]", "objective: unknown type a list"),
        ('"linear"', '"power"', '^objective: the key "exponent" is missing'),
        ('"weights"', '"weight"', 'objective: the key "weights" is missing'),
        ('"linear"', '"power", "exponent": 0', "objective: exponent: must be positive"),
        ('"linear"', '"piecewise", "points": [[5, 9], [20, 0]]', "objective: .* never falls"),
        ('"format": 1', '"format": 2', "format: this version reads format 1, got 2"),
        ('"format": 1', '"format": true', "format: this version reads format 1, got true"),
        ('"format": 1,', "", '^the key "format" is missing'),
        ('"covering"', '"cover"', 'problem: unknown problem "cover"; did you mean "covering"'),
        ('{"x3": 1}}', '{"x3": 0.5}}', r"rows\[2\]: nothing can cover this row"),
        ('{"x3": 1}}', '{"y": 1}}', r'rows\[2\]: coefficients: "y" is not a resource'),
        ('{"x3": 1}}', '{"x3": 1}, "rhs": -1}', r"rows\[2\].rhs: must not be negative"),
        ('{"coefficients"', '{"name": "r", "coefficients"', 'rows: the name "r" is used twice'),
    ],
    ids=lambda value: value[:24],
)
def test_a_fault_has_a_place_and_a_cause(old, new, message):
    with pytest.raises(InputError, match=message):
        instances.loads(JSON.replace(old, new))


def test_a_request_needs_a_strategy():
    data = allocation({"type": "linear"}) | {"requests": [{"name": "j", "strategies": []}]}
    with pytest.raises(InputError, match=r'requests\[0\] \("j"\): .*at least one strategy'):
        instances.from_json(data)


def test_data_that_holds_itself_is_refused():
    cost = {"type": "fixed_charge", "charge": 1}
    cost["then"] = cost
    with pytest.raises(InputError, match="nested too deeply"):
        instances.from_json(allocation(cost))
