"""``certify exhaust``, and ``certify families``, which lists what it can go through."""

import textwrap
from functools import partial
from pathlib import Path

import typer

from certify.cli import deadline, options
from certify.cli.console import EXIT, working
from certify.cli.findings import require_free, show_found
from certify.cli.options import option


def command(
    *,
    family: str | None = options.FAMILY,
    size: int | None = options.SIZE,
    judging: options.Judging,
    reading: options.ReadingMany,
    time_limit: float = options.time_limit(600, "Seconds for the whole family."),
    jobs: int | None = options.JOBS,
    scheduler: str | None = options.SCHEDULER,
    out: Path | None = option("--out", "FILE", "Write the witness, or the worst instance."),
    json: bool = options.JSON,
) -> None:
    """Check a proof on every instance of a family, and find the worst ratio.

    Exit status: 0 each was certified, 1 refuted, 2 bad input, 3 undecided.

    Example: certify exhaust --family "matching offline=3 online=3" --algorithm water-filling
    """
    from certify.studies.exhaust.running import exhaust

    require_free(out, family, judging.algorithm)
    with working():
        result = exhaust(
            family,
            size=size,
            time_limit=deadline.left(),
            jobs=jobs,
            scheduler=scheduler,
            **vars(judging),
            **vars(reading),
        )
    seed = options.ReadingMany(seed=reading.seed)  # the file that is written needs no other
    show_found(result, out, json, judging.words() + seed.words())
    raise typer.Exit(EXIT[result.verdict])


def families() -> None:
    """List the built-in kinds of --family, with their sizes.

    Example: certify families
    """
    from certify.algorithms import BUILT_IN
    from certify.studies.families.kinds import KINDS, built_in_family, usage
    from certify.studies.families.reading import classic_proof

    indented = partial(textwrap.fill, width=88, initial_indent="    ", subsequent_indent="    ")
    for kind, build in KINDS.items():
        print(spec := usage(kind))
        about = f"{build.__doc__} {built_in_family(spec).count:,} at these sizes."
        print(indented(about))
    proofs = ", ".join(filter(classic_proof, BUILT_IN))
    print("NAME size=3")
    print(indented(f"A classic proof's own family: {proofs}."))
