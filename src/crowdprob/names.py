"""What figures and reports call things, and which algorithms they show."""

from collections.abc import Iterable

from crowdprob.algorithms.registry import ALGORITHMS, PROGRESSION

ALPHA = 0.05
METRIC_NAMES = {"accuracy": "Accuracy", "auroc": "auROC", "brier": "Brier score"}
ATTACK_NAMES = {
    "random": "Random",
    "constant": "Constant",
    "contrary": "Contrary",
    "colluding": "Colluding",
}
MOST_SHOWN = 9


def name(algorithm: str) -> str:
    return ALGORITHMS[algorithm].label


def marked_name(algorithm: str) -> str:
    return name(algorithm) + ("" if ALGORITHMS[algorithm].from_paper else " (not in the paper)")


def ordered(algorithms: Iterable[str]) -> list[str]:
    present = set(algorithms)
    return [each for each in ALGORITHMS if each in present]


def main_algorithms(algorithms: Iterable[str]) -> list[str]:
    """All of a few; of many, the paper's progression and those that are not the paper's."""
    present = ordered(algorithms)
    if len(present) <= MOST_SHOWN:
        return present
    return [each for each in present if each in PROGRESSION or not ALGORITHMS[each].from_paper]


def p_text(p: float) -> str:
    if p != p:
        return "no test"
    return "p < 0.001" if p < 0.001 else f"p = {p:.3f}"
