"""``certify run``."""

import time
from pathlib import Path
from typing import Annotated

import typer

from certify.cli import options
from certify.cli.console import EXIT, working
from certify.cli.options import option


def command(
    file: options.File,
    format: options.Format = None,
    index: options.Index = None,
    cost: options.Cost = None,
    trips: options.Trips = None,
    paths: options.Paths = None,
    demands: options.Demands = None,
    seed: options.Seed = None,
    algorithm: options.Algorithm = None,
    solution: options.Solution = None,
    lam: options.Lambda = None,
    mu: options.Mu = None,
    lp: options.LPMode = "auto",
    time_limit: options.TimeLimit = options.TIME_LIMIT,
    tolerance: options.Tolerance = options.TOLERANCE,
    every_step: options.EveryStep = False,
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
    from certify.running.pipeline import read_time_limit, run
    from certify.running.player import plugin_file

    outputs = Outputs(
        html, certificate, vipr, inputs=[file, trips, solution, plugin_file(algorithm)]
    )
    seconds = read_time_limit(time_limit)
    seconds -= min(0.4, seconds / 10)  # for Python's own start and exit
    with working():
        instance = instances.load(
            file,
            format=format,
            index=index,
            cost=cost,
            trips=trips,
            paths=paths,
            demands=demands,
            seed=seed,
        )
        outputs.require_possible(instance)
        report = run(
            instance,
            algorithm,
            solution=solution,
            lam=lam,
            mu=mu,
            lp=lp,  # type: ignore[arg-type]  # run() validates it
            time_limit=max(seconds * outputs.share - (time.monotonic() - started), seconds / 2),
            tolerance=tolerance,
            every_step=every_step,
        )
    left = seconds * 0.95 - (time.monotonic() - started)
    try:
        print(report.to_json().rstrip("\n") if json else report)
    except BrokenPipeError:  # as after `| head`: the files are still wanted
        outputs.write(report, left)
        raise
    with working():
        outputs.write(report, left)
    raise typer.Exit(EXIT[report.verdict])
