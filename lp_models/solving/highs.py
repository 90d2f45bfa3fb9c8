"""The only module that solves. What it returns are proposals, for exact arithmetic to confirm."""

import enum
import math
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from instances.basics import clock
from instances.basics.errors import OutOfTimeError, UnfinishedError
from instances.basics.vectors import Floats

SMALLEST = 1e-12
"""HiGHS drops entries up to this size."""

_INFINITE = 1e20
_QUICK_ENTRIES = 50_000
_SMALL_BASIS = 150
_GRACE = 0.5
_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_TOLERANCES = "primal_feasibility_tolerance", "dual_feasibility_tolerance"
_STRICT = {"presolve": "off", **dict.fromkeys(_TOLERANCES, 1e-9)}
_LENIENT = {"presolve": "on", **dict.fromkeys(_TOLERANCES, 1e-7)}
_Model = highspy.HighsModelStatus


class SolverError(UnfinishedError):
    """HiGHS refused a model, or gave no usable answer."""


class Status(enum.Enum):
    OPTIMAL = enum.auto()
    INFEASIBLE = enum.auto()
    STOPPED = enum.auto()


class Place(enum.IntEnum):
    """Where a basis puts a column, or a row's activity."""

    LOWER = 0
    BASIC = 1
    UPPER = 2


_STATUSES = {
    _Model.kOptimal: Status.OPTIMAL,
    _Model.kInfeasible: Status.INFEASIBLE,
    _Model.kTimeLimit: Status.STOPPED,
    _Model.kInterrupt: Status.STOPPED,
    _Model.kSolutionLimit: Status.STOPPED,
}


@dataclass(frozen=True)
class Vectors:
    """Sparse rows or columns: vector k has the entries starts[k] up to starts[k + 1]."""

    starts: NDArray[np.int32]
    indices: NDArray[np.int32]
    values: Floats

    @classmethod
    def of(cls, vectors: Sequence[Sequence[tuple[int, float]]]) -> "Vectors":
        starts = np.cumsum([0, *map(len, vectors)], dtype=np.int32)
        indices = np.array([i for vector in vectors for i, _ in vector], dtype=np.int32)
        return cls(starts, indices, np.array([v for vector in vectors for _, v in vector], float))

    @classmethod
    def grouped(cls, owners: Any, indices: Any, values: Floats, count: int) -> "Vectors":
        """``count`` vectors, from entries that each say which vector they belong to."""
        order = np.argsort(owners, kind="stable")
        starts = np.append(0, np.bincount(owners, minlength=count).cumsum())
        return cls(starts.astype(np.int32), indices[order].astype(np.int32), values[order])

    def _arguments(self) -> tuple[int, NDArray[np.int32], NDArray[np.int32], Floats]:
        return len(self.values), self.starts[:-1], self.indices, _checked(self.values)


@dataclass(frozen=True)
class Answer:
    """``duals[i]`` is ∂objective/∂rhs of row i."""

    objective: float
    x: Floats
    duals: Floats


@dataclass(frozen=True)
class Infeasible:
    """Multipliers of the rows that HiGHS thinks add up to a contradiction."""

    ray: Floats


@dataclass(frozen=True)
class IntegerAnswer:
    """The best solution found, if any, and the solver's own bound on every solution."""

    status: Status
    x: Floats | None
    bound: float


class Solver:
    """A minimisation that can grow between solves, keeping its basis."""

    def __init__(self) -> None:
        self._highs, self._warm = highspy.Highs(), False
        self._set(output_flag=False, threads=1, small_matrix_value=SMALLEST)

    def _set(self, **options: object) -> None:
        for name, value in options.items():
            _require(self._highs.setOptionValue(name, value), f"set {name}")

    def add_rows(self, lower: Any, upper: Any, rows: Vectors) -> None:
        if len(lower):
            self._set(simplex_strategy=_DUAL_SIMPLEX)
            status = self._highs.addRows(
                len(lower), _checked(lower), _checked(upper), *rows._arguments()
            )
            _require(status, "add rows")

    def add_columns(self, costs: Any, lower: Any, upper: Any, columns: Vectors) -> None:
        if len(costs):
            limits = _checked(costs), _checked(lower), _checked(upper)
            _require(self._highs.addCols(len(costs), *limits, *columns._arguments()), "add columns")

    def set_row_limits(self, rows: Any, lower: Floats, upper: Floats) -> None:
        for row, least, most in zip(rows.tolist(), lower, upper, strict=True):
            _require(self._highs.changeRowBounds(row, least, most), "move a row's limits")

    def set_bounds(self, columns: Any, lower: Floats, upper: Floats) -> None:
        status = self._highs.changeColsBounds(len(columns), columns.astype(np.int32), lower, upper)
        _require(status, "move bounds")

    def solve_again(self) -> Answer | Infeasible | None:
        """The optimum after a small change, or why there is none. None if HiGHS cannot say."""
        highs = self._highs
        if not self._warm:
            self._set(simplex_strategy=_DUAL_SIMPLEX, **_STRICT)
            # A small basis is quicker to factorise afresh than to test and update.
            self._set(no_unnecessary_rebuild_refactor=highs.getNumRow() > _SMALL_BASIS)
            self._warm = True
        self._attempt()
        status = highs.getModelStatus()
        if status == _Model.kOptimal:
            return self._answer()
        if status == _Model.kInfeasible:
            _, found, ray = highs.getDualRay()
            return Infeasible(np.array(ray)) if found else None
        highs.clearSolver()
        return None

    def _answer(self) -> Answer:
        found, objective = self._highs.getSolution(), float(self._highs.getObjectiveValue())
        return Answer(objective, np.array(found.col_value), np.array(found.row_dual))

    def solve(self) -> Answer:
        """The LP's optimum. A stopped LP's numbers mean nothing, so that raises instead."""
        if not self._highs.getNumCol():
            return Answer(0.0, np.zeros(0), np.zeros(self._highs.getNumRow()))
        self._set(**_STRICT)
        try:
            status = self._run()
        except SolverError:
            status = Status.INFEASIBLE
        if status is Status.INFEASIBLE:  # ours never are: the basis or the tolerance is at fault
            _require(self._highs.clearSolver(), "start afresh")
            self._set(**_LENIENT)
            status = self._run()
        if status is Status.STOPPED:
            raise OutOfTimeError("the time limit was reached")
        if status is Status.INFEASIBLE:
            raise SolverError("HiGHS found the program infeasible in floating point")
        # New columns leave the basis primal feasible; new rows switch back.
        self._set(simplex_strategy=_PRIMAL_SIMPLEX)
        return self._answer()

    def solve_integer(
        self, integer: Sequence[int], start: dict[int, float], nodes: int | None = None
    ) -> IntegerAnswer:
        """Solve with zero gap, from the partial solution ``start``."""
        kinds = np.full(len(integer), int(highspy.HighsVarType.kInteger), dtype=np.uint8)
        columns = np.array(integer, dtype=np.int32)
        _require(self._highs.changeColsIntegrality(len(columns), columns, kinds), "set integers")
        self._set(mip_rel_gap=0.0, mip_abs_gap=0.0, mip_max_nodes=nodes or highspy.kHighsIInf)
        if start:
            known, values = np.array(list(start), dtype=np.int32), np.array(list(start.values()))
            _require(self._highs.setSolution(len(known), known, values), "take a first solution")
        status = self._run()
        info = self._highs.getInfo()
        feasible = info.primal_solution_status == highspy.kSolutionStatusFeasible
        x = np.array(self._highs.getSolution().col_value) if feasible else None
        bound = math.inf if status is Status.INFEASIBLE else float(info.mip_dual_bound)
        return IntegerAnswer(status, x, bound)

    def basis(self) -> tuple[list[Place], list[Place]]:
        """The places of the columns, and of the rows."""
        if not self._highs.getNumCol():
            return [], [Place.BASIC] * self._highs.getNumRow()
        basis = self._highs.getBasis()
        if not basis.valid:
            raise SolverError("HiGHS gave no basis")
        columns, rows = (
            [Place(int(s) % 3) for s in own] for own in (basis.col_status, basis.row_status)
        )
        return columns, rows

    def propose_basis(self) -> tuple[list[Place], list[Place]]:
        """Where the simplex method ends, whether the LP has an optimum or not."""
        self._set(**_STRICT)
        self._attempt()
        clock.tick()
        return self.basis()

    def set_basis(self, columns: Sequence[Place], rows: Sequence[Place]) -> None:
        basis = highspy.HighsBasis()
        basis.col_status = [highspy.HighsBasisStatus(int(place)) for place in columns]
        basis.row_status = [highspy.HighsBasisStatus(int(place)) for place in rows]
        _require(self._highs.setBasis(basis), "take a basis")

    def _allow_time(self) -> None:
        clock.tick()
        # The limit counts all the runs of one object.
        self._set(time_limit=self._highs.getRunTime() + min(max(clock.remaining(), 1e-3), 1e9))

    def _attempt(self) -> None:
        """Run, however that ends. A small LP needs no thread, which would take as long to start.

        HiGHS fixes its number of workers at the first solve on a thread, and then refuses any
        other number. The caller may use HiGHS too, so their number is taken, and ours is not left.
        """
        highs = self._highs
        if highs.getNumNz() > _QUICK_ENTRIES:
            with suppress(SolverError):
                self._run()
            return
        self._allow_time()
        if highs.run() != highspy.HighsStatus.kError:
            highs.resetGlobalScheduler(True)
            return
        self._set(threads=0)
        highs.run()
        self._set(threads=1)

    def _run(self) -> Status:
        """Run on a thread of its own: HiGHS ignores Ctrl-C, and can overrun its time limit."""
        self._allow_time()
        highs, stop, returned = self._highs, threading.Event(), []

        def poll(event: Any) -> None:
            if stop.is_set():
                event.interrupt()

        hooks = highs.cbSimplexInterrupt, highs.cbMipInterrupt
        for hook in hooks:
            hook.subscribe(poll)
        worker = threading.Thread(target=lambda: returned.append(highs.run()), name="HiGHS")
        worker.start()
        try:
            while not returned and worker.is_alive() and clock.remaining() > -_GRACE:
                worker.join(0.05)
        finally:
            stop.set()
            until = time.monotonic() + _GRACE
            while not returned and time.monotonic() < until:
                time.sleep(0.005)
        if not returned:
            raise OutOfTimeError("the time limit was reached")
        for hook in hooks:
            hook.unsubscribe(poll)
        _require(returned[0], "solve")
        status = highs.getModelStatus()
        if status not in _STATUSES:
            raise SolverError(f"HiGHS ended with: {highs.modelStatusToString(status)}")
        return _STATUSES[status]


def _require(status: Any, action: str) -> None:
    if status == highspy.HighsStatus.kError:
        raise SolverError(f"HiGHS could not {action}")


def _checked(values: Any) -> Floats:
    array = np.asarray(values, dtype=np.float64)
    if np.isnan(array).any():
        raise SolverError("a number of the program is NaN, which HiGHS would call optimal")
    if (np.abs(array[np.isfinite(array)]) >= _INFINITE).any():
        raise SolverError("the numbers of the program are too far apart for floating point")
    return array
