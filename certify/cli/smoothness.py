"""``certify smoothness``."""

from typing import Annotated

import typer

from certify.cli import options
from certify.cli.console import EXIT, working
from certify.cli.options import option


def command(
    file: Annotated[
        str | None,
        typer.Argument(metavar="[FILE]", help="An instance. Leave it out for the class of --cost."),
    ] = None,
    cost: options.Cost = None,
    unit_loads: Annotated[
        bool, option("--unit-loads", None, "For a class: every load is 1.")
    ] = False,
    lam: options.Lambda = None,
    mu: Annotated[str | None, option("--mu", "M", "μ ≥ 0. Without them, the best pair.")] = None,
    run_only: Annotated[
        bool, option("--run-only", None, "Only the run's and the class's pairs, at any size.")
    ] = False,
    algorithm: options.Algorithm = None,
    format: options.Format = None,
    index: options.Index = None,
    trips: options.Trips = None,
    paths: options.Paths = None,
    demands: options.Demands = None,
    seed: options.Seed = None,
    time_limit: options.TimeLimit = options.TIME_LIMIT,
    json: options.Json = False,
) -> None:
    """Find the best λ and μ of a class, an instance and its run, or decide a given pair.

    Exit status: 0 answered, 1 the given pair fails, 2 bad input, 3 undecided.

    Example: certify smoothness --cost power:2 --unit-loads
    """
    import instances
    from certify.smoothness import of_class, of_instance

    network = {"paths": paths, "demands": demands, "seed": seed}
    with working():
        if file is not None:
            if unit_loads:
                raise instances.InputError("is for a class, and FILE has loads", "--unit-loads")
            instance = instances.load(
                file, format=format, index=index, cost=cost, trips=trips, **network
            )
            result = of_instance(
                instance, algorithm, lam=lam, mu=mu, run_only=run_only, time_limit=time_limit
            )
        elif cost is not None:
            reading = {"format": format, "index": index, "trips": trips, **network}
            for name, value in {"algorithm": algorithm, "run-only": run_only, **reading}.items():
                if value is not None and value is not False:
                    raise instances.InputError("needs a FILE", f"--{name}")
            result = of_class(cost, unit_loads=unit_loads, lam=lam, mu=mu, time_limit=time_limit)
        else:
            raise instances.InputError("give a FILE, or a class such as --cost power:2")
    print(result.to_json().rstrip("\n") if json else result)
    raise typer.Exit(EXIT["refuted" if result.holds is False else "certified"])
