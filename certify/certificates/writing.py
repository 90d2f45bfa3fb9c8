"""From the outcome of a run to its certificate, as JSON or for VIPR."""

from collections.abc import Iterator, Mapping
from typing import Any

from certify.encoding import encode_duals, encode_solution
from certify.judge import Judgement
from certify.outcome import Outcome
from instances.errors import UnfinishedError
from instances.formats.writing import to_json
from instances.numbers import ratio_text, rational
from instances.pricing import Proof
from instances.selection import Selection
from lp_models.export.vipr import vipr_lines
from lp_models.fractional.mending import mended


def certificate_of(outcome: Outcome) -> dict[str, Any]:
    """The strongest feasible dual that was found, whatever the verdict, and the solution."""
    source, proof = _strongest(outcome)
    duals = encode_duals(proof.duals, ratio_text)
    for entry in duals["beta"] if isinstance(duals["beta"], list) else ():
        entry["load"] = _exact(entry["load"])
    return {
        "format": 1,
        "source": source,
        "bound": ratio_text(proof.bound),
        "instance": to_json(outcome.judgement.instance),
        "solution": _solution(outcome.judgement),
        "duals": duals,
    }


def vipr_of(outcome: Outcome) -> Iterator[str]:
    """The lines of a VIPR file that proves the same bound."""
    return vipr_lines(_strongest(outcome)[1])


def _strongest(outcome: Outcome) -> tuple[str, Proof]:
    if outcome.lp.proof is not None and outcome.lp.proof.beats(outcome.proof):
        return "lp", outcome.lp.proof
    if outcome.proof is None:
        raise UnfinishedError("there is no certificate: neither the run nor the LP gave a bound")
    return "run", outcome.proof


def _solution(run: Judgement) -> Any:
    instance, solution = run.instance, run.solution
    if solution is None:
        raise UnfinishedError("there is no certificate: the algorithm did not finish")
    if isinstance(instance, Selection) and isinstance(solution, Mapping):
        # An x that passed within the run's tolerance has to pass with none.
        x = solution if run.violations else mended(instance, solution)
        return encode_solution(instance, x, ratio_text)
    return [
        {name: _exact(load) for name, load in chosen.items()}
        if isinstance(chosen, dict)
        else chosen
        for chosen in encode_solution(instance, solution, ratio_text)
    ]


def _exact(load: object) -> str:
    return ratio_text(rational(load))
