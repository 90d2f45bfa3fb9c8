"""``certify explain``."""

from pathlib import Path

import typer

from certify.cli import options
from certify.cli.console import EXIT, working

_MOST_STEPS = 1000
_RUN_SHARE = 0.75
"""The share of the time limit that the run may take, the rest being for telling it."""


def command(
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

    seconds = read_time_limit(time_limit)
    with working():
        instance = instances.load(file, **vars(reading))
        report = run(instance, solution=solution, time_limit=seconds * _RUN_SHARE, **vars(running))
        clock.progress("playing the run again")
        text = walkthrough_text(Walkthrough(report, _MOST_STEPS, seconds * (1 - _RUN_SHARE) * 0.6))
    print(text)
    raise typer.Exit(EXIT[report.verdict])
