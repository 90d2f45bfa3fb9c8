"""``certify search``."""

import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

from certify.cli import options
from certify.cli.console import EXIT, working
from certify.cli.options import option


def command(
    problem: Annotated[
        str | None,
        option("--problem", "P", "allocation, covering or packing; by default the algorithm's."),
    ] = None,
    seed: Annotated[int, option("--seed", "N", "The same seed gives the same result.")] = 0,
    time_limit: Annotated[float, option("--time-limit", "S", "Seconds for the search.")] = 25,
    trials: Annotated[
        int | None, option("--trials", "N", "Stop after this many instances.")
    ] = None,
    claim: Annotated[
        list[str] | None, option("--claim", "C", "Hunt only primal, dual or ratio. Repeatable.")
    ] = None,
    worst: Annotated[bool, option("--worst", None, "Hunt for the largest true ratio.")] = False,
    cost: Annotated[
        list[str] | None,
        option(
            "--cost",
            "SPEC",
            "A curve such as power:2, or a type such as coverage. Repeatable. By default the "
            "types with proved constants.",
        ),
    ] = None,
    resources: Annotated[
        str | None, option("--resources", "N", "At most N (8), or a range such as 4..6.")
    ] = None,
    requests: Annotated[
        str | None, option("--requests", "N", "Likewise, for allocation (8).")
    ] = None,
    rows: Annotated[str | None, option("--rows", "N", "Likewise, for the other two (5).")] = None,
    *,
    judging: options.Judging,
    jobs: options.Jobs = None,
    scheduler: options.Scheduler = None,
    out: Annotated[Path | None, option("--out", "FILE", "Write the instance found.")] = None,
    json: options.Json = False,
) -> None:
    """Hunt for a small instance that refutes an algorithm, or for its worst ratio.

    Exit status: 0 none found, 1 refuted, 2 bad input, 3 nothing could be judged.

    Example: certify search --problem packing --claim primal --out witness.json
    """
    import instances
    from certify.running.player import plugin_file
    from certify.studies.search.hunt import search
    from instances.basics.errors import printable
    from instances.basics.files import require_distinct

    require_distinct([out] if out else [], [plugin_file(judging.algorithm)])
    with working():
        result = search(
            problem,
            seed=seed,
            time_limit=time_limit,
            trials=trials,
            claim=claim,
            worst=worst,
            cost=cost,
            resources=resources,
            requests=requests,
            rows=rows,
            jobs=jobs,
            scheduler=scheduler,
            **vars(judging),
        )
    try:
        print(result.to_json().rstrip("\n") if json else result, flush=True)
    finally:
        if out and result.instance:
            instances.save(result.instance, out)
    if out and result.instance and not json:
        again = ["certify", "run", str(out), *judging.words()]
        print("\nRun it again:", printable(shlex.join(again)))
    elif out and not result.instance:
        print(printable(f"note: nothing was written to {out}"), file=sys.stderr)
    raise typer.Exit(EXIT.get(result.verdict, 0))
