"""``certify smoothness``."""

from typing import Any

import typer

from certify.cli import deadline, options
from certify.cli.console import EXIT, show, working
from certify.cli.options import option, switch


def command(
    file: str | None = typer.Argument(
        None, metavar="[FILE]", help="An instance. Leave it out for the class of --cost."
    ),
    unit_loads: bool = switch("--unit-loads", "For a class: every load is 1."),
    lam: str | None = options.LAMBDA,
    mu: str | None = option("--mu", "M", "μ ≥ 0. Without them, the best pair."),
    run_only: bool = switch("--run-only", "Only the run's and the class's pairs, at any size."),
    *,
    choosing: options.Choosing,
    reading: options.Reading,
    time_limit: float = options.time_limit(),
    json: bool = options.JSON,
) -> None:
    """Find the best λ and μ of a class, an instance and its run, or decide a given pair.

    Exit status: 0 answered, 1 the given pair fails, 2 bad input, 3 undecided.

    Example: certify smoothness --cost power:2 --unit-loads
    """
    import instances
    from certify.smoothness import of_class, of_instance

    asked: dict[str, Any] = {"lam": lam, "mu": mu}
    with working():
        if file is not None:
            if unit_loads:
                raise instances.InputError("is for a class, and FILE has loads", "--unit-loads")
            with deadline.reading(file):
                instance = instances.load(file, **vars(reading))
            asked |= {"run_only": run_only, **vars(choosing)}
            with deadline.stage("finding λ and μ"):
                result = of_instance(instance, time_limit=deadline.left(), **asked)
        elif reading.cost is not None:
            for flag in [*choosing.given(), *["--run-only"] * run_only, *reading.given()]:
                if flag != "--cost":
                    raise instances.InputError("needs a FILE", flag)
            asked["unit_loads"] = unit_loads
            with deadline.stage("finding λ and μ"):
                result = of_class(reading.cost, time_limit=deadline.left(), **asked)
        else:
            raise instances.InputError("give a FILE, or a class such as --cost power:2")
    show(result.to_json() if json else result)
    raise typer.Exit(EXIT["refuted" if result.holds is False else "certified"])
