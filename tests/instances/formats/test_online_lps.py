"""Other people's models, and tables of matchings, as online LPs."""

import csv
import json
from fractions import Fraction

import jsonschema
import pytest

import certify
import instances
from instances import InputError
from instances.formats.schema import schema
from tests.certify.cli.test_file_commands import certify as command

MODEL = """Minimize
 cost: 2 x + 3 n + 5
Subject To
 band: -4 <= x + n <= 6
 idle: x - n <= 1e30
 floor: 2 n >= 1
Bounds
 -9 <= x <= 9
General
 n
End
"""
COVER = "min\n a + b + c\nst\n a + b >= 1\n b + c >= 1\n a + c >= 1\nbin\n a b c\nend"


def test_a_general_model_has_one_arrival_and_may_go_below_zero():
    lp = instances.loads(MODEL)
    assert lp == instances.loads(MODEL, arrivals="none")
    assert (len(lp.arrivals), list(lp.all_rows)) == (1, ["band_lower", "band_upper", "floor"])
    report = certify.run(lp)
    assert (report.verdict, report.online.value, report.lp.value) == ("certified", -2, -2.5)
    assert certify.run(instances.loads(MODEL, relax=True)).optimum.value == -2.5


def test_each_order_reveals_the_same_program():
    once, rows, columns = (instances.loads(MODEL, arrivals=a) for a in ("none", "rows", "columns"))
    assert once.entries == rows.entries == columns.entries
    assert [len(arrival.rows) for arrival in rows.arrivals] == [2, 1]
    assert [own.rule for own in rows.variables] == ["rising", "rising"]
    assert columns.arrival_names == ["x", "n"]
    assert not any(row.coefficients for row in columns.rows)
    for lp in (once, rows, columns):
        text = instances.dumps(lp)
        assert instances.loads(text) == lp
        assert instances.loads(text, arrivals="rows") == rows
        relaxed = instances.loads(text, relax=True)
        assert relaxed.arrival_names == lp.arrival_names
        assert not relaxed.all_variables["n"].integer


def test_a_covering_is_an_online_lp_on_request():
    saved = instances.dumps(instances.loads(COVER))
    assert instances.loads(saved, arrivals="rows") == instances.loads(COVER, arrivals="rows")
    assert certify.run(instances.loads(saved, relax=True)).optimum.value == 1.5


@pytest.mark.parametrize(
    ("source", "options", "cause"),
    [
        ("two-machines", {"arrivals": "rows"}, "--arrivals: applies only to"),
        ("quadratic-cover", {"relax": True}, "--relax: the objective is not linear"),
        ("two-machines", {"arrivals": "row"}, "expected rows, columns or none"),
        ("two-machines", {"relax": "no"}, "expected True or False"),
    ],
    ids=range(4),
)
def test_what_is_no_linear_program_is_refused(source, options, cause):
    with pytest.raises(InputError, match=cause):
        instances.load(source, **options)


@pytest.mark.parametrize("section", ["Semi-Continuous\n x", "SOS\n s: S1:: x:1 n:2"])
def test_relaxing_does_not_hide_what_is_not_linear(section):
    with pytest.raises(InputError, match="semi-continuous or an ordered set"):
        instances.loads(MODEL.replace("End", f"{section}\nEnd"), relax=True)


@pytest.mark.quick_cases(1)
@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("OBJSENSE MAXIMIZE\nROWS\n N o\nCOLUMNS\n x o 1\nBOUNDS\n UP B x 4\nENDATA", 4),
        ("*SENSE:Maximize\nROWS\n N o\nCOLUMNS\n x o 1\nBOUNDS\n UP B x 4\nENDATA", 4),
        ("min\n x\nst\n x + 1 >= 3\nend", 2),
        ("min\n x\nst\n 1e-8 x >= 1e-8\nend", 1),
        ("min\n x\nst\n 1e-12 x + y >= 2\nbounds\n y <= 1\nend", 10**12),
        ("min\n 1e25 x\nst\n 1e18 x >= 3e18\nend", 3e25),
        ("max\n 1e-9 x + 2e-9 y\nst\n 2 x + 3 y <= 7.5\ngen\n x y\nend", 4e-9),
        ("max\n x\nst\n x <= 0.9999999999\ngen\n x\nend", 0),
        ("min\n x - y\nst\n 3 x - 3 y >= 1\ngen\n x y\nend", 1),
    ],
    ids=range(9),
)
def test_what_misleads_a_solver_has_its_exact_optimum(text, value):
    optimum = certify.run(instances.loads(text, arrivals="none")).optimum
    assert (float(optimum.value), optimum.proof) == (value, "exact")


def test_a_table_is_a_matching_as_the_proofs_take_it():
    lp = instances.loads("name;a;b\nv;x;2,5\na;1;\nalone;;0\n", as_="matching")
    assert [(row.name, row.relation, row.rhs) for row in lp.rows] == [
        ("a", "<=", 1),
        ("b", "<=", 1),
    ]
    assert {name: list(own) for name, own in lp.entries.items()} == {
        "a": ["v-a", "a-a"],
        "b": ["v-b"],
        "v": ["v-a", "v-b"],
        "a (arriving)": ["a-a"],
        "alone": [],
    }
    assert [own.cost for own in lp.all_variables.values()] == [1, Fraction(5, 2), 1]


def test_a_markdown_fence_is_no_vertex():
    text = "name,a\nv,1\n"
    assert instances.loads(f"```csv\n{text}```\n", as_="matching") == instances.loads(
        text, as_="matching"
    )


@pytest.mark.slow
def test_water_filling_takes_a_table():
    text = "name,a,b,c,d\nv1,x,x,x,x\nv2,,x,x,x\nv3,,,x,x\nv4,,,,x\n"
    report = certify.run(instances.loads(text, as_="matching"), "water-filling")
    assert (report.verdict, float(report.online.value)) == ("certified", pytest.approx(17 / 6))


@pytest.mark.slow
def test_generated_ones_fit_the_schema_and_are_certified():
    for seed in range(5):
        lp = instances.generate("online-lp", seed)
        jsonschema.validate(json.loads(instances.dumps(lp)), schema())
        assert certify.run(lp).verdict == "certified"


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["lp/afiro.mps", "lp/exmip1.lp", "lp/flugpl.mps", "lp/lseu.mps", "mps/p0033.mps"]
)
def test_public_models_have_their_published_values(name, public_data, tmp_path):
    lines = csv.reader((public_data / "SOURCES.tsv").read_text().splitlines(), delimiter="\t")
    line = next(line for line in lines if line[0] == name)
    proof = tmp_path / "proof.json"
    asked = "--json", "--certificate", proof, "--time-limit", "600"  # whatever the machine
    report = json.loads(command("run", public_data / name, *asked).stdout)
    assert (report["verdict"], report["optimum"]["proof"]) == ("certified", "exact")
    found = report["optimum"]["value"], report["lp"]["value"]
    assert found == pytest.approx((float(line[5]), float(line[7])), rel=1e-10)
    assert command("verify", proof).exit_code == 0


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({"relax": True}, "--relax"),
        ({"arrivals": "rows", "relax": True}, "--arrivals rows --relax"),
    ],
)
def test_a_description_stays_and_says_what_came_after_it(options, flags):
    text = json.dumps(instances.to_json(instances.loads(COVER)) | {"description": "A triangle"})
    assert instances.loads(text, **options).description == f"A triangle (before {flags})"
