"""Decisions and duals made elsewhere, read from a file and played back as an algorithm."""

import os
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import Field, create_model

from certify.algorithms.protocol import Algorithm, Setup
from certify.kernel.checker import checker_of
from certify.kernel.shapes import Value, file_label, read_object
from certify.running.player import read_claim
from certify.running.problems import GAMES
from certify.smoothness.parameters import Parameters, given_parameters
from instances.basics.errors import InputError, located, quote
from instances.formats.models import Model, Name, validate
from instances.problems.any_problem import Instance
from instances.problems.duals import Duals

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
    additive: Value = 0


@cache
def _model(solution: Any, step: Any, duals: Any) -> type[_File]:
    fields: dict[str, Any] = {"solution": solution, "steps": list[step], "duals": duals}
    optional: dict[str, Any] = {key: (kind | None, None) for key, kind in fields.items()}
    return create_model("run", __base__=_File, **optional)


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
        file: _File,
    ) -> None:
        self.additive, self.final_only = lambda: file.additive, file.steps is None
        self.name, self._steps, self._claimed, self._pair = name, steps, claimed, pair
        self.duals = None if duals is None else lambda *pair: duals

    def start(self, setup: Setup) -> None:
        self._setup, self._left = setup, iter(self._steps)

    def arrive(self, arrival: object) -> Step:
        return next(self._left)

    def claimed_ratio(self, *pair: Fraction) -> Fraction | None:
        if self._claimed is None and self._pair is not None:
            return self._setup.theorem_ratio(self._pair.lam, self._pair.mu)
        return self._claimed


def read_recorded(
    path: str | os.PathLike[str], instance: Instance, given: Parameters | None
) -> tuple[Algorithm, Parameters | None]:
    """The run in a solution file, and its λ and μ: the file's, or else the ``given`` ones."""
    checker, step = checker_of(instance), GAMES[instance.problem].step_shape
    with located(file_label(path)):
        file = validate(
            _model(checker.solution_shape, step, checker.duals_shape), read_object(path)
        )
        pair = given_parameters(file.lam, file.mu)
        if pair and given and pair != given:
            raise InputError("its lambda and mu differ from those given: leave out one pair")
        with located("claimed_ratio"):
            claimed = None if file.claimed_ratio is None else read_claim(file.claimed_ratio)
        with located("duals"):
            duals = None if file.duals is None else checker.read_duals(file.duals)
            if duals is not None:
                checker.require_known(duals)  # here, the message can name the file
        steps = _steps(instance, file)
    how = "recorded" if file.steps is not None else "recorded, final solution only"
    name = f"{file.name or Path(path).name} ({how})"
    return _Playback(name, steps, duals, claimed, pair or given, file), pair or given


def _steps(instance: Instance, file: _File) -> Sequence[Step]:
    if file.solution is None and file.steps is None:
        raise InputError('the key "solution" is missing, and so is "steps"')
    if file.solution is not None:
        with located("solution"):
            stated = _outcome(instance, file.solution)
    if file.steps is None:
        with located("solution"):
            return GAMES[instance.problem].steps_to(instance, file.solution)
    steps = list(_checked(instance, file.steps))
    last = GAMES[instance.problem].end_of(
        instance, {k: v for step in steps for k, v in step.items()}
    )
    if file.solution is not None and stated != _outcome(instance, last):
        raise InputError('it is not where "steps" ends', "solution")
    return steps


def _outcome(instance: Instance, encoded: Any) -> object:
    """The same for any two ways of writing one solution."""
    decided = GAMES[instance.problem].decides
    read = instance.solution_to_json(checker_of(instance).read_solution(encoded), Fraction)
    steps = GAMES[instance.problem].steps_to(instance, read)
    return {name: own for step in steps for name, own in step.items() if decided(own)}


def _checked(instance: Instance, steps: Sequence[Step]) -> Iterator[Step]:
    arrivals, game = instance.arrival_names, GAMES[instance.problem]
    if len(steps) != len(arrivals):
        cause = f"expected one for each of the {len(arrivals):,} arrivals, got {len(steps):,}"
        raise InputError(cause, "steps")
    known_from = game.known_from(instance)
    for index, step in enumerate(steps):
        kept = {}
        for name, decision in step.items():
            with located(f"steps[{index}]"):
                if name not in known_from:
                    raise InputError(f"{quote(name)} is not a {game.decided}")
                if known_from[name] <= index:
                    # A strategy replaced by none is taken back, as it is by a number out of range.
                    kept[name] = -1 if decision is None else decision
                elif game.decides(decision):
                    raise InputError(f"{quote(name)} is decided before it has arrived")
        yield kept
