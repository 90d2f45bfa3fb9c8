"""The size of what a file of bare numbers was taken for, so that a wrong guess shows."""

from collections.abc import Callable
from functools import partial
from typing import Any

from instances.basics.notes import counted
from instances.problems.allocation import Allocation
from instances.problems.row_problems import RowProblem


def _of_rows(noun: str, instance: RowProblem) -> str:
    return f"{counted(len(instance.resources), noun)} and {counted(len(instance.rows), 'row')}"


def _of_allocation(instance: Allocation) -> str:
    if opening := getattr(instance.application, "opening", None):
        facilities = counted(len(opening), "facility", "facilities")
        return f"{facilities} and {counted(len(instance.requests), 'client')}"
    machines = counted(len(instance.resources), "machine")
    return f"{machines} and {counted(len(instance.requests), 'job')}"


SIZES: dict[str, Callable[[Any], str]] = {
    "allocation": _of_allocation,
    "covering": partial(_of_rows, "column"),
    "packing": partial(_of_rows, "item"),
}
