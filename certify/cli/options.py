"""The arguments and options that several commands share. Each is named as in ``instances.load``
or ``certify.run``, so that a command passes them straight on.
"""

from pathlib import Path
from typing import Annotated, Any

import typer


def option(flag: str, metavar: str | None, help: str) -> Any:
    return typer.Option(flag, metavar=metavar, help=help)


File = Annotated[
    str, typer.Argument(metavar="FILE", help="An instance file, or the name of a bundled example.")
]
Format = Annotated[
    str | None,
    option(
        "--format",
        "F",
        "json, scp, rail, steiner, mknap1, mknap2, knapsack, cap, gap, mps, lp, tntp, sndlib, gml "
        "or graphml. Detected when exactly one fits.",
    ),
]
Index = Annotated[int | None, option("--index", "N", "Which problem of a file of several, from 1.")]
Cost = Annotated[
    str | None,
    option(
        "--cost",
        "SPEC",
        "Put a curve on the file's linear loads: linear, power:2, polynomial:1,0,3 or "
        "plateau:2,10,40.",
    ),
]
Trips = Annotated[Path | None, option("--trips", "FILE", "The trips file of a TNTP network.")]
Paths = Annotated[int | None, option("--paths", "K", "Edge-disjoint paths for each demand.")]
Demands = Annotated[
    int | None, option("--demands", "N", "Demands to draw on a GML or GraphML topology.")
]
Seed = Annotated[int | None, option("--seed", "N", "The seed of what is drawn at random.")]
Algorithm = Annotated[
    str | None,
    option(
        "--algorithm",
        "A",
        "greedy, covering or packing (the defaults), packing-guarded, or file.py:Name.",
    ),
]
Solution = Annotated[
    Path | None, option("--solution", "FILE", "Check decisions and duals made elsewhere.")
]
Lambda = Annotated[str | None, option("--lambda", "L", "λ, as a decimal or p/q; needs --mu.")]
Mu = Annotated[str | None, option("--mu", "M", "μ. By default both are proved, or else fitted.")]
LPMode = Annotated[str, option("--lp", "MODE", "auto, explicit, generate or off.")]
TimeLimit = Annotated[float, option("--time-limit", "S", "Seconds for the whole run.")]
Tolerance = Annotated[str, option("--tolerance", "T", "Relative; only for runs in floating point.")]
EveryStep = Annotated[bool, option("--every-step", None, "Check the dual after each arrival too.")]
Json = Annotated[bool, option("--json", None, "Print JSON, and nothing else.")]

TIME_LIMIT = 60.0
TOLERANCE = "1e-9"
