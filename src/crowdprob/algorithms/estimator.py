"""The algorithms as scikit-learn estimators on DataFrames.

The algorithms themselves need only numpy. Importing scikit-learn and pandas takes longer than
most fits do, so the workflow and the command line use them bare, and this module adds the rest.
"""

import warnings
from functools import cache
from typing import Any, Self

import pandas as pd
from sklearn.base import BaseEstimator
from sklearn.exceptions import ConvergenceWarning
from sklearn.utils.validation import check_is_fitted

from crowdprob.algorithms.base import Algorithm
from crowdprob.algorithms.coding import Coded, code_ratings, code_truth, require_both_classes
from crowdprob.algorithms.loading import algorithm_class
from crowdprob.errors import InputError


class Estimator(BaseEstimator, Algorithm):
    """`ratings` has the columns claim, peer and rating; `truth` is a Series of 0 and 1 by claim.

    `truth` may be partial, empty or None. Each row of `ratings` counts as one rating.
    After `fit`, `peers_` has a row for each peer: `n_ratings` and what the algorithm learnt.
    """

    _module: str

    def fit(self, ratings: pd.DataFrame, truth: pd.Series | None = None) -> Self:
        self._fit(code_ratings(ratings), truth)
        return self

    def predict_proba(self, ratings: pd.DataFrame) -> pd.Series:
        """Each claim's probability, in the order that the claims first appear."""
        if self.labels != "none":
            check_is_fitted(self, "peers_")
        self.check_parameters()
        known_peers = self.peers_.index if hasattr(self, "peers_") else None
        return self._predict(code_ratings(ratings, known_peers))

    def fit_predict_proba(self, ratings: pd.DataFrame, truth: pd.Series | None = None) -> pd.Series:
        """`fit`, then `predict_proba`. The answers for labelled claims are in-sample."""
        coded = code_ratings(ratings)
        self._fit(coded, truth)
        return self._predict(coded)

    def _fit(self, coded: Coded, truth: pd.Series | None) -> None:
        self.check_parameters()
        if coded.claims.empty:
            raise InputError("There are no ratings to fit.")
        labels = code_truth(None if self.labels == "none" else truth, coded.claims)
        if self.labels == "required":
            require_both_classes(labels, self._module)
        self.learn(coded.ratings, labels)
        if not getattr(self, "converged_", True):
            message = f"{self._module} did not converge. Raise max_iter or tol."
            warnings.warn(message, ConvergenceWarning, stacklevel=3)
        columns = {"n_ratings": coded.ratings.peer_sum().astype(int), **self.peer_parameters()}
        self.peers_ = pd.DataFrame({k: v[:-1] for k, v in columns.items()}, index=coded.peers)

    def _predict(self, coded: Coded) -> pd.Series:
        return pd.Series(self.probability(coded.ratings), index=coded.claims, name="probability")

    def __reduce__(self) -> tuple[Any, ...]:
        return _blank, (self._module,), self.__getstate__()


@cache
def estimator_class(name: str) -> type[Any]:
    algorithm = algorithm_class(name)
    members = {"_module": name, "__doc__": algorithm.__doc__, "__module__": __name__}
    return type(algorithm.__name__, (Estimator, algorithm), members)


def _blank(name: str) -> Estimator:
    """Pickles name this function, so it must keep its name and place."""
    return object.__new__(estimator_class(name))
