"""The report that users hold: the figures of an outcome, with a method for each view of them."""

import os
from dataclasses import dataclass, replace
from typing import Any

from certify.running.outcome import Outcome
from certify.views.certificate import certificate_of, vipr_of
from certify.views.summary.build import figures_of
from certify.views.summary.model import Figures, JsonResult
from certify.views.summary.text import report_text
from instances.basics.files import write_whole
from instances.formats.json_text import format_json
from instances.problems.duals import Duals


@dataclass(frozen=True)
class Report(Figures, JsonResult):
    """What one run established. ``print`` it, or read it as the JSON of ``to_json``."""

    def duals(self) -> Duals | None:
        """The algorithm's dual variables as exact numbers, which ``check_dual`` takes."""
        return self._run.duals

    def without_variables(self) -> "Report":
        """The same report with ``dual.variables`` None, so that its JSON is short."""
        return replace(self, dual=replace(self.dual, variables=None))

    def certificate(self) -> dict[str, Any]:
        """The strongest dual that the run found, with the instance and the solution."""
        return certificate_of(self._outcome)

    def save_certificate(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, format_json(self.certificate()))

    def save_vipr(self, path: str | os.PathLike[str]) -> None:
        """Write the explicit LP and that dual, for exact SCIP's ``viprchk``."""
        write_whole(path, vipr_of(self._outcome))

    def to_html(self) -> str:
        """One self-contained page."""
        from certify.views.page import report_page

        return report_page(self)

    def save_html(self, path: str | os.PathLike[str]) -> None:
        write_whole(path, self.to_html())

    def _repr_html_(self) -> str:
        from certify.views.page import notebook_view

        return notebook_view(self)

    def __str__(self) -> str:
        return report_text(self)


def build_report(outcome: Outcome) -> Report:
    return Report(**vars(figures_of(outcome)))
