"""The base of the algorithms that draw random numbers."""

from dataclasses import dataclass

import numpy as np

from crowdprob.algorithms.base import Algorithm, require_count


@dataclass(eq=False, repr=False)
class Seeded(Algorithm):
    """random_state: the seed. The same seed and ratings give the same answer."""

    random_state: int = 0

    def check_parameters(self) -> None:
        require_count("random_state", self.random_state, 0)

    def _generator(self) -> np.random.Generator:
        return np.random.default_rng(self.random_state)
