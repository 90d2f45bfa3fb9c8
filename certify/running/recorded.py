"""Decisions and duals made elsewhere, read from a file and played back as an algorithm."""

import os
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import Field, create_model

from certify.algorithms.protocol import Algorithm, Setup
from certify.kernel.decoding import decode_solution, file_label, read_object
from certify.kernel.shapes import SHAPES, DualsShape, Strategy, Value, Values
from certify.running.player import read_claim
from certify.smoothness.parameters import Parameters, given_parameters
from instances.basics.errors import InputError, located, quote
from instances.basics.numbers import ZERO, rational
from instances.formats.models import Model, Name, validate
from instances.problems.allocation import Allocation
from instances.problems.any_problem import Instance
from instances.problems.duals import AllocationDuals, Duals, resource_prices
from instances.problems.row_problems import Covering

Step = Mapping[str, Any]


class _File(Model):
    format: Any = 1
    name: Name | None = None
    solution: Any = None
    steps: Any = None
    duals: Any = None
    lam: Value | None = Field(None, alias="lambda")
    mu: Value | None = None
    claimed_ratio: Value | None = None


@cache
def _model(problem: str) -> type[_File]:
    solution, duals = SHAPES[problem]
    step: Any = dict[Name, Strategy] if problem == "allocation" else Values
    fields: dict[str, Any] = {"solution": solution, "steps": list[step], "duals": duals}
    optional: dict[str, Any] = {key: (kind | None, None) for key, kind in fields.items()}
    return create_model(problem, __base__=_File, **optional)


class _Playback:
    """It claims only what its file or its user does: a ratio, or the theorem's at a given pair."""

    fixed = True
    """Its duals do not scale with λ and μ, so none are proved or fitted for it."""

    def __init__(
        self,
        name: str,
        steps: Sequence[Step],
        duals: Duals | None,
        claimed: Fraction | None,
        pair: Parameters | None,
    ) -> None:
        self.name, self._steps, self._claimed, self._pair = name, steps, claimed, pair
        self.duals = None if duals is None else lambda lam, mu: duals

    def start(self, setup: Setup) -> None:
        self._setup, self._left = setup, iter(self._steps)

    def arrive(self, arrival: object) -> Step:
        return next(self._left)

    def claimed_ratio(self, lam: Fraction, mu: Fraction) -> Fraction | None:
        if self._claimed is None and self._pair is not None:
            return self._setup.theorem_ratio(self._pair.lam, self._pair.mu)
        return self._claimed


def read_recorded(
    path: str | os.PathLike[str], instance: Instance, given: Parameters | None
) -> tuple[Algorithm, Parameters | None]:
    """The run in a solution file, and its λ and μ: the file's, or else the ``given`` ones."""
    with located(file_label(path)):
        file = validate(_model(instance.problem), read_object(path))
        pair = given_parameters(file.lam, file.mu)
        if pair and given and pair != given:
            raise InputError("its lambda and mu differ from those given: leave out one pair")
        with located("claimed_ratio"):
            claimed = None if file.claimed_ratio is None else read_claim(file.claimed_ratio)
        with located("duals"):
            duals = None if file.duals is None else _duals(instance, file.duals)
        steps = _steps(instance, file)
    how = "recorded" if file.steps is not None else "recorded, final solution only"
    name = f"{file.name or Path(path).name} ({how})"
    return _Playback(name, steps, duals, claimed, pair or given), pair or given


def _duals(instance: Instance, shape: DualsShape) -> Duals:
    """Unknown names are refused here, where the message can name the file."""
    duals = shape.build()
    if isinstance(instance, Allocation) and isinstance(duals, AllocationDuals):
        duals.use_prices(instance)
    elif not isinstance(instance, Allocation) and not isinstance(duals, AllocationDuals):
        list(duals.rows(instance))
        resource_prices(instance, duals.beta)
    return duals


def _arrivals(instance: Instance) -> Sequence[str]:
    if isinstance(instance, Allocation):
        return [request.name for request in instance.requests]
    return list(instance.row_named) if isinstance(instance, Covering) else instance.resources


def _steps(instance: Instance, file: _File) -> list[Step]:
    if file.solution is None and file.steps is None:
        raise InputError('the key "solution" is missing, and so is "steps"')
    if file.solution is not None:
        with located("solution"):
            stated = _outcome(instance, file.solution)
    if file.steps is None:
        with located("solution"):
            return _spread(instance, file.solution)
    steps = list(_checked(instance, file.steps))
    last: Any = {name: decision for step in steps for name, decision in step.items()}
    if isinstance(instance, Allocation):
        last = [last.get(name) for name in _arrivals(instance)]
    if file.solution is not None and stated != _outcome(instance, last):
        raise InputError('it is not where "steps" ends', "solution")
    return steps


def _outcome(instance: Instance, encoded: Any) -> object:
    """The same for any two ways of writing one solution."""
    solution = decode_solution(instance, encoded)
    return {e: x for e, x in solution.items() if x} if isinstance(solution, Mapping) else solution


def _spread(instance: Instance, solution: Any) -> list[Step]:
    """Steps that end at ``solution``, and break no online rule that it does not force them to."""
    arrivals = _arrivals(instance)
    if isinstance(instance, Allocation):
        chosen = dict(zip(arrivals, solution, strict=False))
        return [{name: chosen.get(name)} for name in arrivals]
    if not isinstance(instance, Covering):
        return [{name: solution.get(name, ZERO)} for name in arrivals]
    if not arrivals and any(map(rational, solution.values())):
        raise InputError("no row arrives, so no x can have been raised")
    return [{} if index else solution for index in range(len(arrivals))]


def _checked(instance: Instance, steps: Sequence[Step]) -> Iterator[Step]:
    arrivals = _arrivals(instance)
    if len(steps) != len(arrivals):
        cause = f"expected one for each of the {len(arrivals):,} arrivals, got {len(steps):,}"
        raise InputError(cause, "steps")
    allocation = isinstance(instance, Allocation)
    known_from = dict.fromkeys(instance.resources, 0) if isinstance(instance, Covering) else {}
    known_from = known_from or {name: index for index, name in enumerate(arrivals)}
    for index, step in enumerate(steps):
        kept = {}
        for name, decision in step.items():
            with located(f"steps[{index}]"):
                if name not in known_from:
                    raise InputError(
                        f"{quote(name)} is not a {'request' if allocation else 'resource'}"
                    )
                if known_from[name] <= index:
                    # A strategy replaced by none is taken back, as it is by a number out of range.
                    kept[name] = -1 if decision is None else decision
                elif decision is not None and (allocation or rational(decision)):
                    raise InputError(f"{quote(name)} is decided before it has arrived")
        yield kept
