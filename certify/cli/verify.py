"""``certify verify``."""

import typer

from certify.cli import options
from certify.cli.console import EXIT, working


def command(
    certificate: str = typer.Argument(
        metavar="CERT", help="A file written by certify run --certificate."
    ),
    time_limit: float | None = options.time_limit(None, "Seconds; by default there is no limit."),
    json: bool = options.JSON,
) -> None:
    """Check a certificate again, in exact arithmetic, with no solver and no algorithm.

    Example: certify verify certificate.json
    """
    from certify.views.verification import verify

    with working():
        result = verify(certificate, time_limit=time_limit)
    print(result.to_json().rstrip("\n") if json else result)
    raise typer.Exit(EXIT[result.verdict])
