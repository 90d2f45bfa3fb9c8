"""What a worker found is run again in full, in this process, before anyone is told."""

from certify.running.player import AlgorithmError, AlgorithmLike
from certify.studies.workers.settings import Settings
from certify.views.problems import view_of
from certify.views.report.model import Report, build_report
from certify.views.summary.text import wrapped_table
from instances.basics import clock
from instances.basics.errors import InputError, UnfinishedError
from instances.formats.writing import dumps
from instances.problems.any_problem import Instance

ERROR = "error"
"""Stands among the failed claims for a fault in the user's code, which is shrunk as they are."""
_LONGEST = 4000


def instance_text(instance: Instance) -> str:
    """Its file, for a message."""
    try:
        text = dumps(instance).rstrip()
    except InputError as error:
        return f"The instance cannot be written as a file: {error}"
    return text if len(text) <= _LONGEST else text[:_LONGEST] + "… (instances.save writes it all)"


def instance_outline(instance: Instance) -> str | None:
    """It as on paper, where that is easier to read than its file."""
    lines = view_of(instance).outline()
    return "\n".join(wrapped_table(lines)) if lines else None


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
