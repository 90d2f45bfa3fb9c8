"""The batch: hand out the cases, and record each row as it comes."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import Any

from certify.running.judgement import TOLERANCE
from certify.running.player import AlgorithmLike, plugin_file
from certify.studies.batch import formats
from certify.studies.batch.cases import Case, Sources, find_cases, reading_options
from certify.studies.batch.gate import Gate
from certify.studies.batch.records import Journal, RowFile
from certify.studies.batch.result import BatchResult
from certify.studies.batch.row import BatchRow, failure, run_case
from certify.studies.workers.attached_files import digest
from certify.studies.workers.children import HungError
from certify.studies.workers.pool import Pool
from certify.studies.workers.settings import Settings, open_pool, read_jobs, read_settings
from certify.studies.workers.shipping import Shipped, players, ship
from instances.basics import clock
from instances.basics.errors import InputError
from instances.basics.files import require_distinct, write_whole
from instances.basics.notes import LOGGER
from instances.basics.numbers import Number
from instances.formats.loading import FilePath
from lp_models.results import LPMode

_PRELOAD = (
    "certify.studies.batch.row",
    "lp_models.offline",
    "lp_models.problems.allocation",
    "instances.formats.json_reader",
    "scipy.optimize",
)
"""Imported before a worker's first instance, whose time limit would otherwise pay for it."""
_GRACE = 3


def batch(
    sources: Sources = (),
    algorithm: AlgorithmLike = None,
    *,
    generate: str | Iterable[str] = (),
    lam: Number | None = None,
    mu: Number | None = None,
    lp: LPMode = "auto",
    time_limit: float | None = 60,
    tolerance: Number = TOLERANCE,
    every_step: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: FilePath | None = None,
    junit: FilePath | None = None,
    baseline: FilePath | None = None,
    update_baseline: bool = False,
    fresh: bool = False,
    on_row: Callable[[BatchRow], object] | None = None,
    round: bool = False,
    prune: bool = False,
    accept_errors: bool = False,
    strict: bool = False,
    **reading: Any,
) -> BatchResult:
    """Do ``run`` on many instances, in other processes, so that a bad one costs only its row.

    ``sources`` are files, folders, examples' names and instances, or a mapping from names to
    instances. ``generate`` is sweeps such as "packing resources=4,8 seed=1..20". ``time_limit`` is
    for each instance. ``out`` gets each row as it comes, as CSV or JSON Lines, and so does
    ``on_row``. Against a ``baseline`` only rows that got worse are ``failing``; with ``strict``,
    so is all that is unrun, unfinished or not certified. ``update_baseline`` keeps the entries that
    were not run, unless ``prune``, and records an error only with ``accept_errors``. An interrupted
    batch with an output file resumes, unless ``fresh``. ``reading`` is the options of
    ``instances.load``, such as ``format`` and ``cost``, but for ``index`` and ``trips``, which
    belong to one file. The other options are those of ``run``.
    """
    reading = reading_options(reading)
    gate = Gate(baseline, update_baseline, prune, accept_errors, strict)
    seed = reading.get("seed")
    settings = read_settings(lam, mu, lp, time_limit, tolerance, every_step, round, seed)
    processes = read_jobs(jobs, scheduler)
    with clock.limit(settings.time_limit + _GRACE):
        players(algorithm)  # a misspelt or broken plug-in is refused once, not in each row
    cases = find_cases(
        sources,
        [generate] if isinstance(generate, str) else generate,
        reading,
        {os.path.realpath(path) for path in (out, junit, baseline) if path},
    )
    outputs = [Path(path) for path in (out, junit, update_baseline and baseline) if path]
    inputs = [plugin_file(algorithm), *(case.path for case in cases)]
    require_distinct(outputs, inputs if update_baseline else [*inputs, str(baseline or "")])
    gate.read([case.name for case in cases])
    shipped, done = ship(algorithm), {}
    with ExitStack() as stack:
        pool = stack.enter_context(open_pool(processes, scheduler, _PRELOAD))
        journal, file = Journal.of(outputs, fresh), RowFile(Path(out)) if out else None
        for opened in filter(None, (journal, file)):
            stack.enter_context(closing(opened))
        work = _Work(shipped, settings, pool, journal)
        for number, row in work.rows(cases):
            done[number] = row = gate.compared(row)
            for note in row._notes:
                LOGGER.warning("%s", note)
            for write in filter(None, (file.write if file else None, on_row)):
                write(row)
            clock.progress(f"{len(done):,} of {len(cases):,} instances")
    result = gate.result([done[k] for k in sorted(done)], work.resumed)
    if file:
        file.finish(result.rows)
    if junit:
        write_whole(junit, formats.junit(result.rows, result.failing))
    gate.record(result)
    if journal:
        journal.remove()
    return result


class _Work:
    """Gives each case's row once: from the journal if that has it, or else from a worker."""

    def __init__(
        self, shipped: Shipped, settings: Settings, pool: Pool[BatchRow], journal: Journal | None
    ) -> None:
        self._shipped, self._settings, self._pool, self._journal = shipped, settings, pool, journal
        code = shipped.fingerprint
        self._context = code and digest(version("lp-certify"), code, settings)
        self._keys: dict[int, str | None] = {}
        self.resumed = 0

    def rows(self, cases: Sequence[Case]) -> Iterator[tuple[int, BatchRow]]:
        for number, case in enumerate(cases):
            while not self._pool.room:
                yield from self._finished(cases)
            if row := self._start(number, case):
                yield number, row
        while self._pool.running:
            yield from self._finished(cases)

    def _start(self, number: int, case: Case) -> BatchRow | None:
        try:
            packed, contents = case.packed()
        except InputError as error:
            return failure(case.name, error)
        key = self._context and contents and digest(self._context, case.name, contents)
        if self._journal and key and key in self._journal.rows:
            self.resumed += 1
            return self._journal.rows[key]
        self._keys[number] = key
        task = partial(run_case, packed, self._shipped, self._settings)
        self._pool.submit(number, task, 1.2 * self._settings.time_limit + _GRACE)
        return None

    def _finished(self, cases: Sequence[Case]) -> Iterator[tuple[int, BatchRow]]:
        for number, answer in self._pool.finished():
            key, name = self._keys.pop(number), cases[number].name
            if not isinstance(answer, BatchRow):
                verdict = "undecided" if isinstance(answer, HungError) else "error"
                answer = BatchRow(name, verdict, message=str(answer) or repr(answer))
            if self._journal and key and answer.verdict != "error":  # an error may be passing
                self._journal.write(key, answer)
            yield number, answer
