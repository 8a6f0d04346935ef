"""Peers read one shared, continuous body of evidence about each claim."""

from dataclasses import dataclass

import numpy as np

from crowdprob.algorithms.ascent import ascend
from crowdprob.algorithms.base import (
    Algorithm,
    is_number,
    require,
    require_count,
    require_non_negative,
)
from crowdprob.algorithms.odds import expit, logit
from crowdprob.algorithms.ratings import Floats, Ratings

SEPARATION = 1.0


@dataclass(eq=False, repr=False)
class LatentEvidence(Algorithm):
    """A claim's evidence is normal around +m if it is true and -m if not.

    A rating, from -1 to 1, is the peer's slope times the evidence, plus their offset and noise.

    max_iter: the most iterations.
    tol: stop when one gains less log-likelihood per rating. 0 runs all, without acceleration.
    prior: the share of true claims, or "learn".
    smoothing: pseudo-ratings that pull each peer toward the group.
    """

    labels = "optional"
    own_calibration_weight = 50.0

    max_iter: int = 500
    tol: float = 1e-6
    prior: float | str = 0.5
    smoothing: float = 10.0

    def check_parameters(self) -> None:
        require_count("max_iter", self.max_iter, 1)
        require_non_negative("tol", self.tol)
        require_non_negative("smoothing", self.smoothing)
        valid = self.prior == "learn" or is_number(self.prior, 1e-12, 1)
        require(valid, "prior", self.prior, "between 0 and 1, or 'learn'")

    def learn(self, ratings: Ratings, truth: Floats) -> None:
        x, k = 2 * ratings.value - 1, max(self.smoothing, 1e-6)
        n, total, squares = ratings.peer_sum(), ratings.peer_sum(x), ratings.peer_sum(x * x)
        power = (squares.sum() + 1) / (n.sum() + 2)
        a0, v0 = np.sqrt(power / 6), 2 * power / 3
        known, rated = ~np.isnan(truth), ratings.counts > 0

        def step(state: Floats) -> tuple[Floats, float]:
            a, b, v = state[:-1].reshape(3, -1)
            v = np.maximum(v, 1e-3)
            self.slope_, self.offset_, self.noise_ = a, b, v
            share = np.clip(state[-1], 1e-3, 1 - 1e-3)
            self.prior_ = float(share if self.prior == "learn" else self.prior)
            pull, spread = self._read(ratings)
            odds = 2 * SEPARATION * pull * spread + logit(self.prior_)
            p = np.where(known, truth, expit(odds))
            z = (pull + SEPARATION * (2 * p - 1)) * spread
            zz = z * z + spread + 4 * p * (1 - p) * (SEPARATION * spread) ** 2
            fit = np.where(known, p * odds, np.logaddexp(0, odds)) + np.log1p(-self.prior_)
            fit += (spread * (pull - SEPARATION) ** 2 + np.log(spread) - SEPARATION**2) / 2
            error = squares - 2 * b * total + n * b * b + k * (v0 + b * b + (a - a0) ** 2)
            objective = rated @ fit - (error / v + (n + k) * np.log(v)).sum() / 2
            each = ratings.per_rating(z)
            sz, sxz = ratings.peer_sum(each), ratings.peer_sum(each * x) + k * a0
            szz = ratings.peer_sum(ratings.per_rating(zz)) + k
            a = (sxz - sz * total / (n + k)) / (szz - sz * sz / (n + k))
            b = (total - a * sz) / (n + k)
            v = (squares + k * (v0 + a0 * a0) - a * sxz - b * total) / (n + k)
            return np.concatenate([a, b, v, [rated @ p / max(rated.sum(), 1)]]), objective

        start = np.append(np.repeat([a0, 0, v0], ratings.n_peers), 0.5)
        ascent = ascend(step, start, self.max_iter, self.tol * max(len(x), 1))
        step(ascent.state)
        self.objective_ = np.array(ascent.objective)
        self.n_iter_, self.converged_ = ascent.n_iter, ascent.converged

    def _read(self, ratings: Ratings) -> tuple[Floats, Floats]:
        weight = (self.slope_ / self.noise_)[ratings.peer]
        pull = ratings.claim_sum(weight * (2 * ratings.value - 1 - self.offset_[ratings.peer]))
        return pull, 1 / (1 + ratings.claim_sum(weight * self.slope_[ratings.peer]))

    def _log_odds(self, ratings: Ratings) -> Floats:
        pull, spread = self._read(ratings)
        return 2 * SEPARATION * pull * spread + logit(self.prior_)

    def peer_parameters(self) -> dict[str, Floats]:
        return {"slope": self.slope_, "offset": self.offset_, "noise": np.sqrt(self.noise_)}
