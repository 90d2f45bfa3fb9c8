"""Instances whose LP values are worked out by hand, with names and numbers that are awkward."""

from instances import Allocation, Covering, Linear, Packing, Power, Request, Row

NAMES = [
    "</script>",
    "[red]",
    "$x_1$",
    "s 1",
    "s-1",
    "größe",
    "große",
    "机器",
    "Москва",
    "λ→Δ",
    "",
    "\\end{document}%\n#&~^",
    "a very long name, " * 20,
    "a very long name, " * 21,
]

# Request k must use resource k, at a cost of k + 1.
AWKWARD = Allocation(
    {name: Linear(k + 1) for k, name in enumerate(NAMES)},
    [Request([{name: 1}], name) for name in NAMES],
)

VALUES = {
    "awkward": (AWKWARD, len(NAMES) * (len(NAMES) + 1) / 2),
    # Half of the second edge would cost 1/2 here, were it not for configurations.
    "allocation": (Allocation({"e": Power(2), "f": Power(2)}, [[{"e": 1}, {"f": 1}]]), 1),
    "irrational": (Allocation({"e": Power(0.5)}, [[{"e": 2}, {"e": 3}]]), 2**0.5),
    # Each knapsack-cover row forces one resource to 1.
    "covering": (
        Covering(["s 1", "s-1"], Power(2).of({"s 1": 1, "s-1": 2}), [{"s 1": 0.9, "s-1": 0.9}]),
        9,
    ),
    # All of a, and a third of b. The second row is empty.
    "packing": (
        Packing(["a", "b"], Linear().of({"a": 5, "b": 4}), [Row({"a": 2, "b": 3}, 3), {"a": 0}]),
        5 + 4 / 3,
    ),
    "worthless": (Packing(["a"], Linear().of({}), []), 0),
    "empty": (Allocation({}, []), 0),
}
