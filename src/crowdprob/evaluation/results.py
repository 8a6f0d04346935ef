"""All the tables of one analysis."""

from collections.abc import Collection, Mapping, Sequence
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import pandas as pd

from crowdprob.evaluation import comparison, plan
from crowdprob.evaluation.design import Design, Skipped, design_class
from crowdprob.evaluation.study import Study

Tables = dict[str, pd.DataFrame]


def analyse(
    analysis: str,
    study: Study,
    settings: Mapping[str, Any],
    fits: Sequence[pd.DataFrame],
    core: Collection[str] = (),
) -> tuple[Tables, dict[str, Any]]:
    """The tables and the facts that describe them. A skipped analysis has tables without rows."""
    kind = design_class(analysis)
    try:
        design = kind(study, settings)
        if not (fits := [fit for fit in fits if len(fit)]):
            raise Skipped("The setting algorithms leaves it none to compare.")
    except Skipped as reason:
        return _empty_tables(kind), {"skipped": str(reason), "notes": []}
    scores = pd.concat(fits, ignore_index=True)
    facts = {
        "notes": design.notes + _convergence_notes(scores),
        "df": design.df,
        "variance": settings["variance"],
    }
    return _tables(analysis, design, scores, core), facts


def _tables(analysis: str, design: Design, scores: pd.DataFrame, core: Collection[str]) -> Tables:
    """`performance`, `comparisons`, and those of `summaries/<analysis>.py` if there is one."""
    variance = design.settings["variance"]
    wide = comparison.by_replicate(scores[scores["kind"] != plan.PERMUTATION], design.keys)
    tested = comparison.pooled(wide, design.pool_over) if design.pool_over else wide
    tables = {
        "performance": comparison.performance(wide, variance, design.df),
        "comparisons": comparison.comparisons(tested, variance, design.df, design.one_sided, core),
    }
    summary = f"crowdprob.evaluation.summaries.{analysis}"
    if find_spec(summary):
        tables |= import_module(summary).tables(design, scores)
    return tables


def _empty_tables(kind: type[Design]) -> Tables:
    tested = [key for key in kind.keys if key != kind.pool_over]
    columns = {
        "performance": ["algorithm", *kind.keys, "metric", *comparison.ESTIMATES],
        "comparisons": ["algorithm_a", "algorithm_b", *tested, "metric", *comparison.TESTS],
    }
    return {name: pd.DataFrame(columns=names) for name, names in columns.items()}


def _convergence_notes(scores: pd.DataFrame) -> list[str]:
    stopped = (~scores["converged"]).groupby(scores["algorithm"]).mean()
    return [
        f"{name} stopped at max_iter in {share:.1%} of its fits."
        for name, share in stopped[stopped > 0].items()
    ]
