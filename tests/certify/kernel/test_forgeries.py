"""Every field of a certificate is forged in turn, and a plain brute force says what must happen."""

import copy
import json
from fractions import Fraction as F
from itertools import combinations, product
from pathlib import Path

import pytest
from typer.testing import CliRunner

from certify.cli import app
from certify.views.verification import verify
from instances import InputError

KEPT = Path(__file__).parent / "format1"
HAIR = F(1, 10**30)


def kept(name):
    return json.loads((KEPT / f"{name}.json").read_text())


def exact(number):
    return F(str(number))


def curve(cost, load):
    return exact(cost["coefficient"]) * load ** cost.get("exponent", 1)


def allocation_objective(instance, solution, duals):
    """The duals' objective; None if the solution or the duals fail."""
    requests = {
        r["name"]: [{e: exact(w) for e, w in s.items()} for s in r["strategies"]]
        for r in instance["requests"]
    }
    uses = {(j, e, w) for j, own in requests.items() for s in own for e, w in s.items()}
    alpha, gamma = ({k: exact(v) for k, v in duals[key].items()} for key in ("alpha", "gamma"))
    beta = {(b["request"], b["resource"], exact(b["load"])): F(b["value"]) for b in duals["beta"]}
    holds = [
        len(solution) == len(requests),
        all(k in range(len(own)) for k, own in zip(solution, requests.values(), strict=False)),
        len(beta) == len(duals["beta"]) and set(beta) <= uses,
        set(alpha) <= set(requests) and set(gamma) <= set(instance["resources"]),
    ]
    for j, own in requests.items():
        holds += [alpha.get(j, 0) <= sum(beta.get((j, *u), 0) for u in s.items()) for s in own]
    for e, cost in instance["resources"].items():
        for picked in product(*([None, *(u for u in uses if u[:2] == (j, e))] for j in requests)):
            used = [use for use in picked if use]
            price = gamma.get(e, 0) + sum(beta.get(use, 0) for use in used)
            holds.append(price <= curve(cost, sum(use[2] for use in used)))
    return sum(alpha.values()) + sum(gamma.values()) if all(holds) else None


def selection_objective(instance, solution, duals):
    sign, names = 1 if instance["problem"] == "covering" else -1, instance["resources"]
    rows, forbidden = {}, set()
    for r in instance["rows"]:
        if rhs := exact(r.get("rhs", 1)):
            rows[r["name"]] = {e: exact(a) / rhs for e, a in r["coefficients"].items()}
        elif sign < 0:  # "at most 0" holds its resources at 0, and "at least 0" asks nothing
            forbidden |= {e for e, a in r["coefficients"].items() if exact(a)}
    x, beta = ({e: F(v) for e, v in own.items()} for own in (solution, duals["beta"]))
    multipliers, holds = [], [set(x) | set(beta) <= set(names), not any(map(x.get, forbidden))]
    allowed = [e for e in names if e not in forbidden]
    if sign > 0:
        keys = [(a["row"], frozenset(a.get("given", ()))) for a in duals["alpha"]]
        if len(set(keys)) < len(keys) or any(r not in rows or A - set(names) for r, A in keys):
            return None
        for (row, given), entry in zip(keys, duals["alpha"], strict=True):
            if (left := 1 - sum(rows[row].get(e, 0) for e in given)) <= 0:
                return None
            cover = {e: min(1, a / left) for e, a in rows[row].items() if e not in given}
            multipliers.append((F(entry["value"]), cover))
    else:
        box = duals.get("box", {})
        if set(duals["alpha"]) - set(rows) or set(box) - set(names):
            return None
        multipliers += [(F(v), rows[row]) for row, v in duals["alpha"].items()]
        multipliers += [(F(v), {e: 1}) for e, v in box.items()]
    holds += [0 <= v <= 1 for v in x.values()] + [m >= 0 for m, _ in multipliers]
    holds += [sign * (sum(a * x.get(e, 0) for e, a in r.items()) - 1) >= 0 for r in rows.values()]
    for e in allowed:
        holds.append(sign * (beta.get(e, 0) - sum(m * b.get(e, 0) for m, b in multipliers)) >= 0)
    cost, gamma = instance["objective"], F(duals["gamma"])
    for chosen in (s for k in range(len(allowed) + 1) for s in combinations(allowed, k)):
        value = curve(cost, sum(exact(cost["weights"].get(e, 0)) for e in chosen))
        holds.append(sign * (value - gamma - sum(beta.get(e, 0) for e in chosen)) >= 0)
    return gamma + sum(m for m, _ in multipliers) if all(holds) else None


def proves(certificate):
    instance = certificate["instance"]
    judge = allocation_objective if instance["problem"] == "allocation" else selection_objective
    objective = judge(instance, certificate["solution"], certificate["duals"])
    sign = -1 if instance["problem"] == "packing" else 1
    return objective is not None and sign * (objective - F(certificate["bound"])) >= 0


def forged(value, key=None):
    """Each value that differs from this one in one place, and keeps the shape of the file."""
    if isinstance(value, dict):
        named = key in ("alpha", "beta", "gamma", "box", "solution", "weights", "coefficients")
        for name, inner in value.items():
            yield from (value | {name: other} for other in forged(inner, name))
            if named:
                yield {other: v for other, v in value.items() if other != name}
        if named:
            yield from (value | {name: "1/7"} for name in ("stranger", "a"))
    elif isinstance(value, list):
        for index, inner in enumerate(value):
            before, after = value[:index], value[index + 1 :]
            yield from (
                [*before, other, *after]
                for other in forged(inner, None if isinstance(inner, dict) else key)
            )
            yield before + after
            yield [*value, inner]
        if key == "given":
            yield from ([*value, name] for name in ("a", "c", "stranger"))
    elif key == "solution" and isinstance(value, int):
        yield from (1 - value, -1, -2, 2, 10**30, None)
    elif key in ("request", "resource", "row", "given", "name"):
        yield from ("stranger", "j2", "m2", "r2", "b")
    elif key == "exponent":
        yield from (1, 3)
    elif key not in ("format", "source", "problem", "type", "resources"):
        number = exact(value)
        yield from map(str, {number + HAIR, number - HAIR, number + 1, number / 2, -number, 0})


@pytest.mark.quick_cases("covering")
@pytest.mark.parametrize("problem", ["allocation", "covering", "packing"])
def test_a_forgery_is_refuted_exactly_when_it_no_longer_proves_its_bound(problem):
    original, verdicts = kept(problem), []
    assert proves(original)
    for forgery in forged(original):
        try:
            verdict = verify(forgery).verdict
        except InputError as error:
            assert error.place[1] == "instance"  # such as a negative load: it is no instance
            continue
        assert verdict == ("certified" if proves(forgery) else "refuted"), forgery
        verdicts.append(verdict)
    assert verdicts.count("refuted") > 50
    assert "certified" in verdicts


def changed(certificate, path, change):
    result = place = copy.deepcopy(certificate)
    for step in path[:-1]:
        place = place[step]
    place[path[-1]] = change(place.get(path[-1]) if isinstance(place, dict) else place[path[-1]])
    return result


def verify_file(certificate, tmp_path):
    path = tmp_path / "forged.json"
    path.write_text(certificate if isinstance(certificate, str) else json.dumps(certificate))
    return CliRunner().invoke(app, ["verify", str(path), "--json"])


def raised(number):
    return str(F(number) + HAIR)


@pytest.mark.quick_cases(4)
@pytest.mark.parametrize(
    ("path", "change", "failed"),
    [
        (["bound"], raised, "bound"),
        (["duals", "alpha", "a"], raised, "dual"),
        (["duals", "alpha", "stranger"], lambda _: "0/1", "dual"),
        (["duals", "gamma"], lambda gamma: {e: raised(v) for e, v in gamma.items()}, "dual"),
        (["duals", "beta"], lambda beta: [], "dual"),
        (["duals", "beta", 0, "load"], raised, "dual"),
        (["duals", "beta", 0, "value"], lambda _: "1000/1", "dual"),
        (["solution"], lambda solution: solution[:1], "primal"),
        (["solution", 0], lambda path: dict(list(path.items())[1:]), "primal"),
        (["solution", 0], lambda path: dict.fromkeys(path, "1/2"), "primal"),
        (["solution", 0], lambda path: path | {"stranger": "1/1"}, "primal"),
        (["solution", 0], lambda path: {}, "primal"),
        (["solution", 0], lambda path: 0, "primal"),
        (["instance", "links"], lambda ls: [*ls, {"source": "n0", "target": "n9"}], "dual"),
        (["instance", "demands", 0, "source"], lambda _: "n1", "primal"),
    ],
)
def test_forgeries_over_paths_that_are_never_listed_exit_1(path, change, failed, tmp_path):
    result = verify_file(changed(kept("implicit"), path, change), tmp_path)
    assert result.exit_code == 1
    assert json.loads(result.stdout)["failed"][0] == failed


def test_a_negative_price_that_no_oracle_takes_is_undecided_and_proves_nothing(tmp_path):
    certificate = kept("implicit")
    detour = next(link for link in certificate["duals"]["gamma"] if "m" in link)
    price = {"request": "a", "resource": detour, "load": "1/1", "value": "-1/1"}
    certificate |= {"bound": "0/1", "duals": {"alpha": {}, "beta": [price], "gamma": {}}}
    result = verify_file(certificate, tmp_path)
    assert (result.exit_code, json.loads(result.stdout)["bound"]) == (3, None)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], 2, "format: this version reads format 1, got 2"),
        (["format"], True, "format: this version reads format 1, got true"),
        (["bound"], "1/0", 'bound: "1/0" divides by zero'),
        (["bound"], None, "bound: expected a number, got null"),
        (["bound"], "1e999999999", "out of range"),
        (["source"], "oracle", "source: expected"),
        (["verdict"], "certified", 'unknown key "verdict"'),
        (["solution"], {"j1": 0}, "solution: expected a list, got an object"),
        (["solution", 1], 0.5, "solution[1]: expected a strategy's number or its loads"),
        (["solution", 1], True, "solution[1]: expected a strategy's number or its loads"),
        (["duals", "alpha", "j1"], "NaN", "duals.alpha.j1: expected a finite number"),
        (["duals", "beta", 0], {}, 'duals.beta[0]: the key "request" is missing'),
        (["instance"], [], "instance: expected a JSON object"),
    ],
)
def test_a_malformed_certificate_exits_2_with_the_place(path, value, message, tmp_path):
    result = verify_file(changed(kept("allocation"), path, lambda _: value), tmp_path)
    assert result.exit_code == 2
    assert "forged.json: " in result.output
    assert message in result.output


@pytest.mark.parametrize("key", ["format", "instance", "solution", "duals", "bound"])
def test_a_certificate_that_lacks_a_part_or_is_cut_short_exits_2(key, tmp_path):
    certificate = kept("packing")
    text = json.dumps(certificate)
    del certificate[key]
    assert verify_file(certificate, tmp_path).exit_code == 2
    assert verify_file(text[: text.rindex(f'"{key}"')], tmp_path).exit_code == 2
