from crowdprob.algorithms.logit_pool import LogitPool
from crowdprob.algorithms.ratings import Floats, Ratings


class LogitAverage(LogitPool):
    """p = expit(mean of logit(rating))."""

    def _log_odds(self, ratings: Ratings) -> Floats:
        return ratings.claim_mean(self._logits(ratings))
