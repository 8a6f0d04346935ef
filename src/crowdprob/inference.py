"""One answer for a data set: each claim's probability, and a table of the peers."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pandas as pd

from crowdprob.algorithms.base import Algorithm
from crowdprob.algorithms.coding import require_both_classes
from crowdprob.algorithms.loading import load_algorithm
from crowdprob.algorithms.odds import expit
from crowdprob.algorithms.peer_traits import peer_traits
from crowdprob.algorithms.ratings import Floats, Ratings
from crowdprob.algorithms.recalibration import Recalibrated, cross_fit
from crowdprob.data.dataset import Dataset

# Fewer truths than this make a correction that is noisier than what it corrects.
MIN_TRUTHS = 20
MIN_PER_CLASS = 5
FOLDS = 5


@dataclass(frozen=True)
class Inference:
    """claims: `claim`, `probability`, `n_ratings`, then `truth`, `text` and `category` if given.

    notes and warnings are sentences for the user.
    """

    claims: pd.DataFrame
    notes: list[str]
    warnings: list[str]
    _ratings: Ratings
    _belief: Floats
    _peers: pd.DataFrame

    def peer_table(self) -> pd.DataFrame:
        """`peer`, `n_ratings`, `reliability`, `bias`, `confidence`, and `condition` if given.

        Peers are judged by the truths where known, and by the inferred probabilities elsewhere.
        """
        traits = peer_traits(self._ratings, self._belief)
        table = self._peers[["peer"]].assign(
            n_ratings=self._ratings.peer_sum().astype(int),
            reliability=traits.pop("accuracy"),
            **traits,
        )
        return table.join(self._peers[["condition"]].dropna(axis="columns", how="all"))


def infer(
    dataset: Dataset, name: str, parameters: Mapping[str, Any] | None = None, seed: int = 0
) -> Inference:
    """Run an algorithm on a data set from which the exclusions have been removed.

    No claim's probability comes from a fit that saw its truth.
    """
    parameters = parameters or {}
    algorithm = load_algorithm(name, parameters)
    if "random_state" in {field.name for field in fields(algorithm)} - set(parameters):
        algorithm = load_algorithm(name, {**parameters, "random_state": seed})
    ratings = Ratings.from_codes(*dataset.codes(), len(dataset.claims), len(dataset.peers))
    rated = ratings.counts > 0
    truth = np.where(rated, dataset.claims["truth"].to_numpy(dtype=float), np.nan)
    if algorithm.labels == "required":
        require_both_classes(truth, name)

    known = ~np.isnan(truth)
    n_known, n_true = int(known.sum()), int(np.nansum(truth))
    enough = n_known >= MIN_TRUTHS and min(n_true, n_known - n_true) >= MIN_PER_CLASS
    fitted = Recalibrated(algorithm, FOLDS, seed) if enough else algorithm
    fitted.learn(ratings, truth)
    probability = fitted.probability(ratings)
    if isinstance(fitted, Recalibrated):
        probability[known] = expit(fitted.held_out_log_odds_[known])
    elif n_known and algorithm.labels != "none":
        probability[known] = expit(cross_fit(algorithm, ratings, truth, FOLDS, seed)[0][known])

    claims = dataset.claims[["claim"]].assign(
        probability=np.where(rated, probability, np.nan), n_ratings=ratings.counts
    )
    extras = dataset.claims[["truth", "text", "category"]].astype({"truth": "Int8"})
    return Inference(
        claims.join(extras.dropna(axis="columns", how="all")),
        _notes(name, n_known, n_true, enough),
        _warnings(name, fitted, int((~rated).sum())),
        ratings,
        np.where(known, truth, probability),
        dataset.peers,
    )


def _notes(name: str, n_known: int, n_true: int, recalibrated: bool) -> list[str]:
    needed = f"{MIN_TRUTHS} truths, at least {MIN_PER_CLASS} of each class"
    if recalibrated:
        return [
            f"Combined by {name} and recalibrated on {n_known:,} truths. Claims with a known "
            f"truth are predicted out of sample, by {FOLDS}-fold cross-validation."
        ]
    if n_known:
        return [
            f"Combined by {name}, not recalibrated: that takes {needed}, and there are "
            f"{n_true:,} true and {n_known - n_true:,} false. No claim's own truth was used for it."
        ]
    return [f"Combined by {name}, without truths. With {needed}, it would be recalibrated."]


def _warnings(name: str, fitted: Algorithm, n_unrated: int) -> list[str]:
    warnings = []
    if not fitted.probabilistic:
        warnings.append(f"{name} gives a side, 0 or 1, which is overconfident as a probability.")
    elif fitted.overconfident:
        warnings.append(
            f"{name} is overconfident without recalibration: trust the order of its "
            "probabilities more than their size."
        )
    if not getattr(fitted, "converged_", True):
        warnings.append(f"{name} did not converge. Raise its max_iter or tol.")
    if isinstance(fitted, Recalibrated) and fitted.line_[0] < 0:
        warnings.append(
            "Higher ratings go with false claims here, so recalibration reversed their order. "
            "Check that the truths and the scale are not the wrong way round."
        )
    if n_unrated:
        claims = "1 claim has" if n_unrated == 1 else f"{n_unrated:,} claims have"
        warnings.append(f"{claims} no usable rating, and so no probability.")
    return warnings
