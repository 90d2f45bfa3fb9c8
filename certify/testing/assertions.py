"""Assertions whose failures show the witness. They work with any test runner."""

import os
from typing import Any

from certify.running.judgement import TOLERANCE
from certify.running.player import AlgorithmLike
from certify.studies.batch.row import certified_ratio
from certify.studies.exhaust.result import ExhaustResult
from certify.studies.exhaust.running import exhaust
from certify.studies.families import FamilyLike
from certify.studies.search.hunt import search
from certify.studies.search.result import SearchResult
from certify.studies.text import instance_outline, instance_text
from certify.views.report.model import Report
from certify.views.report.running import run
from instances.basics.numbers import Number, positive, rational, show
from instances.basics.terminal import figure
from instances.formats.loading import FilePath, load
from instances.problems.any_problem import Instance


def assert_certified(
    instance: Instance | FilePath,
    algorithm: AlgorithmLike = None,
    *,
    max_ratio: Number | None = None,
    **options: Any,
) -> Report:
    """Fail unless the run is certified, with a certified ratio of at most ``max_ratio``.

    An undecided run fails too. ``instance`` may be a file or an example's name, and ``options``
    are those of ``certify.run``, whose report is returned.
    """
    __tracebackhide__ = True
    most = None if max_ratio is None else positive(max_ratio, "max_ratio")
    loaded = load(instance) if isinstance(instance, str | os.PathLike) else instance
    report = run(loaded, algorithm, **options)
    if report.verdict != "certified":
        raise AssertionError(f"{report}\n\n{_shown(loaded)}")
    ratio = certified_ratio(report)
    if most is not None and (ratio is None or rational(ratio) > most):
        found = f"the certified ratio is {figure(ratio, 1)}"
        headline = "no ratio is certified" if ratio is None else found
        headline += f", and max_ratio is {show(most)}"
        raise AssertionError(f"{headline}\n{report}\n\n{_shown(loaded)}")
    return report


def assert_survives(
    algorithm: AlgorithmLike, problem: str | None = None, *, trials: int = 500, **options: Any
) -> SearchResult:
    """Fail if a search of ``trials`` instances refutes a claim, or cannot judge any.

    ``options`` are those of ``certify.search``. By default it stays in this process and has no
    time limit, so that it tries the same instances on every machine.
    """
    __tracebackhide__ = True
    defaults: dict[str, Any] = {"time_limit": None, "jobs": None if "scheduler" in options else 1}
    result = search(problem, algorithm, trials=trials, **defaults | options)
    if result.verdict != "survived":
        raise AssertionError(_with_file(result))
    return result


def assert_holds_for_all(
    algorithm: AlgorithmLike,
    family: FamilyLike | None = None,
    *,
    max_ratio: Number | None = None,
    **options: Any,
) -> ExhaustResult:
    """Fail unless every instance is certified, with a true ratio of at most ``max_ratio``.

    ``options`` are those of ``certify.exhaust``. By default it stays in this process. A ratio that
    was rounded may pass ``max_ratio`` by the share ``tolerance``. The upper end of an interval
    may not.
    """
    __tracebackhide__ = True
    most = None if max_ratio is None else positive(max_ratio, "max_ratio")
    defaults: dict[str, Any] = {"jobs": None if "scheduler" in options else 1}
    result = exhaust(family, algorithm, **defaults | options)
    if result.verdict != "certified":
        raise AssertionError(_with_file(result))
    if (ratio := result.ratio.exact) is None and result.ratio.value is not None:
        ratio = rational(result.ratio.value) / (1 + rational(options.get("tolerance", TOLERANCE)))
    elif result.ratio.upper is not None:
        ratio = rational(result.ratio.upper)
    if most is not None and (ratio is None or ratio > most):
        headline = f"the worst true ratio is {result.ratio}, and max_ratio is {show(most)}"
        raise AssertionError(f"{headline}\n{_with_file(result)}")
    return result


def _with_file(result: SearchResult | ExhaustResult) -> str:
    """A failed test has no ``--out``, so its message always holds the instance's file."""
    if result.instance and instance_outline(result.instance):
        return f"{result}\n\n{_shown(result.instance)}"
    return str(result)


def _shown(instance: Instance) -> str:
    return f"The instance:\n{instance_text(instance)}"
