"""``certify audit``."""

import typer

from certify.cli import deadline, options
from certify.cli.console import EXIT, show, working
from certify.cli.options import option


def command(
    names: list[str] | None = typer.Argument(
        None, metavar="[STATEMENT]...", help="Such as lemma-8. By default, all."
    ),
    file: str | None = option("--instance", "FILE", "Try this instance, not the audit's own."),
    *,
    reading: options.Reading,
    time_limit: float = options.time_limit(300.0),
    json: bool = options.JSON,
) -> None:
    """Test each statement of the paper, on bundled and seeded instances.

    Some statements are false, so the whole audit exits 0 when it refutes just those that the
    docs explain, 1 when it refutes another, and 3 when it cannot finish or misses one. With a
    STATEMENT or --instance, any refutation exits 1.

    Example: certify audit lemma-10 --instance rising-values
    """
    from dataclasses import asdict

    from certify.studies.audit.cases import from_file
    from certify.studies.audit.corpus import corpus
    from certify.studies.audit.running import audit, outcome, select, select_for
    from certify.studies.audit.text import audit_text
    from instances import InputError
    from instances.applications.reading import whole as whole_number
    from instances.basics import clock
    from instances.formats.json_text import format_json

    statements = select(names or ())
    seed = reading.seed
    with working():
        if file is None:
            if flags := [flag for flag in reading.given() if flag != "--seed"]:
                raise InputError("needs --instance FILE", flags[0])
            seed = whole_number(seed or 0, "--seed")
            with deadline.stage("making the audit's instances"):
                cases = corpus(seed)
        else:
            with deadline.reading(file):
                cases = [from_file(file, reading.words(), **vars(reading))]
            statements = select_for(names or (), cases[0].instance.problem)
        with clock.limit(deadline.left()):
            rows = audit(statements, cases)
    whole = not names and file is None
    if json:
        found = {"format": 1, "seed": seed, "statements": list(map(asdict, rows))}
        show(format_json(found))
    else:
        show(audit_text(rows, whole=whole))
    raise typer.Exit(EXIT[outcome(rows, whole=whole)])
