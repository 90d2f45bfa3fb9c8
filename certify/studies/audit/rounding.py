"""The paper's remarks on rounding, tested on this project's schemes."""

from dataclasses import replace

from certify.running.judgement import TOLERANCE, Judgement, Trace
from certify.running.player import Player
from certify.running.rounding import with_rounding
from certify.studies.audit.comparisons import Check, Comparisons, Failure
from certify.studies.audit.study import AnyStudy
from instances.basics.errors import UnfinishedError
from instances.basics.numbers import show


def rounds_within_its_factor(algorithm: str) -> Check:
    """A run counts if a factor is proved for it, and all its outcomes were played."""

    def check(study: AnyStudy) -> Comparisons:
        if not (steps := study.steps(algorithm=algorithm)):
            return
        trace = Trace([step.solution for step in steps], steps[-1].value)
        if study.instance.sign < 0:  # each resource is told at its own arrival only
            names = study.instance.arrival_names
            trace = trace._replace(steps=[{e: steps[-1].solution[e]} for e in names])
        run = Judgement(study.instance, Player(algorithm, study.instance.problem), None, TOLERANCE)
        run = replace(run, value=trace.value, violations=steps[-1].violations)
        run = with_rounding(replace(run, trace=trace, traces=[trace]))
        if (rounded := run.rounded) is None or rounded.spread is None:
            raise UnfinishedError(run.unfinished)
        for own in rounded.violations:
            text = f"{own.where}: {show(own.lhs, 7)} against {show(own.rhs, 7)}"
            yield Failure(text, f"run FILE --algorithm {algorithm} --round")
        if rounded.claimed is not None and rounded.spread.method == "enumeration":
            yield None

    return check
