import copy
import json
import pickle
import re

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import instances
from instances import InputError, Power
from instances.formats.application_models import MODELS
from instances.formats.bundled import example_text
from instances.formats.schema import schema

FILES = {name: json.loads(example_text(name)) for name in instances.examples()}
FILES = {name: data for name, data in FILES.items() if "application" in data}


def test_every_application_has_an_example():
    assert len({data["application"] for data in FILES.values()}) == len(MODELS) == 8


@pytest.mark.quick_cases(2)
@pytest.mark.parametrize("name", FILES)
def test_an_example_survives_writing_and_pickling_and_fits_the_schema(name):
    instance = instances.load(name)
    written = instances.to_json(instance)
    assert instance.application.kind == FILES[name]["application"]
    for again in (instances.from_json(written), pickle.loads(pickle.dumps(instance))):
        assert again == instance
        assert instances.to_json(again) == written
    validator = jsonschema.Draft202012Validator(schema())
    assert validator.is_valid(written) and validator.is_valid(FILES[name])
    assert not validator.is_valid(written | {"stray": 1})


@pytest.mark.parametrize("name", ["routing", "load-balancing", "energy-scheduling"])
def test_the_cost_option_replaces_every_curve(name):
    instance = instances.load(name, cost="power:4")
    assert set(instance.resources.values()) == {Power(4)}
    assert instances.loads(instances.dumps(instance)) == instance


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("routing", {"nodes": ["west"]}, 'links[0]: "north" is not a node'),
        ("routing", {"terminals": ["sea"]}, 'terminals: "sea" is not a node'),
        ("routing", {"demands": [{"source": "hub", "target": "east", "paths": 0}]}, "[0]: paths"),
        ("load-balancing", {"jobs": [{"loads": {"fast": [1, -1]}}]}, "jobs[0].loads.fast[1]: must"),
        ("load-balancing", {"jobs": [{"name": "a", "loads": {}}] * 2}, '"a" is used twice'),
        ("energy-scheduling", {"unit": 2}, 'jobs[0] ("sync"): volume: expected a whole number'),
        ("facility-location", {"facilities": [{"name": "f"}] * 2}, '"f" is used twice'),
        ("submodular-maximisation", {"matching": {"gate": ["u"]}}, "matching.gate: item 2 is"),
    ],
)
def test_a_fault_names_its_place(name, change, message):
    with pytest.raises(InputError, match=re.escape(message)):
        instances.from_json(FILES[name] | change)


def places(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if isinstance(value, dict | list):
            yield from places(value)


@pytest.mark.slow
@settings(max_examples=400)
@given(st.sampled_from(list(FILES)), st.data())
def test_a_mangled_form_gives_an_input_error_or_an_instance_that_converts(name, data):
    file = copy.deepcopy(FILES[name])
    spots = list(places(file))
    odd = st.sampled_from([None, True, 0, 1, -1, 0.5, 10**9, 1e100, 1e-100, "", "x", [], {}, [1]])
    holder, key = spots[data.draw(st.integers(0, len(spots) - 1))]
    holder[key] = copy.deepcopy(data.draw(odd | st.sampled_from([h[k] for h, k in spots])))
    try:
        instance = instances.from_json(file)
    except InputError:
        return
    assert instances.loads(instances.dumps(instance)) == instance
