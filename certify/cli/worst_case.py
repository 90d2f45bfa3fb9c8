"""``certify worst-case``."""

from pathlib import Path

import typer

from certify.cli import deadline, options
from certify.cli.console import EXIT, working
from certify.cli.findings import show_found
from certify.cli.options import option

_PICTURES = ("png", "svg", "pdf")


def command(
    cost: list[str] = option("--cost", "SPEC", "A curve such as power:2. Repeatable.", ...),
    requests: int = option("--requests", "N", "The number of requests.", ...),
    loads: str = option("--loads", "A,B,…", "The loads that a request may put on a resource.", "1"),
    out: Path | None = option("--out", "FILE", "Write the instance that attains the ratio."),
    plot: Path | None = option("--plot", "FILE", "Draw the ratio against N: .png, .svg or .pdf."),
    time_limit: float = options.time_limit(),
    json: bool = options.JSON,
) -> None:
    """Find greedy's largest ratio over all allocations with N requests, and prove it.

    Exit status: 0 answered, 2 bad input, 3 undecided.

    Example: certify worst-case --cost power:2 --requests 5 --out worst.json
    """
    import instances
    from certify.studies.worst_case.solving import worst_case
    from instances.basics.files import require_distinct

    require_distinct(filter(None, [out, plot]), [])
    if plot and plot.suffix[1:].lower() not in _PICTURES:
        raise instances.InputError("expected a name that ends in .png, .svg or .pdf", "--plot")
    with working():
        seconds = deadline.left(0.7 if plot else 0.85)  # the exact checks come after
        result = worst_case(cost, requests, loads, smaller_sizes=bool(plot), time_limit=seconds)
    try:
        show_found(result, out, json)
    finally:
        if plot:
            deadline.note("drawing the plot")
            import io

            from certify import plots
            from instances.basics.files import write_whole

            picture = io.BytesIO()
            plots.worst_case(result).savefig(picture, format=plot.suffix[1:].lower())
            write_whole(plot, picture.getvalue())
    raise typer.Exit(EXIT.get(result.status, 0))
