"""The formats that can be read. A reader is imported only when it is needed."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pkgutil import resolve_name
from typing import Any

from instances.basics.errors import InputError
from instances.formats.source import Builder, Source
from instances.formats.stream import NumberStream

MKNAP2_MARKER = r"^[ \t]*+problem[ \t]++[\w.-]++[ \t]*+$|\bproblem\s++[\w-]++\.dat(?=\s++\+{3})"


@dataclass(frozen=True)
class Format:
    """A format: the ``module:function`` that reads it, and the options that it takes.

    The function takes a Source and Options and gives the instance. In a ``numeric`` format it
    takes a NumberStream instead, checks the layout, and gives a Builder for each problem.
    """

    reader: str
    signature: str | None = None
    """A pattern that only this format shows, matched in any letter case."""
    options: tuple[str, ...] = ("cost",)
    numeric: bool = False

    @property
    def function(self) -> Any:
        return resolve_name(f"instances.formats.{self.reader}")

    def scan(self, source: Source) -> Sequence[Builder]:
        """The problems of a file in this format."""
        if source.workbook is not None and "sheet" not in self.options:
            raise InputError("this is a workbook, which is read only as a table", "--format")
        if self.numeric:
            return list(self.function(NumberStream(source.text)))
        return [partial(self.function, source)]


_TOPOLOGY = ("cost", "paths", "demands", "seed")

# Signatures are tried in this order.
FORMATS = {
    "json": Format("json_file:read", r"\A(?:\s|//.*)*+(?:\{|\[(?![a-z][\w. -]*+\]\s++\w))"),
    "mps": Format(
        "mps:read",
        r"\A(?:\s|\*.*)*+(?:(?:ROWS|OBJSENSE?|OBJNAME)(?:\s|\Z)"
        r"|NAME\b(?!\s*+\")(?:[^\n:=]*+\s*+\Z|(?s:.*?)^[ \t]*+ROWS[ \t]*+$))",
    ),
    "lp": Format(
        "lp:read",
        r"\A(?:\s|\\\*[^\\]*+(?<=\*)\\(?!\*)|\\.*|/\*.*)*+(?:min|max)(?:imi[sz]e|imum)?\b(?![,;])",
    ),
    "sndlib": Format(
        "sndlib:read",
        r"\A\s*+\?SNDlib|^[ \t]*+NODES\s*+\((?!.*[,;])"
        r"|\A\s*+(?:<[?!][^>]*+>\s*+)*+<(?:network\b|\w++[^>]{0,300}sndlib\.zib)",
        ("cost", "paths"),
    ),
    "graphml": Format(
        "topology:read_graphml", r"\A\s*+<(?:\?xml|graphml|!(?!doctype\s++html))", _TOPOLOGY
    ),
    "tntp": Format(
        "tntp:read", r"\A(?:\s|~.*)*+<[a-z ]++>|<END OF METADATA>", ("cost", "trips", "paths")
    ),
    "gml": Format("topology:read_gml", r"\bgraph\s*+\[", _TOPOLOGY),
    "scp": Format("set_cover:scan_scp", numeric=True),
    "rail": Format("set_cover:scan_rail", numeric=True),
    "steiner": Format("set_cover:scan_steiner", numeric=True),
    "mknap1": Format("knapsacks:scan_mknap1", numeric=True),
    "mknap2": Format("knapsacks:scan_mknap2", MKNAP2_MARKER, numeric=True),
    "knapsack": Format("knapsacks:scan_knapsack", numeric=True),
    "cap": Format("assignment:scan_cap", numeric=True),
    "gap": Format("assignment:scan_gap", numeric=True),
    "table": Format("table_layouts:read", options=("cost", "as_", "sheet")),
}
