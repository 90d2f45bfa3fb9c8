"""The numbers of a report as points, or intervals, on one line."""

from dataclasses import dataclass

from certify.views.summary import numbers
from certify.views.summary.model import Figures
from instances.basics.terminal import figure


@dataclass(frozen=True)
class Mark:
    """``low`` and ``high`` differ where only an interval is known."""

    label: str
    text: str
    low: float
    high: float
    kind: str
    """"proof", "offline" or "online"; or "failed" for a value that is infeasible or unchecked."""


def marks(figures: Figures) -> list[Mark]:
    """What is known of the chain from the dual to the online value, in that order."""
    lp, optimum, online = figures.lp, figures.optimum, figures.online
    texts = {label: text for label, text, _ in numbers.chain(figures)}
    found = []

    def add(label: str, kind: str, ends: list[float | None], note: str = "") -> None:
        if known := [end for end in ends if end is not None]:
            text = texts.get(label, figure(known[0])) + (f" ({note})" if note else "")
            found.append(Mark(label, text, min(known), max(known), "failed" if note else kind))

    doubt = "not fully checked" if figures.dual.violated is None else ""
    add("dual", "proof", [figures.dual.value], "infeasible" if figures.dual.violations else doubt)
    add("bound", "proof", [figures.bound])
    add("natural LP", "offline", [lp.natural])
    if lp.status != "skipped":
        add("LP", "offline", [lp.value] if lp.status == "optimal" else [lp.bound, lp.primal_bound])
    unproved = None if optimum.status == "optimal" else optimum.bound
    add("optimum", "offline", [optimum.value, unproved])
    sampled = "a sample's mean" * figures._run.is_sampled
    label = "expected online" if figures.random and not sampled else "online"
    add(label, "online", [online.value], "infeasible" if online.violations else sampled)
    return found
