"""A PuLP problem, live or as PuLP writes it. These hold with PuLP 3 and PuLP 4."""

import pulp
import pytest

import instances
from instances import Power
from tests.instances.formats.samples import NAMES, PACK


@pytest.fixture
def model():
    problem = pulp.LpProblem("pack", pulp.LpMaximize)
    x = [problem.add_variable(name, cat="Binary") for name in NAMES]
    problem += 6 * x[0] + 5.1 * x[1] + 4 * x[2] + 3 * x[3]
    problem += 5 * x[0] + 4 * x[1] + 2 * x[3] + 1 <= 9, "r1"
    problem += -x[0] - 7 * x[1] - 3 * x[2] - 0.1 * x[3] >= -9, "r2"
    return problem, x


def test_a_live_problem_is_read(model):
    assert instances.load(model[0]) == PACK
    assert instances.load(model[0], cost="power:2").objective.curve == Power(2)


@pytest.mark.parametrize(
    "write",
    [
        lambda problem, path: problem.writeLP(path),
        lambda problem, path: problem.writeMPS(path),
        lambda problem, path: problem.writeMPS(path, with_objsense=True),
    ],
)
def test_its_files_keep_their_sense(model, write, tmp_path):
    write(model[0], str(tmp_path / "model"))
    assert instances.load(tmp_path / "model") == PACK


def test_variables_arrive_in_order_of_first_use():
    problem = pulp.LpProblem("order", pulp.LpMaximize)
    names = [f"x{k}" for k in range(1, 13)]
    problem += pulp.lpSum(problem.add_variable(name, cat="Binary") for name in names)
    assert list(instances.load(problem).resources) == names


def test_a_problem_with_no_objective_costs_nothing(tmp_path):
    problem = pulp.LpProblem("feasible")
    problem += problem.add_variable("x", cat="Binary") >= 1
    problem.writeLP(str(tmp_path / "model.lp"))
    for source in (problem, tmp_path / "model.lp"):
        instance = instances.load(source)
        assert (instance.problem, instance.objective.weights) == ("covering", {"x": 0})


def test_a_row_that_does_not_fit_is_named(model, caplog):
    problem, x = model
    problem += x[0] - x[1] <= 0, "tie"
    assert instances.load(problem).entries["tie"] == {x[0].name: 1, x[1].name: -1}
    assert 'row "tie": its coefficients have both signs' in caplog.text


def test_a_column_that_does_not_fit_is_named(model, caplog):
    problem, x = model
    problem += x[0] + problem.add_variable("y", 0, None, "Integer") <= 3
    assert instances.load(problem).all_variables["y"].upper is None
    assert 'column "y": it is an integer from 0 to inf' in caplog.text
