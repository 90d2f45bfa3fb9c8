"""MPS and LP files: read exactly when they are 0/1 covering or packing, and otherwise refused."""

from fractions import Fraction

import highspy
import pytest

import instances
from instances import Covering, InputError, Linear, Row
from tests.instances.formats.samples import LP, MPS, PACK

SENSE = "OBJSENSE\n    MAX\n"


def edited(text, *changes):
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


@pytest.mark.parametrize(
    "text",
    [
        edited(MPS, SENSE, "OBJSENSE MAXIMIZE\n"),
        "*SENSE:Maximize\n" + edited(MPS, SENSE, ""),
        edited(MPS, SENSE, "", "value              ", "value             -"),
        "*SENSE:Maximize\n"
        + edited(MPS, SENSE, "", "value              ", "value -", "8.0", "8.000000000000e0"),
        MPS.lower(),
        edited(MPS, "    M2        'MARKER'                 'INTEND'\n", ""),
        edited(MPS, "RHS       r1", "r1", "BND", ""),
        edited(MPS, "5.1", "0.51D+01"),
        edited(MPS, "ROWS\n", "OBJNAME\n value\nROWS\n N  other\n"),
        edited(MPS, "BOUNDS\n", "RANGES\n RNG r1 8\nBOUNDS\n"),
        edited(MPS, "NAME          PACK\n", ""),
        LP.lower(),
        " ".join(LP.split("\n")[1:]),
        "\n".join(LP.split()[3:]).replace("Subject\nTo", "s.t."),
        edited(LP, "Maximize", "min", "6 x1 + 5.1 x2 + 4 x3 + 3 x4", "-6x1-5.1x2-4x3+-3x4"),
        edited(LP, "5 x1 + 4 x2 + 2 x4 <= 8", "-5 x1 - 4 x2 - 2 x4 >= -8"),
        edited(LP, "5 x1 + 4 x2 + 2 x4 <= 8", "2 x1 + 4 x2 + 1 + 2 * x4 + 3 x1 =< 9"),
        edited(LP, "5 x1 + 4 x2 + 2 x4 <= 8", "-inf <= 5 x1 + 4 x2 + 2 x4 < 8e0"),
        edited(LP, "5 x1 + 4 x2 + 2 x4 <= 8", "8 >= 5 x1 + 4 x2 + 2 x4"),
        edited(LP, "r1:", "", "r2:", "", "value:", ""),
        edited(LP, "Bounds", " idle: x1 + x2 >= 0\nBounds", "End", "semi-continuous\nEnd"),
    ],
    ids=range(21),
)
def test_every_spelling_of_a_model_is_the_same_instance(text):
    assert instances.loads(text) == PACK


def test_fixed_columns_allow_blanks_in_names():
    instance = instances.loads(edited(MPS, "x1  ", "my x", "r1\n", "r 1\n", "r1 ", "r 1"))
    assert instance.rows[0] == Row({"my x": 5, "x2": 4, "x4": 2}, 8, "r 1")


@pytest.mark.parametrize("name", ["bin", "end", "st", "x[1,2]", "größe", "e1", "inf_1", "R1."])
def test_a_name_may_look_like_anything(name):
    for text in (LP, MPS):
        instance = instances.loads(text.replace("x2", name))
        assert instance.resources == ("x1", name, "x3", "x4")
        assert instance.rows[1].coefficients[name] == 7


def test_tiny_and_long_numbers_stay_exact():
    for text in (LP, MPS):
        instance = instances.loads(edited(text, "0.1", "1e-30", "5.1", "5.10000000000000000001"))
        assert instance.rows[1].coefficients["x4"] == Fraction(1, 10**30)
        assert instance.objective.weights["x2"] == Fraction(51, 10) + Fraction(1, 10**20)


def test_a_constant_on_the_left_moves_to_the_right():
    instance = instances.loads("min x + y\nst\nc: 2 x + y + 1 >= 3\nbox: x <= 1\nbin x y\nend")
    rows = [Row({"x": 2, "y": 1}, 2, "c")]
    assert instance == Covering(["x", "y"], Linear().of({"x": 1, "y": 1}), rows)


@pytest.mark.parametrize("suffix", ["mps", "lp"])
def test_what_highs_writes_is_read(suffix, tmp_path):
    highs = highspy.Highs()
    highs.silent()
    x = [highs.addBinary(obj=c, name=f"x{k}") for k, c in enumerate([6, 5.5, 4, 3], 1)]
    highs.addConstr(5 * x[0] + 4 * x[1] + 2 * x[3] <= 8, name="r1")
    highs.addConstr(x[0] + 7 * x[1] + 3 * x[2] + 0.25 * x[3] <= 9, name="r2")
    highs.setMaximize()
    highs.writeModel(str(tmp_path / f"model.{suffix}"))
    expected = instances.loads(edited(LP, "5.1", "5.5", "0.1", "0.25"))
    assert instances.load(tmp_path / f"model.{suffix}") == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (edited(MPS, SENSE, ""), 'line 5: row "r1": it is a packing row.*minimises a cost'),
        (edited(MPS, " L  r2", " G  r2"), 'line 8: row "r2": it is a covering row'),
        (edited(MPS, " L  r2", " E  r2"), 'row "r2": it is an equality'),
        (edited(MPS, " L  r2", " L  r1"), 'line 8: the row "r1" is declared twice'),
        (edited(MPS, " 7.0", "-7.0"), 'row "r2": its coefficients have both signs.*"x2"'),
        (edited(MPS, " 5.1", "-5.1"), 'column "x2": its objective coefficient is -5.1'),
        (edited(MPS, "5.1", "nan"), "line 13: expected a finite number"),
        (edited(MPS, "x2        r2", "x2        r9"), 'line 14: the row "r9" is not declared'),
        (edited(MPS, "x2        r2", "x2        r1"), 'line 14: the column "x2" has two values'),
        (edited(MPS, "INTORG", "INTEND"), 'column "x1": it is continuous from 0 to 1'),
        (edited(MPS, "BV BND       x2", "LO BND x2 0"), 'column "x2": .* integer from 0 to inf'),
        (edited(MPS, "BV BND       x2", "FX BND x2 2"), 'column "x2": it is fixed at 2'),
        (edited(MPS, "BV BND       x2", "UP BND x1 0"), "two different upper bounds"),
        (edited(MPS, "BV BND       x2", "BV BND x9"), 'line 23: the column "x9" is not declared'),
        (edited(MPS, "BV BND       x2", "SC BND x2 1"), '"x2" is semi-continuous'),
        (edited(MPS, "BOUNDS", " RHS value 4\nBOUNDS"), "the objective: it has the constant -4"),
        (edited(MPS, "BOUNDS", " B value 0\nBOUNDS"), 'RHS holds two sets, "RHS" and "B"'),
        (edited(MPS, "BOUNDS", "RANGES\n R r1 3\nBOUNDS"), '"r1": it is limited on both sides'),
        (edited(MPS, "ENDATA", "QUADOBJ\n x1 x1 2\nENDATA"), "line 24: .* QUADOBJ section"),
        (edited(LP, "<= 8", "<= -8"), 'line 5: row "r1": no 0/1 values satisfy it'),
        (edited(LP, "<= 8", "<= 7 + 1"), "line 5: expected the end of the row"),
        (edited(LP, "+ 4 x2", "4 x2"), 'line 5: expected \\+, -, <=, >= or =, got "4"'),
        (edited(LP, "r2:", "r1:"), 'line 6: the row "r1" is declared twice'),
        (edited(LP, "3 x4", "3 x4 + [ x1 ^ 2 ] / 2"), "line 3: the model is quadratic"),
        (edited(LP, "3 x4", "3 x4 + 2"), "the objective: it has the constant 2"),
        (edited(LP, "5.1", "1e999999999"), "line 3: the exponent"),
        (edited(LP, "x4 <= 1", "x4 <= 2"), 'column "x4": it is an integer from 0 to 2'),
        (edited(LP, "0 <= x4", "x1 = 2\n 0 <= x4"), 'column "x1": no value lies within'),
        (edited(LP, "x1 x2 x3", "x1 x2"), 'column "x3": it is continuous'),
        (edited(LP, "End", "SOS\n s1: S1:: x1:1 x2:2\nEnd"), "line 14: .* ordered set"),
        ("min x\nst\nc: x >= 2\nbin x\nend", 'line 3: row "c": nothing can cover it'),
        ("/* value */\nmax: 3x + 2y;\nc1: x + y <= 1;\nbin x, y;", "lp_solve's LP format"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_any_other_model_takes_no_curve_and_its_row_or_column_says_why(text, message):
    with pytest.raises(InputError, match=message):
        instances.loads(text, cost="power:2")


def test_public_models(public_data):
    folder = public_data / "mps"
    stein = instances.load(folder / "stein27.mps")
    assert (stein.problem, len(stein.rows), len(stein.resources)) == ("covering", 118, 27)
    assert sum(len(row.coefficients) for row in stein.rows) == 378
    assert instances.load(folder / "stein27.mps.gz") == stein
    assert instances.load(folder / "pack1.mps").problem == "covering"
    assert instances.load(folder / "nw460.mps").objective.weights["x7"] == 110
    assert instances.load(folder / "p0033.mps").problem == "online_lp"
