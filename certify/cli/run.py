"""``certify run``, and ``certify explain``, which tells the same run at length."""

import gc
import sys
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from certify.cli import deadline, options
from certify.cli.console import EXIT, show, working
from certify.cli.options import option

if TYPE_CHECKING:
    from instances.problems.any_problem import Instance

_RUN_SHARE = 0.85
"""The share of the time limit that the run may take, when files are to be written after it."""
_LEAST_FOR_FILE = 0.5
_TOLD_RUN_SHARE = 0.75
"""Likewise, when the run is to be told."""
_MOST_STEPS = 1000


def command(
    *,
    file: str = options.FILE,
    reading: options.Reading,
    running: options.Running,
    solution: Path | None = options.SOLUTION,
    time_limit: float = options.time_limit(),
    json: bool = options.JSON,
    no_variables: bool = options.NO_VARIABLES,
    html: Path | None = option("--html", "OUT", "Write the run as one web page."),
    certificate: Path | None = option(
        "--certificate", "OUT", "Write a certificate for certify verify."
    ),
    vipr: Path | None = option("--vipr", "OUT", "Write the LP and its dual for viprchk."),
) -> None:
    """Run an online algorithm, check its dual, and solve the LP and the optimum.

    Example: certify run two-machines --lambda 3 --mu 1/2
    """
    import instances
    from certify.running.player import plugin_file
    from certify.views.report.running import run
    from instances.basics import clock
    from instances.basics.errors import InputError, TooLargeError, UnfinishedError
    from instances.basics.files import require_distinct

    # Spare Python's exit a search of the libraries for garbage. A plug-in's is made later.
    gc.freeze()
    outputs = [path for path in (html, certificate, vipr) if path]
    require_distinct(outputs, [file, reading.trips, solution, plugin_file(running.algorithm)])
    with working():
        with deadline.reading(file):
            instance = instances.load(file, **vars(reading))
        if vipr:
            from lp_models.problems import primal_program

            try:
                with deadline.stage("building the LP for --vipr"):
                    primal_program(instance)  # raises unless the LP can be written out
            except TooLargeError as error:
                raise InputError(str(error), "--vipr") from None
        import_module("lp_models.offline")  # loading HiGHS comes out of the limit too
        readings = 4 if outputs else 0.5 if json and not no_variables else 0.2
        allowed = deadline.left(_RUN_SHARE if outputs else 1, readings)
        report = run(
            instance, solution=solution, time_limit=allowed, seed=reading.seed, **vars(running)
        )
    deadline.note(f"writing the report of a run that was {report.verdict}")

    def write_files() -> None:
        """Pictures, and a certificate's optimum, are left out if there is no time for them."""
        unfinished = None
        try:
            if certificate:
                clock.progress("writing the certificate")
                with clock.limit(max(deadline.left(0.5), _LEAST_FOR_FILE)):
                    report.save_certificate(certificate)
            if vipr:
                clock.progress("writing the VIPR file")
                report.save_vipr(vipr)
        except UnfinishedError as error:  # a run with no certificate still has a page
            unfinished = error
        if html:
            clock.progress("writing the page")
            with clock.limit(max(deadline.left(0.8), _LEAST_FOR_FILE)):
                report.save_html(html)
        if unfinished:
            raise unfinished

    try:
        text = report.without_variables().to_json() if json else str(report)
        if json and not no_variables:
            deadline.fall_back_on(text)
            deadline.note("listing the dual variables, which are left out")
            text = report.to_json()
        show(text)
    except BrokenPipeError:  # as after `| head`: the files are still wanted
        write_files()
        raise
    with working():
        write_files()
    if not (json or solution or running.algorithm):
        _suggest(file, reading, instance, report.algorithm)
    raise typer.Exit(EXIT[report.verdict])


def explain(
    *,
    file: str = options.FILE,
    reading: options.Reading,
    running: options.Running,
    solution: Path | None = options.SOLUTION,
    time_limit: float = options.time_limit(),
) -> None:
    """Tell a run one arrival at a time, then write out why its dual proves a bound.

    Example: certify explain two-machines --lambda 3 --mu 1/2
    """
    import instances
    from certify.views.report.running import run
    from certify.views.walkthrough import Walkthrough
    from certify.views.walkthrough.text import walkthrough_text
    from instances.basics import clock

    with working():
        with deadline.reading(file):
            instance = instances.load(file, **vars(reading))
        report = run(
            instance,
            solution=solution,
            time_limit=deadline.left(_TOLD_RUN_SHARE, 2),
            seed=reading.seed,
            **vars(running),
        )
        clock.progress("playing the run again")
        text = walkthrough_text(Walkthrough(report, _MOST_STEPS, deadline.left(0.5)))
    show(text)
    if not (solution or running.algorithm):
        _suggest(file, reading, instance, report.algorithm)
    raise typer.Exit(EXIT[report.verdict])


def _suggest(file: str, reading: options.Reading, instance: "Instance", default: str) -> None:
    """After a run of the default algorithm, name the option that was more likely wanted."""
    from certify.algorithms import PROOFS

    if file in PROOFS and not Path(file).is_file():
        note = f"{default} is the default; --algorithm {file} runs the classic proof of that name"
    elif default == "myopic" and len(instance.arrival_names) == 1 and not reading.arrivals:
        note = "the whole LP arrived at once; --arrivals rows or columns reveals it in steps"
    else:
        return
    print(f"note: {note}", file=sys.stderr)
