"""The files that a run can write besides its report."""

from collections.abc import Iterable
from pathlib import Path

from certify.views.report.model import Report
from instances.basics import clock
from instances.basics.errors import InputError, TooLargeError
from instances.basics.files import require_distinct
from instances.problems.any_problem import Instance

_LEAST_FOR_PAGE = 1.0


class Outputs:
    """Paths for the page, the certificate and the VIPR file, checked before any work is spent."""

    def __init__(
        self,
        html: Path | None,
        certificate: Path | None,
        vipr: Path | None,
        inputs: Iterable[str | Path | None],
    ) -> None:
        self.html, self.certificate, self.vipr = html, certificate, vipr
        self.paths = [path for path in (html, certificate, vipr) if path]
        require_distinct(self.paths, inputs)

    @property
    def share(self) -> float:
        """The share of the time limit that the run may take, the rest being for the files."""
        return 0.85 if self.paths else 1.0

    def require_possible(self, instance: Instance) -> None:
        if self.vipr:
            from lp_models.problems import primal_program

            try:
                primal_program(instance)  # raises unless the LP can be written out
            except TooLargeError as error:
                raise InputError(str(error), "--vipr") from None

    def write(self, report: Report, seconds: float) -> None:
        """Pictures, and a certificate's optimum, are left out if they take over ``seconds``."""
        if self.certificate:
            with clock.limit(max(seconds / 2, _LEAST_FOR_PAGE)):
                report.save_certificate(self.certificate)
        if self.vipr:
            report.save_vipr(self.vipr)
        if self.html:
            with clock.limit(max(seconds, _LEAST_FOR_PAGE)):
                report.save_html(self.html)
