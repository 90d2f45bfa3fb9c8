"""``certify batch``."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from certify.cli import options
from certify.cli.console import BAD_INPUT, EXIT, working
from certify.cli.options import option, switch

if TYPE_CHECKING:
    from certify.studies.batch.row import BatchRow


def command(
    sources: list[str] | None = typer.Argument(
        None, metavar="PATH...", help="Instance files, folders or examples' names."
    ),
    generate: list[str] | None = option(
        "--generate", "SWEEP", 'Such as "packing resources=4,8 seed=1..20". Repeatable.'
    ),
    *,
    reading: options.ReadingMany,
    running: options.Running,
    time_limit: float = options.time_limit(help="Seconds for each instance."),
    jobs: int | None = options.JOBS,
    scheduler: str | None = options.SCHEDULER,
    json: bool = switch("--json", "Print JSON Lines as rows come, and no table."),
    out: Path | None = option(
        "--out", "OUT", "Write rows as they come: CSV for .csv, else JSON Lines."
    ),
    junit: Path | None = option("--junit", "OUT", "Write JUnit XML."),
    baseline: Path | None = option(
        "--baseline", "FILE", "Fail only where a row is worse than in this."
    ),
    update_baseline: bool = switch(
        "--update-baseline", "Accept these results, and keep the baseline's other entries."
    ),
    prune: bool = switch("--prune", "In an update, drop the entries that were not run."),
    accept_errors: bool = switch("--accept-errors", "In an update, accept crashes and errors too."),
    strict: bool = switch("--strict", "Fail on unrun, accepted and unfinished rows too."),
    fresh: bool = switch("--fresh", "Do not resume an interrupted batch."),
) -> None:
    """Run many instances, for a table, a spreadsheet or a check in CI.

    Exit status: 1 if a row is refuted or worse, else 2 for an error, else 3 if one is undecided.

    Example: certify batch two-machines --generate "covering seed=1..20" --junit report.xml
    """
    from certify.studies.batch.formats import json_line
    from certify.studies.batch.running import batch
    from instances.basics.errors import printable

    output = sys.stdout

    def show(row: "BatchRow") -> None:
        print(json_line(row), end="", file=output, flush=True)

    with working():
        result = batch(
            sources or (),
            generate=generate or (),
            time_limit=time_limit,
            jobs=jobs,
            scheduler=scheduler,
            out=out,
            junit=junit,
            baseline=baseline,
            update_baseline=update_baseline,
            prune=prune,
            accept_errors=accept_errors,
            strict=strict,
            fresh=fresh,
            on_row=show if json else None,
            **vars(reading),
            **vars(running),
        )
    if not json:
        print(result)
        if baseline and not result.failing:
            print("The baseline now holds these." if update_baseline else "None has got worse.")
    elif result.pruned:
        print(
            printable(f"note: dropped from the baseline: {', '.join(result.pruned)}"),
            file=sys.stderr,
        )
    if update_baseline and result.failing:
        print(
            f"error: rows that ended in an error were not accepted: {len(result.failing):,}. "
            "The baseline holds the others. Mend them, or add --accept-errors",
            file=sys.stderr,
        )
    codes = EXIT | {"error": BAD_INPUT}
    raise typer.Exit(min((codes[row._fails_as] for row in result.failing), default=0))
