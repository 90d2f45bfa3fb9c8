"""What the numbers of any run mean, for a reader who meets them for the first time."""

from certify.views.summary.model import Figures


def ratio_in_brief(figures: Figures) -> str:
    """What a ratio is, for a reader who meets the word for the first time."""
    mean = "expected " * bool(figures.random)
    sides = f"the algorithm's {mean}cost divided by the least cost possible in hindsight"
    if figures._run.instance.sign < 0:
        sides = f"the greatest value possible in hindsight divided by the algorithm's {mean}value"
    return (
        f"An online algorithm decides without seeing what comes next. Its ratio is {sides}, so 1 "
        "is perfect. The LP is the same problem with fractions of a decision allowed. Duals are "
        "prices that serve as a proof of the ratio."
    )


def duality_in_brief(figures: Figures) -> str:
    beats = "costs less" if figures._run.instance.sign > 0 else "is worth more"
    chance = (
        " This algorithm draws by chance, so its value and its duals are expectations: means over "
        "its outcomes, weighted by their probabilities."
    )
    return (
        "Duals are feasible if they meet a list of inequalities, the dual constraints. They then "
        f"prove a bound: no solution {beats} than their objective, even in hindsight. The best "
        "bound that any duals prove is the LP's value."
    ) + chance * bool(figures.random and not figures._run.is_sampled)


def ratios_in_brief(figures: Figures) -> str:
    constants = " λ and μ are the constants by which the proof scales its duals."
    return (
        "The actual ratio is taken against the optimum, and the proved one against the best "
        "bound. The claimed one is what the algorithm promises."
    ) + constants * (figures.parameters.exact is not None)


def totals_in_brief(figures: Figures) -> str:
    kind = "cost" if figures._run.instance.sign > 0 else "value"
    return (
        f"The online value is the algorithm's {kind} so far, and the dual objective is what its "
        "duals add up to. Each step lists the duals that it changed."
    )
