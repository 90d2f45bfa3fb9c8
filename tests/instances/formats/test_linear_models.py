"""Any linear model is read exactly, as each solver writes it."""

import math
import random
import shutil
import subprocess
from fractions import Fraction
from itertools import product

import highspy
import numpy as np
import pulp
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

import instances
from instances import InputError
from instances.formats import live_pulp, lp, mps
from instances.formats.classification import NotCoveringOrPackingError, classify
from tests.instances.formats.optima import optimum
from tests.instances.formats.test_programs import edited

LP = """Maximize
 obj: 3 x - 1.5 z + 2 n + 7
Subject To
 top: x + n <= 10
 tie: z - 2 n = 0.1
 band: 2 <= x - z <= 9
Bounds
 -3 <= x <= 4
 z free
Generals
 n
End
"""
MPS = """NAME          M
OBJSENSE
    MAX
ROWS
 N  obj
 L  top
 E  tie
 G  band
COLUMNS
    x         obj                  3   top                  1
    x         band                 1
    z         obj               -1.5   tie                  1
    z         band                -1
    M         'MARKER'                 'INTORG'
    n         obj                  2   top                  1
    n         tie                 -2
    M         'MARKER'                 'INTEND'
RHS
    RHS       obj                 -7   top                 10
    RHS       tie                0.1   band                 2
RANGES
    RNG       band                 7
BOUNDS
 LO BND       x                   -3
 UP BND       x                    4
 FR BND       z
 PL BND       n
ENDATA
"""
MEANING = (
    "max",
    7,
    {("x", 3, -3, 4, False), ("z", -1.5, None, None, False), ("n", 2, 0, None, True)},
    {
        "top": ({"x": 1, "n": 1}, "<=", 10),
        "tie": ({"z": 1, "n": -2}, "=", Fraction(1, 10)),
        "band_lower": ({"x": 1, "z": -1}, ">=", 2),
        "band_upper": ({"x": 1, "z": -1}, "<=", 9),
    },
)
PUBLISHED = {
    "lp/afiro.mps": -464.753142857,
    "lp/exmip1.lp": 3.23684210526,
    "lp/flugpl.mps": 1201500,
    "lp/lseu.mps": 1120,
    "mps/p0033.mps": 3089,
}


def meaning(model):
    rows = {row.name: row[1:4] for row in model.rows}
    return model.sense, model.constant, set(model.variables), rows


def parsed(path):
    return (lp if path.suffix == ".lp" else mps).parse(path.read_text())


def ends(lower, upper):
    return (
        -math.inf if lower is None else float(lower),
        math.inf if upper is None else float(upper),
    )


def limits(row):
    return ends(*(None if row.relation == other else row.rhs for other in ("<=", ">=")))


def solved(model):
    sign, columns = 1 if model.sense == "min" else -1, model.variables
    matrix = [[float(row.coefficients.get(v.name, 0)) for v in columns] for row in model.rows]
    result = milp(
        [sign * float(v.cost) for v in columns],
        integrality=[v.integer for v in columns],
        bounds=Bounds(*np.transpose([ends(v.lower, v.upper) for v in columns])),
        constraints=LinearConstraint(matrix, *np.transpose(list(map(limits, model.rows)))),
        options={"mip_rel_gap": 0},
    )
    return sign * result.fun + float(model.constant)


def highs_reading(path):
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


@pytest.mark.parametrize(
    "text",
    [
        LP,
        "\\* a comment\n of two lines *\\\n" + LP,
        edited(LP, " top:", "\\*** rows\n top:", "Bounds", "\\* limits *\\\nBounds"),
        edited(LP, " + 7", "\n\\* constant term = 7 *\\"),
        edited(LP, "+ 7", "+ 7 Constant", "Generals", " Constant = 1\nGenerals"),
        edited(LP, " tie:", "Lazy Constraints\n tie:", " band:", "Lazy Constraints 2\n band:"),
        edited(LP, "Bounds", "User Cuts\n cut: x <= 1\nBounds"),
        edited(LP, "z free", "-1e30 <= z <= 1.8e+308\n n <= +Infinity"),
        edited(LP, "Bounds", " idle: x + z >= -1e+30\nBounds"),
        edited(LP, "x + n <= 10", "x + 1 + n <= 11"),
        edited(LP, "Generals", "bin\ngen", "End", "semi\nsos\nend"),
        edited(LP, "+ 2 n", "+ 2 n + __dummy", "Bounds", "_dummy: 1 __dummy = 0\nBounds"),
        MPS,
        edited(MPS, "OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE"),
        edited(MPS, " G  band", " L  band", "band                 2", "band 9"),
        edited(MPS, " G  band", " E  band"),
        edited(MPS, " G  band", " E  band", "band                 2", "band 9", "   7\n", " -7\n"),
        edited(MPS, " E  tie", "LAZYCONS\n E  tie\nLAZYCONS 2"),
        edited(MPS, "COLUMNS\n", "USERCUTS\n L cut\nCOLUMNS\n x cut 1\n"),
        edited(MPS, " L  top", " L  top $ a row", "  -2\n", "  -2   $two words\n $ alone\n"),
        edited(
            MPS, "    x         band", "              band", "    n         tie", " " * 14 + "tie"
        ),
        edited(MPS, " FR BND       z", " MI BND z\n UP BND z 1e30", "PL BND       n", "LI BND n 0"),
        edited(MPS, "ENDATA", "SOS\nQUADOBJ\nENDATA"),
        "* Format:     Free MPS\n" + edited(MPS, " -7 ", " 7 "),
    ],
    ids=range(24),
)
def test_every_spelling_is_the_same_model(text):
    assert meaning((mps if "ENDATA" in text else lp).parse(text)) == MEANING
    assert instances.loads(text).problem == "online_lp"


@pytest.mark.parametrize(("exponent", "costs"), [("e+00", "3"), ("e0", "-3")])
def test_both_versions_of_pulp_mean_to_maximise(exponent, costs):
    text = f"*SENSE:Maximize\nROWS\n N OBJ\nCOLUMNS\n x OBJ {costs}.000000000000{exponent}\nENDATA"
    model = mps.parse(text)
    assert (model.sense, model.variables[0].cost) == ("max", 3)


def test_a_live_problem_is_the_same_model():
    problem = pulp.LpProblem("m", pulp.LpMaximize)
    x, z = problem.add_variable("x", -3, 4), problem.add_variable("z")
    n = problem.add_variable("n", 0, None, "Integer")
    problem += 3 * x - 1.5 * z + 2 * n + 7
    problem += x + n <= 10, "top"
    problem += z - 2 * n == 0.1, "tie"
    problem += x - z >= 2, "band_lower"
    problem += x - z <= 9, "band_upper"
    assert meaning(live_pulp.parse(problem)) == MEANING


def test_only_limits_from_1e30_on_are_infinite():
    model = lp.parse(edited(LP, "<= 10", "<= 9.9e29", "3 x", "1e30 x", "x <= 4", "x <= 1e20"))
    assert (model.rows[0].rhs, model.variables[0][1:4]) == (99 * 10**28, (10**30, -3, 10**20))


def test_a_negative_upper_bound_alone_frees_the_lower_one_in_mps(caplog):
    model = mps.parse(edited(MPS, " FR BND       z", " UP BND z -1"))
    assert model.variables[1][2:4] == (None, -1)
    assert "negative upper bound" in caplog.text


@pytest.mark.parametrize("name", ["u[a-b,1]", "x(2)", "~r_1", "c#0", "gen", "scenario", "$x"])
def test_names_as_solvers_write_them(name):
    text = edited(LP, "Generals", "gen", " z", f" {name}", "top:", "to-p:")
    for model in lp.parse(text), mps.parse(edited(MPS, " z", f" {name}", "top", "to-p")):
        assert [(v.name, v.integer) for v in model.variables][1:] == [(name, False), ("n", True)]
        assert model.rows[0].name == "to-p"


@pytest.mark.parametrize("name", ["x-1", "New-York", "a+b", "gen-2"])
@pytest.mark.parametrize("header", ["LP format - for model browsing. Use MPS", "SCIP STATISTICS"])
def test_gurobi_and_scip_write_signs_in_names(header, name):
    model = f"Minimize\n  {name} +2 gen\nSubject To\n c: 3 {name} - gen >= 1\nSemi-Continuous\nEnd"
    assert lp.parse(f"\\ {header}\n{model}").rows[0].coefficients == {name: 3, "gen": -1}
    assert name not in lp.parse(model).rows[0].coefficients


@pytest.mark.parametrize("name", ["end", "BOUNDS", "int", "st"])
@pytest.mark.parametrize("objective", ["OBJ: {} + 0 y", "  {} - 0 y", "OBJ: {}"])
def test_a_keyword_may_be_the_first_variable_of_a_sum(objective, name):
    model = lp.parse(f"Minimize\n{objective.format(name)}\nSubject To\nc: {name} + y >= 1\nEnd")
    assert [own[:2] for own in model.variables] == [(name, 1), ("y", 0)]
    assert model.rows[0].coefficients == {name: 1, "y": 1}


@pytest.mark.parametrize(
    ("old", "new", "note"),
    [
        ("x + n <= 10", "2 (x + n) <= 10", 'name of one variable: "(x", "n)"'),
        ("3 x", "x/2", 'name of one variable: "x/2"'),
        ("3 x", "2,5x", 'name of one variable: ",5x"'),
        ("3 x", "3x−2n", 'name of one variable: "x−2n"'),
        ("n = 0.1", "n!= 0.1", 'name of one variable: "n!"'),
        ("z free", "Z free", 'not in the objective: "Z"'),
        (" n\nEnd", " n\nBinarys\n x\nEnd", 'not in the objective: "Binarys"'),
    ],
)
def test_a_slip_that_makes_a_new_variable_is_told(old, new, note, caplog):
    lp.parse(edited(LP, " z", " z[a-b,1]"))
    assert not caplog.text
    lp.parse(edited(LP, old, new))
    assert note in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (edited(LP, "x <= 4", "x >= 4"), "line 8: a bound with two limits"),
        (edited(MPS, "    MAX\n", ""), "OBJSENSE: expected one MAX or MIN"),
        (edited(LP, "top:", "top: n = 1 ->"), "line 4: .* indicator constraint"),
        (
            edited(LP, "End", "General Constraints\n g: x = MAX ( z , n )\nEnd"),
            "line 13: .* linear",
        ),
        (edited(LP, "Maximize", "Maximize multi-objectives"), "several objectives"),
        (edited(LP, "<= 10", ">= 1e30"), 'line 4: row "top": it must be infinite'),
        (edited(MPS, " N  obj", " N  obj 2 1 0 0"), "line 5: .* several objectives"),
        (edited(MPS, "ENDATA", "INDICATORS\n IF top n 1\nENDATA"), "line 28: .* INDICATORS"),
        (edited(MPS, "INTORG", "SOSORG"), "line 14: .* ordered set"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_what_is_no_linear_model_is_named(text, message):
    with pytest.raises(InputError, match=message):
        instances.loads(text)


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_what_highs_writes_has_its_optimum(suffix, tmp_path):
    (source := tmp_path / "source.mps").write_text(MPS)
    highs = highs_reading(source)
    highs.writeModel(str(path := tmp_path / f"model{suffix}"))
    highs.run()
    assert solved(parsed(path)) == pytest.approx(highs.getObjectiveValue())


@pytest.mark.parametrize("name", PUBLISHED)
def test_public_models_are_what_highs_reads(name, public_data):
    model, highs = parsed(public_data / name), highs_reading(public_data / name)
    theirs = highs.getLp()
    whole = [kind == highspy.HighsVarType.kInteger for kind in theirs.integrality_]
    columns = theirs.col_cost_, theirs.col_lower_, theirs.col_upper_
    assert {
        v.name: (float(v.cost), *ends(v.lower, v.upper), v.integer) for v in model.variables
    } == {
        name: (*(part[j] for part in columns), bool(whole and whole[j]))
        for j, name in enumerate(theirs.col_names_)
    }
    assert [row.name for row in model.rows] == theirs.row_names_
    for i, row in enumerate(model.rows):
        _, at, values = highs.getRowEntries(i)
        entries = {theirs.col_names_[j]: a for j, a in zip(at, values, strict=True) if a}
        assert {name: float(a) for name, a in row.coefficients.items()} == entries
        assert limits(row) == (theirs.row_lower_[i], theirs.row_upper_[i])


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("glpsol"), reason="needs glpsol")
@pytest.mark.parametrize("name", [*PUBLISHED, None])
def test_what_glpk_writes_has_the_optimum_that_it_finds(name, public_data, tmp_path):
    source = public_data / name if name else tmp_path / "source.mps"
    if not name:
        source.write_text(edited(MPS, "OBJSENSE\n    MAX\n", ""))
    written = {"--wlp": "a.lp", "--wmps": "a.mps", "--wfreemps": "free.mps"}
    command = [
        "glpsol",
        f"--{source.suffix[1:]}",
        source,
        "-w",
        "solution",
        *sum(written.items(), ()),
    ]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    lines = (tmp_path / "solution").read_text().splitlines()
    found = float(next(line for line in lines if line.startswith("s ")).split()[-1])
    for path in written.values():
        assert solved(parsed(tmp_path / path)) == pytest.approx(found)
    if name:
        assert solved(parsed(source)) == pytest.approx(found) == PUBLISHED[name]


@pytest.mark.parametrize(
    "row", ["x + y - Rgr = 0\nBounds\n 0 <= Rgr <= 1", "x + y + s = 1", "0 <= x + y <= 1"]
)
def test_a_range_that_only_packs_is_a_packing_row(row):
    instance = instances.loads(f"max 2 x + 3 y\nst\n r: {row}\nbin x y\nend")
    assert instance.rows == (instances.Row({"x": 1, "y": 1}, 1, "r"),)


def test_a_classified_model_keeps_its_optimum():
    rng, taken = random.Random(0), 0
    for _ in range(400):
        sense, relation = rng.choice([("min", ">="), ("max", "<=")])
        costs = [rng.randint(0, 5) for _ in "abcd"]
        rows = [
            (
                [rng.choice([0, 0, 1, 2]) for _ in "abcd"],
                rng.choice([relation] * 5 + ["=", "<=", ">="]),
                rng.randint(0, 3),
            )
            for _ in range(2)
        ]
        fixed = {at: rng.randint(0, 1) for at in range(4) if rng.random() < 0.25}

        def written(numbers):
            return " + ".join(f"{a} {name}" for a, name in zip(numbers, "abcd", strict=True))

        lines = [sense, written(costs), "st", *(f"{written(a)} {r} {b}" for a, r, b in rows)]
        lines += ["bounds", *(f"{'abcd'[at]} = {v}" for at, v in fixed.items()), "bin a b c d\nend"]
        holds = {">=": np.greater_equal, "<=": np.less_equal, "=": np.equal}
        values = [
            np.dot(costs, x)
            for x in product((0, 1), repeat=4)
            if all(x[at] == v for at, v in fixed.items())
            and all(holds[r](np.dot(a, x), b) for a, r, b in rows)
        ]
        try:
            instance = classify(lp.parse("\n".join(lines)), None)
        except NotCoveringOrPackingError:
            assert not values or any(r != relation for _, r, _ in rows), lines
        else:
            taken += 1
            assert optimum(instance) == (min if sense == "min" else max)(values), lines
    assert taken > 150
