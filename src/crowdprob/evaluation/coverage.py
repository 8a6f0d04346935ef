"""Checking the bootstrap on simulated cohorts, whose population is known."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from crowdprob.algorithms.base import Algorithm
from crowdprob.data.simulation import simulate_ratings
from crowdprob.errors import InputError
from crowdprob.evaluation import comparison, plan, statistics
from crowdprob.evaluation.designs.crowd_size import CrowdSize
from crowdprob.evaluation.fitting import score_replicates
from crowdprob.evaluation.study import Study
from crowdprob.streams import stream

VARIANCES = ("plain", "corrected")
# The population's value is the mean over this many further cohorts for each one tested.
POPULATION_COHORTS = 10
ALPHA = 0.05


def cohort_estimates(
    cohort: int, algorithms: Mapping[str, Algorithm], settings: Mapping[str, Any]
) -> pd.DataFrame:
    """One cohort's `estimate` and `se` of every score and difference, under either variance.

    `population` is the mean over its further cohorts; `algorithm_b` is empty for a plain score.
    """
    if not algorithms:
        raise InputError("The setting algorithms leaves none of those in coverage.algorithms.")
    wide = _scores(f"cohort {cohort}", algorithms, settings, bootstrap=True)
    further = pd.concat(
        _scores(f"population {cohort} {index}", algorithms, settings, bootstrap=False)
        for index in range(POPULATION_COHORTS)
    )
    parts = {
        variance: comparison.summarise(wide, variance).assign(population=further.mean())
        for variance in VARIANCES
    }
    return pd.concat(parts, names=["variance"]).reset_index().assign(cohort=cohort)


def _scores(
    name: str, algorithms: Mapping[str, Algorithm], settings: Mapping[str, Any], bootstrap: bool
) -> pd.DataFrame:
    rng = stream(settings["seed"], "coverage", name)
    truth = (rng.random(settings["claims"]) < 0.5).astype(float)
    study = Study.from_matrix(simulate_ratings(rng, truth, settings["peers"]), truth)
    design = CrowdSize(study, {**settings, "variance": "corrected"})
    counts = design.replicates() if bootstrap else {plan.ESTIMATE: 2}
    names, repeats = ("coverage", name), settings["repeats_per_replicate"]
    replicates = plan.make_plan(
        study, counts, settings["seed"], names, repeats_per_replicate=repeats
    )
    scores = pd.DataFrame(
        {"algorithm": label, **row}
        for label, algorithm in algorithms.items()
        for row in score_replicates(design, replicates, algorithm)
    )
    wide = comparison.by_replicate(scores, design.keys)
    differences = comparison.paired_differences(wide)
    a, b = (differences.columns.get_level_values(level) for level in (0, 1))
    alone = pd.concat({"": wide}, axis="columns").swaplevel(0, 1, axis="columns")
    alone.columns.names = differences.columns.names
    return pd.concat([alone, differences.loc[:, a < b]], axis="columns")


def describe(settings: Mapping[str, Any]) -> str:
    return (
        f"{settings['cohorts']:,} simulated cohorts of {settings['peers']:,} peers and "
        f"{settings['claims']:,} claims, each with {settings['replicates']:,} bootstrap draws of "
        "each kind. The population's value is the mean over "
        f"{POPULATION_COHORTS * settings['cohorts']:,} further cohorts."
    )


def coverage_table(estimates: pd.DataFrame, df: int) -> pd.DataFrame:
    """For scores, how often the 95% interval covers the population's value. For differences, how
    often a two-sided test at 0.05 rejects the population's value, which is a false positive.
    """
    keys = ["variance", "algorithm_a", "algorithm_b", "ratings_per_claim", "metric"]
    table = estimates.sort_values([*keys, "cohort"])
    population = table.groupby(keys)["population"].transform("mean")
    t = statistics.t_statistic((table["estimate"] - population).to_numpy(), table["se"].to_numpy())
    missed = statistics.p_two_sided(t, df) < ALPHA
    table = table.assign(rate=np.where(table["algorithm_b"] == "", ~missed, missed))
    result = table.groupby(keys, as_index=False).agg(
        rate=("rate", "mean"),
        cohorts=("rate", "size"),
        population=("population", "mean"),
        mean_se=("se", "mean"),
        true_se=("estimate", "std"),
    )
    result.insert(
        0, "measure", np.where(result["algorithm_b"] == "", "coverage", "false_positive_rate")
    )
    return result.assign(rate_se=np.sqrt(result["rate"] * (1 - result["rate"]) / result["cohorts"]))
