"""``certify explain``."""

import typer

from certify.cli import options
from certify.cli.console import EXIT, working

_MOST_STEPS = 1000
_RUN_SHARE = 0.75
"""The share of the time limit that the run may take, the rest being for telling it."""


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
) -> None:
    """Tell a run one arrival at a time, then write out why its dual proves a bound.

    Example: certify explain two-machines --lambda 3 --mu 1/2
    """
    import instances
    from certify.running.pipeline import read_time_limit, run
    from certify.views.walkthrough import Walkthrough
    from certify.views.walkthrough.text import walkthrough_text
    from instances.basics import clock

    seconds = read_time_limit(time_limit)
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
        report = run(
            instance,
            algorithm,
            solution=solution,
            lam=lam,
            mu=mu,
            lp=lp,  # type: ignore[arg-type]  # run() validates it
            time_limit=seconds * _RUN_SHARE,
            tolerance=tolerance,
            every_step=every_step,
        )
        clock.progress("playing the run again")
        text = walkthrough_text(Walkthrough(report, _MOST_STEPS, seconds * (1 - _RUN_SHARE) * 0.6))
    print(text)
    raise typer.Exit(EXIT[report.verdict])
