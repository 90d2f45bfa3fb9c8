"""``certify run``, and ``certify explain``, which tells the same run at length."""

import gc
import time
from pathlib import Path

import typer

from certify.cli import options
from certify.cli.console import EXIT, working
from certify.cli.options import option

_RUN_SHARE = 0.85
"""The share of the time limit that the run may take, when files are to be written after it."""
_LEAST_FOR_FILE = 1.0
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
    html: Path | None = option("--html", "OUT", "Write the run as one web page."),
    certificate: Path | None = option(
        "--certificate", "OUT", "Write a certificate for certify verify."
    ),
    vipr: Path | None = option("--vipr", "OUT", "Write the LP and its dual for viprchk."),
) -> None:
    """Run an online algorithm, check its dual, and solve the LP and the optimum.

    Example: certify run two-machines --lambda 3 --mu 1/2
    """
    started = time.monotonic()
    import instances
    from certify.running.pipeline import read_time_limit
    from certify.running.player import plugin_file
    from certify.views.report.running import run
    from instances.basics import clock
    from instances.basics.errors import InputError, TooLargeError
    from instances.basics.files import require_distinct

    # Spare Python's exit a search of the libraries for garbage. A plug-in's is made later.
    gc.freeze()
    outputs = [path for path in (html, certificate, vipr) if path]
    require_distinct(outputs, [file, reading.trips, solution, plugin_file(running.algorithm)])
    seconds = read_time_limit(time_limit)
    seconds -= min(0.4, seconds / 10)  # for Python's own start and exit
    with working():
        instance = instances.load(file, **vars(reading))
        if vipr:
            from lp_models.problems import primal_program

            try:
                primal_program(instance)  # raises unless the LP can be written out
            except TooLargeError as error:
                raise InputError(str(error), "--vipr") from None
        share = _RUN_SHARE if outputs else 1.0
        allowed = max(seconds * share - (time.monotonic() - started), seconds / 2)
        report = run(
            instance, solution=solution, time_limit=allowed, seed=reading.seed, **vars(running)
        )
    left = seconds * 0.95 - (time.monotonic() - started)

    def write_files() -> None:
        """Pictures, and a certificate's optimum, are left out if there is no time for them."""
        if certificate:
            with clock.limit(max(left / 2, _LEAST_FOR_FILE)):
                report.save_certificate(certificate)
        if vipr:
            report.save_vipr(vipr)
        if html:
            with clock.limit(max(left, _LEAST_FOR_FILE)):
                report.save_html(html)

    try:
        print(report.to_json().rstrip("\n") if json else report)
    except BrokenPipeError:  # as after `| head`: the files are still wanted
        write_files()
        raise
    with working():
        write_files()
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
    from certify.running.pipeline import read_time_limit
    from certify.views.report.running import run
    from certify.views.walkthrough import Walkthrough
    from certify.views.walkthrough.text import walkthrough_text
    from instances.basics import clock

    seconds, share = read_time_limit(time_limit), _TOLD_RUN_SHARE
    with working():
        instance = instances.load(file, **vars(reading))
        report = run(
            instance,
            solution=solution,
            time_limit=seconds * share,
            seed=reading.seed,
            **vars(running),
        )
        clock.progress("playing the run again")
        text = walkthrough_text(Walkthrough(report, _MOST_STEPS, seconds * (1 - share) * 0.6))
    print(text)
    raise typer.Exit(EXIT[report.verdict])
