"""``certify verify``."""

import typer

from certify.cli import deadline, options
from certify.cli.console import EXIT, show, working


def command(
    certificate: str = typer.Argument(
        metavar="CERT", help="A file written by certify run --certificate."
    ),
    time_limit: float | None = options.NO_TIME_LIMIT,
    json: bool = options.JSON,
) -> None:
    """Check a certificate again, in exact arithmetic, with no solver and no algorithm.

    Example: certify verify certificate.json
    """
    from certify.views.verification import verify

    with working(), deadline.stage("reading the certificate"):
        result = verify(certificate, time_limit=time_limit and min(deadline.left(), 1e9))
    show(result.to_json() if json else result)
    raise typer.Exit(EXIT[result.verdict])
