"""``certify hardness``."""

from pathlib import Path

import typer

from certify.cli import deadline, options
from certify.cli.console import EXIT, show, working
from certify.cli.findings import require_free
from certify.cli.options import option


def command(
    *,
    family: str = option(
        "--family", "F", "A folder, file.py:name, or a built-in kind with its sizes.", ...
    ),
    size: int | None = options.SIZE,
    reading: options.ReadingMany,
    out: Path | None = option("--out", "FILE", "Write the JSON: the adversary and the policy."),
    time_limit: float = options.time_limit(),
    json: bool = options.JSON,
) -> None:
    """Find the best ratio of any online algorithm on a family, and the adversary that forces it.

    Exit status: 0 answered, 2 bad input, 3 undecided.

    Example: certify hardness --family "ski-rental price=3"
    """
    from certify.studies.hardness.solving import hardness
    from instances.basics.files import write_whole

    require_free(out, family)
    with working():
        result = hardness(family, time_limit=deadline.left(), size=size, **vars(reading))
    written = result.to_json() if json or out else ""
    try:
        show(written if json else result)
    finally:
        if out:
            write_whole(out, written)
    raise typer.Exit(EXIT.get(result.status, 0))
