"""``certify convert``."""

from pathlib import Path
from typing import Annotated

from certify.cli import options
from certify.cli.console import working


def command(
    file: options.File,
    format: options.Format = None,
    index: options.Index = None,
    cost: options.Cost = None,
    trips: options.Trips = None,
    paths: options.Paths = None,
    demands: options.Demands = None,
    seed: options.Seed = None,
    out: Annotated[
        Path | None, options.option("--out", "OUT", "Write to this file instead.")
    ] = None,
) -> None:
    """Print any readable input as an instance file, which gives the same report.

    Example: certify convert two-machines --cost power:3 --out cubic.json
    """
    import instances
    from certify.cli.outputs import require_distinct

    require_distinct([out] if out else [], [file, trips])
    network = {"paths": paths, "demands": demands, "seed": seed}
    with working():
        instance = instances.load(
            file, format=format, index=index, cost=cost, trips=trips, **network
        )
    if out:
        instances.save(instance, out)
    else:
        print(instances.dumps(instance), end="")
