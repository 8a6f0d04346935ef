"""How often the bootstrap's intervals and tests were right, on simulated cohorts."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from crowdprob.data.outcome import Outcome, rows
from crowdprob.figures import canvas
from crowdprob.figures.canvas import Drawing
from crowdprob.figures.style import INK, MUTED
from crowdprob.names import ALPHA, METRIC_NAMES, name

MEASURES = {
    "coverage": ("Coverage of 95% intervals", 1 - ALPHA),
    "false_positive_rate": ("False-positive rate", ALPHA),
}
VARIANCES = {"plain": (-0.15, "o", INK), "corrected": (0.15, "s", "white")}


def rates(outcome: Outcome) -> Drawing:
    table = outcome["coverage"]
    metrics = canvas.present(table, METRIC_NAMES)
    measures = [each for each in MEASURES if (table["measure"] == each).any()]
    labelled = table.assign(row=table.apply(_row_name, axis="columns"))
    height = 0.9 + 0.6 * len(measures) + 0.3 * labelled["row"].nunique()
    figure, axes = canvas.panels(len(measures), len(metrics), height, sharey="row", sharex="row")
    for row, measure in zip(axes, measures, strict=True):
        own = rows(labelled, measure=measure)
        order = list(dict.fromkeys(own["row"]))
        for ax, metric in zip(row, metrics, strict=True):
            _panel(ax, rows(own, metric=metric), order, *MEASURES[measure])
            ax.set_title(METRIC_NAMES[metric])
    handles = [
        Line2D(
            [],
            [],
            color=INK,
            marker=marker,
            mfc=fill,
            ms=4,
            label=f"{variance.capitalize()} variance",
        )
        for variance, (_, marker, fill) in VARIANCES.items()
    ]
    handles.append(Line2D([], [], color=MUTED, ls=":", label="Nominal rate"))
    canvas.legend(figure, handles, "Error bars: ±1 binomial standard error.")
    return Drawing(figure, table)


def _row_name(row: pd.Series) -> str:
    pair = " − ".join(name(each) for each in row[["algorithm_a", "algorithm_b"]] if each)  # noqa: RUF001
    return f"{pair}, {row['ratings_per_claim']} ratings"


def _panel(ax: Axes, table: pd.DataFrame, order: list[str], label: str, nominal: float) -> None:
    ax.axvline(nominal, color=MUTED, ls=":")
    for variance, (shift, marker, fill) in VARIANCES.items():
        own = rows(table, variance=variance)
        y = [order.index(each) + shift for each in own["row"]]
        ax.errorbar(
            own["rate"],
            y,
            xerr=own["rate_se"],
            fmt=marker,
            color=INK,
            mfc=fill,
            ms=3.5,
            elinewidth=0.6,
        )
    ax.set_yticks(range(len(order)), order)
    ax.set(ylim=(len(order) - 0.5, -0.5), xlabel=label)
    ax.xaxis.label.set_fontsize(7)


FIGURES = {"coverage": rates}
