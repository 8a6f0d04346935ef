"""From the scores of the replicates to estimates, standard errors and paired tests."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from crowdprob.evaluation import plan, statistics
from crowdprob.evaluation.metrics import DIRECTION, METRICS

ESTIMATES = ("estimate", "se", "ci_low", "ci_high")
TESTS = ("difference", "se", "t", "df", "alternative", "p", "n_tests", "p_adjusted", "p_fdr")


def by_replicate(scores: pd.DataFrame, keys: Sequence[str]) -> pd.DataFrame:
    """Scores averaged over folds: a row for each replicate, a column for each algorithm and cell.

    The order is fixed here, so that no sum depends on how the work was split into jobs.
    """
    cell = ["algorithm", *keys]
    means = scores.groupby(["kind", "replicate", *cell])[list(METRICS)].mean()
    wide = means.rename_axis(columns="metric").unstack(cell)
    wide = wide.reorder_levels([*cell, "metric"], axis="columns").sort_index(axis="columns")
    return wide.loc[:, wide.loc[plan.ESTIMATE].notna().any()]


def summarise(wide: pd.DataFrame, variance: str) -> pd.DataFrame:
    """Each column's `estimate`, from the data as it is, and `se`, from the bootstrap."""

    def spread(kind: str) -> np.ndarray:
        return wide[wide.index.get_level_values("kind") == kind].var().to_numpy()

    total = spread(plan.BOTH)
    if variance == "corrected":
        total = statistics.corrected_variance(
            total, spread(plan.PEERS_ONLY), spread(plan.CLAIMS_ONLY)
        )
    return wide.loc[plan.ESTIMATE].mean().to_frame("estimate").assign(se=np.sqrt(total))


def performance(wide: pd.DataFrame, variance: str, df: int) -> pd.DataFrame:
    table = summarise(wide, variance).reset_index()
    margin = statistics.half_width(table["se"].to_numpy(), df)
    return table.assign(
        ci_low=(table["estimate"] - margin).clip(lower=0),
        ci_high=(table["estimate"] + margin).clip(upper=1),
    )


def paired_differences(wide: pd.DataFrame) -> pd.DataFrame:
    """a - b in each replicate, for each ordered pair of algorithms and each cell that both have."""
    columns = wide.columns.to_frame(index=False).reset_index(names="position")
    cell = [name for name in wide.columns.names if name != "algorithm"]
    pairs = columns.merge(columns, on=cell, suffixes=("_a", "_b"))
    pairs = pairs[pairs["algorithm_a"] != pairs["algorithm_b"]]
    names = ["algorithm_a", "algorithm_b", *cell]
    pairs = pairs.sort_values(names)
    values = np.asfortranarray(wide.to_numpy())
    return pd.DataFrame(
        values[:, pairs["position_a"]] - values[:, pairs["position_b"]],
        index=wide.index,
        columns=pd.MultiIndex.from_frame(pairs[names]),
    )


def pooled(wide: pd.DataFrame, key: str) -> pd.DataFrame:
    """Averaged over the values of one key."""
    return wide.T.groupby([name for name in wide.columns.names if name != key]).mean().T


def comparisons(
    wide: pd.DataFrame, variance: str, df: int, one_sided: bool, core: Collection[str] = ()
) -> pd.DataFrame:
    """Paired t-tests of each ordered pair. One-sided, they ask whether a is better than b.

    `p_adjusted` is Bonferroni's over the cells of one pair and metric. `p_fdr` is Benjamini and
    Hochberg's over one metric's pairs and cells. The pairs of `core` algorithms are one family, and
    each other algorithm's pairs with them another, so that adding one moves no other's numbers.
    """
    table = summarise(paired_differences(wide), variance).reset_index()
    table = table.rename(columns={"estimate": "difference"})
    t = statistics.t_statistic(table["difference"].to_numpy(), table["se"].to_numpy())
    toward_better = t * table["metric"].map(DIRECTION).to_numpy(dtype=float)
    table = table.assign(
        t=t,
        df=df,
        alternative="a is better" if one_sided else "two-sided",
        p=statistics.p_greater(toward_better, df) if one_sided else statistics.p_two_sided(t, df),
    )
    pair = table.groupby(["algorithm_a", "algorithm_b", "metric"])["p"]
    names = zip(table["algorithm_a"], table["algorithm_b"], strict=True)
    family = np.array([",".join(sorted(set(both) - set(core))) for both in names], dtype=str)
    return table.assign(
        n_tests=pair.transform("count"),
        p_adjusted=pair.transform(statistics.bonferroni),
        p_fdr=table.groupby([family, "metric"])["p"].transform(statistics.benjamini_hochberg),
    )
