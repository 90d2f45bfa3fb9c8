"""``certify run``."""

import gc
import time
from pathlib import Path
from typing import Annotated

import typer

from certify.cli import options
from certify.cli.console import EXIT, working
from certify.cli.options import option


def command(
    file: options.File,
    reading: options.Reading,
    running: options.Running,
    solution: options.Solution = None,
    time_limit: options.TimeLimit = options.TIME_LIMIT,
    json: options.Json = False,
    html: Annotated[Path | None, option("--html", "OUT", "Write the run as one web page.")] = None,
    certificate: Annotated[
        Path | None, option("--certificate", "OUT", "Write a certificate for certify verify.")
    ] = None,
    vipr: Annotated[
        Path | None, option("--vipr", "OUT", "Write the LP and its dual for viprchk.")
    ] = None,
) -> None:
    """Run an online algorithm, check its dual, and solve the LP and the optimum.

    Example: certify run two-machines --lambda 3 --mu 1/2
    """
    started = time.monotonic()
    import instances
    from certify.cli.outputs import Outputs
    from certify.running.pipeline import read_time_limit
    from certify.running.player import plugin_file
    from certify.views.report.running import run

    # Spare Python's exit a search of the libraries for garbage. A plug-in's is made later.
    gc.freeze()
    inputs = [file, reading.trips, solution, plugin_file(running.algorithm)]
    outputs = Outputs(html, certificate, vipr, inputs)
    seconds = read_time_limit(time_limit)
    seconds -= min(0.4, seconds / 10)  # for Python's own start and exit
    with working():
        instance = instances.load(file, **vars(reading))
        outputs.require_possible(instance)
        allowed = max(seconds * outputs.share - (time.monotonic() - started), seconds / 2)
        report = run(instance, solution=solution, time_limit=allowed, **vars(running))
    left = seconds * 0.95 - (time.monotonic() - started)
    try:
        print(report.to_json().rstrip("\n") if json else report)
    except BrokenPipeError:  # as after `| head`: the files are still wanted
        outputs.write(report, left)
        raise
    with working():
        outputs.write(report, left)
    raise typer.Exit(EXIT[report.verdict])
