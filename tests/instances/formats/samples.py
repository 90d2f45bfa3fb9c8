"""A small file in each format, and the instance that it means, written out by hand."""

from instances import Covering, Linear, Packing, Power, Row
from instances.applications.balancing import load_balancing
from instances.applications.facilities import facility_location

NAMES = ["x1", "x2", "x3", "x4"]


def linear(*weights):
    return Linear().of(dict(zip(NAMES, weights, strict=True)))


COVER = Covering(
    NAMES,
    linear(3, "2.5", 4, 1),
    [{"x1": 1, "x2": 1}, {"x2": 1, "x3": 1, "x4": 1}, {"x3": 1}],
)
PACK = Packing(
    NAMES,
    linear(6, "5.1", 4, 3),
    [Row({"x1": 5, "x2": 4, "x4": 2}, 8), Row({"x1": 1, "x2": 7, "x3": 3, "x4": "0.1"}, 9)],
)

JSON = """{"format": 1, "problem": "covering", "resources": ["x1", "x2", "x3", "x4"],
 "objective": {"type": "linear", "weights": {"x1": 3, "x2": 2.5, "x3": 4, "x4": 1}},
 "rows": [{"coefficients": {"x1": 1, "x2": 1}},
          {"coefficients": {"x2": 1, "x3": 1, "x4": 1}}, {"coefficients": {"x3": 1}}]}
"""
MPS = """* a comment
NAME          PACK
OBJSENSE
    MAX
ROWS
 N  value
 L  r1
 L  r2
COLUMNS
    M1        'MARKER'                 'INTORG'
    x1        value              6.0   r1                 5.0
    x1        r2                 1.0
    x2        value              5.1   r1                 4.0
    x2        r2                 7.0
    x3        value              4.0   r2                 3.0
    x4        value              3.0   r1                 2.0
    x4        r2                 0.1
    M2        'MARKER'                 'INTEND'
RHS
    RHS       r1                 8.0   r2                 9.0
BOUNDS
 UP BND       x1                 1.0
 BV BND       x2
ENDATA
"""
LP = """\\ a comment
Maximize
 value: 6 x1 + 5.1 x2 + 4 x3 + 3 x4
Subject To
 r1: 5 x1 + 4 x2 + 2 x4 <= 8
 r2: x1 + 7 x2 + 3 x3 + 0.1 x4 <= 9
Bounds
 0 <= x4 <= 1
Binary
 x1 x2 x3
General
 x4
End
"""
MKNAP2 = """ Prose about a problem or two, and a copy that is no problem:
 1 1 // sizes
 +++++++++
 problem SMALL.DAT
 +++++++++
 2 4
 6 5.1 4 3
 8 9
 5 4 0 2
 1 7 3 0.1

 10
"""

SAMPLES = {
    "json": (JSON, COVER),
    "scp": (" 3 4\n 3 2.5 4 1\n 2\n 1 2\n 3\n 2 3 4\n 1\n 3\n", COVER),
    "rail": ("3 4\n3 1 1\n2.5 2 1 2\n4 2 2 3\n1 1 2\n", COVER),
    "steiner": (
        "4 2\n1 2 3\n4 2 1\n",
        Covering(
            NAMES, linear(1, 1, 1, 1), [{"x1": 1, "x2": 1, "x3": 1}, {"x4": 1, "x2": 1, "x1": 1}]
        ),
    ),
    "mknap1": ("1\n4 2 0\n6 5.1 4 3\n5 4 0 2\n1 7 3 0.1\n8 9\n", PACK),
    "mknap2": (MKNAP2, PACK),
    "knapsack": (
        "4 8\n6 5\n5.1 4\n4 0\n3 2\n",
        Packing(NAMES, linear(6, "5.1", 4, 3), [Row({"x1": 5, "x2": 4, "x4": 2}, 8)]),
    ),
    "cap": (
        "2 3\n50 7500.\n50 0.\n10\n1.5 2\n20\n4 3\n30\n5 6\n",
        facility_location(
            {"f1": 7500, "f2": 0}, [{"f1": "1.5", "f2": 2}, {"f1": 4, "f2": 3}, {"f1": 5, "f2": 6}]
        ),
    ),
    "gap": (
        "1\n2 3\n17 21 22\n23 16 21\n8 15 14\n15 7 23\n36 34\n",
        load_balancing(
            ["m1", "m2"],
            [{"m1": 8, "m2": 15}, {"m1": 15, "m2": 7}, {"m1": 14, "m2": 23}],
            Power(2),
        ),
    ),
    "mps": (MPS, PACK),
    "lp": (LP, PACK),
}
