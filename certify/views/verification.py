"""What checking a certificate established, as attributes, JSON or text."""

import os
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from certify.kernel.certificate import Findings, check_certificate
from instances import basics, formats
from instances.basics.numbers import competitive_ratio, ratio_text

_SHORT = 10**9
_VALUE_NOTES = dict.fromkeys(["covering", "packing"], ", with x read as probabilities")
_BOUNDED = {"online_lp": "solution"}


def verify(
    certificate: str | os.PathLike[str] | Mapping[str, Any], *, time_limit: float | None = None
) -> "Verification":
    """Check a certificate exactly: its solution, its duals, its bound, and any optimum it states.

    ``certificate`` is a path, or what ``Report.certificate()`` gives. Only one that is not well
    formed raises InputError: one whose contents are wrong is refuted.
    """
    return Verification(**vars(check_certificate(certificate, time_limit)))


class Verification(Findings):
    """What ``verify`` found. Every number here was recomputed or proved. What was not is None."""

    @property
    def ratio(self) -> Fraction | None:
        """``value`` against ``bound``, larger being worse. It is only as exact as ``value``."""
        return competitive_ratio(self.value, self.bound, self.sign)

    def to_dict(self) -> dict[str, Any]:
        """As plain JSON values. The key ``exact`` is null beside a number that is not."""

        nearest, outward = basics.json_numbers.nearest, basics.json_numbers.outward

        def number(value: Fraction | None, direction: int, exact: bool) -> dict[str, Any]:
            return {
                "value": outward(value, direction) if exact and direction else nearest(value),
                "exact": ratio_text(value) if exact and value is not None else None,
            }

        return {
            "format": 1,
            "problem": self.problem,
            "verdict": self.verdict,
            "failed": self.failed,
            "reasons": self.reasons,
            "bound": outward(self.bound, -self.sign),
            "exact": None if self.bound is None else ratio_text(self.bound),
            "solution": number(self.value, 0, self.value_is_exact),
            "ratio": number(self.ratio, 1, self.value_is_exact),
            "optimum": number(self.optimum, 0, True),
        }

    def to_json(self) -> str:
        return formats.json_text.format_json(self.to_dict())

    def __str__(self) -> str:
        nearest, outward = basics.json_numbers.nearest, basics.json_numbers.outward
        figure, wrapped = basics.terminal.figure, basics.terminal.wrapped
        grounds = self.reasons or ["The solution is feasible, and the duals prove the bound."]
        lines = [f"{self.verdict.upper()}: this {self.problem} certificate"]
        lines += [line for sentence in grounds for line in wrapped(sentence)]
        rows, exact = [], self.value_is_exact
        if self.bound is not None:
            side = "costs less" if self.sign > 0 else "is worth more"
            shown = figure(outward(self.bound, -self.sign), -self.sign)
            which = _BOUNDED.get(self.problem, "integer solution")
            rows.append(("bound", shown, f"{_exactly(self.bound)}; no {which} {side}"))
        if self.optimum is not None:
            note = f"{_exactly(self.optimum)}; a solution has it, and none is better"
            rows.append(("optimum", figure(nearest(self.optimum)), note))
        if self.value is not None:
            note = _exactly(self.value) if exact else "in floating point"
            note += f"; the {'cost' if self.sign > 0 else 'value'} of the certificate's solution"
            fractional = _VALUE_NOTES.get(self.problem, "")
            rows.append(("solution", figure(nearest(self.value)), note + fractional))
        if (ratio := self.ratio) is not None:
            shown = figure(outward(ratio, 1), 1) if exact else figure(nearest(ratio))
            note = _exactly(ratio) if exact else "in floating point"
            rows.append(("ratio", shown, f"{note}; the solution against the bound"))
        return "\n".join([*lines, "", *basics.terminal.table(rows)]).rstrip()


def _exactly(value: Fraction) -> str:
    short = value.denominator < _SHORT and abs(value.numerator) < _SHORT**2
    return f"exactly {value}" if short else "computed exactly"
