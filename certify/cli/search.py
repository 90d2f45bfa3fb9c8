"""``certify search``."""

from dataclasses import dataclass
from pathlib import Path

import typer

from certify.cli import deadline, options
from certify.cli.console import EXIT, working
from certify.cli.findings import require_free, show_found
from certify.cli.options import option, switch


@dataclass
class _Hunting:
    """What to hunt for, and where: keywords of ``certify.search``."""

    problem: str | None = option(
        "--problem", "P", "online_lp, allocation, covering or packing; by default the algorithm's."
    )
    seed: int = option("--seed", "N", "The same seed gives the same result.", default=0)
    time_limit: float = options.time_limit(25, "Seconds for the search.")
    trials: int | None = option("--trials", "N", "Stop after this many instances.")
    claim: list[str] | None = option(
        "--claim", "C", "Hunt only primal, dual, ratio or invariant. Repeatable."
    )
    worst: bool = switch("--worst", "Hunt for the largest true ratio.")
    cost: list[str] | None = option(
        "--cost",
        "SPEC",
        "A curve such as power:2, or a type such as coverage. Repeatable. By default the "
        "types with proved constants. With --family, the curve for its files.",
    )
    resources: str | None = option("--resources", "N", "At most N (8), or a range such as 4..6.")
    requests: str | None = option(
        "--requests", "N", "Likewise, for allocation, and for the arrivals of an online LP (8)."
    )
    rows: str | None = option("--rows", "N", "Likewise, for covering and packing (5).")
    family: str | None = options.FAMILY
    size: int | None = option(
        "--size", "N", "The size of --family, or the largest of the algorithm's own."
    )


def command(
    hunting: _Hunting,
    judging: options.Judging,
    reading: options.ReadingFormat,
    jobs: int | None = options.JOBS,
    scheduler: str | None = options.SCHEDULER,
    out: Path | None = option("--out", "FILE", "Write the instance found."),
    json: bool = options.JSON,
) -> None:
    """Hunt for a small instance that refutes an algorithm, or for its worst ratio.

    Exit status: 0 none found, 1 refuted, 2 bad input, 3 nothing could be judged.

    Example: certify search --problem packing --claim primal --out witness.json
    """
    from certify.studies.search.hunt import search

    require_free(out, hunting.family, judging.algorithm)
    with working():
        hunting.time_limit = deadline.left()
        result = search(
            **vars(hunting), **vars(judging), **vars(reading), jobs=jobs, scheduler=scheduler
        )
    show_found(result, out, json, judging.words())
    raise typer.Exit(EXIT.get(result.verdict, 0))
