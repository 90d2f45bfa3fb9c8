"""``certify verify``."""

from typing import Annotated

import typer

from certify.cli import options
from certify.cli.console import EXIT, working


def command(
    certificate: Annotated[
        str, typer.Argument(metavar="CERT", help="A file written by certify run --certificate.")
    ],
    time_limit: Annotated[
        float | None, options.option("--time-limit", "S", "Seconds; by default there is no limit.")
    ] = None,
    json: options.Json = False,
) -> None:
    """Check a certificate again, in exact arithmetic, with no solver and no algorithm.

    Example: certify verify certificate.json
    """
    from certify.views.verification import verify

    with working():
        result = verify(certificate, time_limit=time_limit)
    print(result.to_json().rstrip("\n") if json else result)
    raise typer.Exit(EXIT[result.verdict])
