"""What a worker found is run again in full, in this process, before anyone is told."""

from certify.running.player import AlgorithmError, AlgorithmLike
from certify.studies.text import instance_text
from certify.studies.workers.settings import Settings
from certify.views.report.model import Report, build_report
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError
from instances.problems.any_problem import Instance

ERROR = "error"
"""Stands among the failed claims for a fault in the user's code, which is shrunk as they are."""


def confirmed(
    settings: Settings,
    algorithm: AlgorithmLike,
    instance: Instance,
    claim: str | None,
    place: str = "this instance",
) -> Report:
    """The report of a run in which ``claim`` fails again. An error is raised with the instance."""
    shown = f"on {place}:\n{instance_text(instance)}"
    try:
        with clock.unlimited():
            report = build_report(settings.outcome(instance, algorithm))
    except AlgorithmError as error:
        raise AlgorithmError(f"{error}\n{shown}") from error.__cause__
    except InputError as error:
        raise InputError(f"{error.cause}\n{shown}", *error.place) from None
    if claim and claim not in report.failed:
        what = "the algorithm failed" if claim == ERROR else f"the {claim} claim failed"
        raise UnfinishedError(
            f"{what} once, and not when run again. Take any chance from setup.random, and reset "
            f"all state in start(). It happened {shown}"
        )
    return report
