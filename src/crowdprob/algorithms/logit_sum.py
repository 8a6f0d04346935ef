from crowdprob.algorithms.logit_pool import LogitPool
from crowdprob.algorithms.ratings import Floats, Ratings


class LogitSum(LogitPool):
    """The independent opinion pool: p = expit(sum of logit(rating))."""

    overconfident = True

    def _log_odds(self, ratings: Ratings) -> Floats:
        return ratings.claim_sum(self._logits(ratings))
