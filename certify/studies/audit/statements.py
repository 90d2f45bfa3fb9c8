"""The statements that the audit checks, in the paper's order. docs/paper.md discusses each."""

from dataclasses import dataclass

from certify.studies.audit import allocation, covering, growth, packing
from certify.studies.audit.comparisons import Check, dual_is_feasible


@dataclass(frozen=True)
class Statement:
    """``known_false`` says what the docs explain. It sets the exit status, never the verdict."""

    name: str
    claim: str
    problem: str
    test: Check | growth.GrowingSequence
    known_false: bool = False


def _section(
    problem: str,
    *rows: tuple[str, str, Check | growth.GrowingSequence],
    false: tuple[str, ...] = (),
) -> list[Statement]:
    return [Statement(name, claim, problem, test, name in false) for name, claim, test in rows]


STATEMENTS = (
    *_section(
        "allocation",
        ("gap-example", "m edges: natural LP 1/m, configuration LP 1", allocation.gap_example),
        ("lemma-7", "greedy's dual is feasible", dual_is_feasible),
        ("theorem-2", "greedy is λ/(1 − μ)-competitive", allocation.theorem_2),
    ),
    *_section(
        "covering",
        ("steps-13-17", "Algorithm 1 never needs to lower α", covering.alpha_is_never_lowered),
        ("lemma-8", "x is exponential in its load", covering.lemma_8),
        ("lemma-9", "Algorithm 1's dual is feasible", dual_is_feasible),
        ("covering-lp", "Algorithm 1's x meets every row of the LP", covering.x_solves_the_lp),
        ("theorem-4", "the ratio is at most λL/(1 − μ)", covering.theorem_4),
        (
            "theorem-4-proof",
            "its μ/L suffices for the printed γ",
            covering.printed_proof_of_theorem_4,
        ),
        ("polynomials", "they have the printed λ and μ", covering.polynomials_are_smooth),
        ("polynomials-repaired", "they are (Λ(k, μ), μ)-smooth", covering.repaired_polynomials),
        ("plateau", "it has the printed λ and μ", covering.plateaus_are_smooth),
        ("plateau-ratio", "O((k ln d)^k), whatever M₁ and M₂ are", growth.PLATEAU),
        false=("covering-lp", "theorem-4-proof", "polynomials", "plateau", "plateau-ratio"),
    ),
    *_section(
        "packing",
        ("lemma-10", "α is exponential in its row's load", packing.lemma_10),
        ("packing-feasible", "Algorithm 2's x is feasible", packing.x_is_feasible),
        ("lemma-11", "Algorithm 2's dual is feasible", dual_is_feasible),
        ("theorem-6", "Algorithm 2's ratio is O((2L + μ)/λ)", growth.THEOREM_6),
        ("theorem-6-any", "some algorithm has that ratio", growth.ANY_ALGORITHM),
        ("theorem-6-repaired", "packing-guarded keeps its three claims", packing.guarded_algorithm),
        ("lemma-12-monotone", "monotone submodular is (1, 1)-smooth", packing.lemma_12_monotone),
        ("lemma-12", "non-monotone is (1/3, 1)-smooth", packing.lemma_12_non_monotone),
        ("lemma-12-repaired", "non-monotone is (1/3, 3)-smooth", packing.repaired_lemma_12),
        ("lemma-12-runs", "(1/3, 1) gives its runs a feasible dual", packing.non_monotone_runs),
        ("proposition-13", "O(ln(1 + dρ)) for submodular objectives", growth.PROPOSITION_13),
        false=(
            "lemma-10",
            "packing-feasible",
            "theorem-6",
            "theorem-6-any",
            "lemma-12",
            "proposition-13",
        ),
    ),
)
