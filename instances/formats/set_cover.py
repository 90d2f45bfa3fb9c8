"""Set cover as OR-Library writes it, by rows or by columns, and Steiner triple covering."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from instances.basics.numbers import ONE
from instances.costs.linear import Linear
from instances.formats.source import Builder, Options
from instances.formats.stream import NumberStream
from instances.problems.row_problems import Covering, Row

_MAX_UNLISTED = 1_000_000
"""Rows or columns that a header may announce, when no data of their own must follow."""


def scan_scp(stream: NumberStream) -> list[Builder]:
    """``rows columns``; the costs; then for each row a count and its columns, from 1."""
    height, width = stream.count("the number of rows"), stream.count("the number of columns")
    costs = stream.amounts(width, "the costs")
    rows = []
    for row in range(1, height + 1):
        what = f"row {row} of {height}"
        if not (size := stream.count(what)):
            raise stream.error("nothing can cover it, since it lists no column", what)
        rows.append(stream.indices(size, width, what))
    stream.end()
    return [partial(_covering, costs, rows)]


def scan_rail(stream: NumberStream) -> list[Builder]:
    """``rows columns``; then for each column its cost, a count and its rows, from 1."""
    height, width = _unlisted(stream, "the number of rows"), stream.count("the number of columns")
    costs = []
    rows: dict[int, list[int]] = {}
    for column in range(1, width + 1):
        what = f"column {column} of {width}"
        costs.append(stream.amount(what))
        for row in stream.indices(stream.count(what), height, what):
            rows.setdefault(row, []).append(column)
    stream.end()
    for row in range(1, height + 1):
        if row not in rows:
            raise stream.error(f"nothing can cover row {row}, since no column lists it")
    return [partial(_covering, costs, [rows[row] for row in sorted(rows)])]


def scan_steiner(stream: NumberStream) -> list[Builder]:
    """``columns rows``; then three columns for each row, from 1. Every cost is 1."""
    width, height = _unlisted(stream, "the number of columns"), stream.count("the number of rows")
    rows = [stream.indices(3, width, f"row {row} of {height}") for row in range(1, height + 1)]
    stream.end()
    return [partial(_covering, [ONE] * width, rows)]


def _unlisted(stream: NumberStream, what: str) -> int:
    if (size := stream.count(what)) > _MAX_UNLISTED:
        raise stream.error(f"the limit is {_MAX_UNLISTED:,}, got {size:,}", what)
    return size


def _covering(costs: Sequence[Fraction], rows: Sequence[list[int]], options: Options) -> Covering:
    names = [f"x{column}" for column in range(1, len(costs) + 1)]
    objective = (options.cost or Linear()).of(dict(zip(names, costs, strict=True)))
    named = (Row({names[j - 1]: ONE for j in row}, ONE, f"r{i}") for i, row in enumerate(rows, 1))
    return Covering(names, objective, named)
