"""Performance as peers are replaced by simulated bad raters."""

from crowdprob.data.outcome import Outcome
from crowdprob.figures.canvas import Drawing
from crowdprob.figures.grid import metric_grid
from crowdprob.names import ATTACK_NAMES


def by_share_replaced(outcome: Outcome) -> Drawing:
    titles = {attack: f"{title} (simulated)" for attack, title in ATTACK_NAMES.items()}
    return metric_grid(
        outcome,
        ("accuracy", "brier"),
        "attack",
        titles,
        "percent_replaced",
        "Peers replaced (%)",
        log=False,
        own_scale=["colluding"],
    )


FIGURES = {"robustness": by_share_replaced}
