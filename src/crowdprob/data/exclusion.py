"""Which peers are left out, judged by their responses alone."""

import numpy as np
import pandas as pd

from crowdprob.data.dataset import Dataset
from crowdprob.errors import InputError

FAILED_CHECKS = "failed attention checks"
UNFINISHED = "unfinished"


def find_exclusions(
    dataset: Dataset, max_failed_checks: int = 0, min_completion: float = 0.0
) -> pd.DataFrame:
    """A row for each excluded peer: `peer`, `reason`, `failed_checks` and `completion`.

    A check is failed by a rating that is not on its truth's side of 0.5. Completion is the share
    of the other claims that the peer rated. Failed checks are the reason if both apply.
    """
    claim, peer, rating = dataset.codes()
    is_check = dataset.claims["attention_check"].to_numpy(dtype=bool)
    truth = dataset.claims["truth"].to_numpy(dtype=float)
    if (unknown := is_check & np.isnan(truth)).any():
        name = dataset.claims["claim"].iloc[unknown.argmax()]
        raise InputError(f"The claim {name!r} is an attention check, so it needs a truth.")
    if is_check.all():
        raise InputError("Every claim is marked as an attention check, which leaves none to infer.")

    checked, n_peers = is_check[claim], len(dataset.peers)
    wrong = (rating[checked] - 0.5) * (truth[claim[checked]] - 0.5) <= 0
    failed = np.bincount(peer[checked][wrong], minlength=n_peers)
    completion = np.bincount(peer[~checked], minlength=n_peers) / (~is_check).sum()
    inattentive = failed > max_failed_checks
    excluded = inattentive | (completion < min_completion)
    if excluded[peer[~checked]].all():
        raise InputError(
            f"No ratings are left: of {n_peers} peers, {inattentive.sum()} failed more than "
            f"{max_failed_checks} attention checks (max_failed_checks) and "
            f"{(excluded & ~inattentive).sum()} rated less than {min_completion:.0%} of the claims "
            "(min_completion)."
        )
    table = pd.DataFrame(
        {
            "peer": dataset.peers["peer"].array,
            "reason": np.where(inattentive, FAILED_CHECKS, UNFINISHED),
            "failed_checks": failed,
            "completion": completion,
        }
    )
    return table[excluded].reset_index(drop=True)


def apply_exclusions(dataset: Dataset, exclusions: pd.DataFrame) -> Dataset:
    """Drop the excluded peers and the attention checks. A claim left without ratings stays."""
    keep_claim = ~dataset.claims["attention_check"].to_numpy(dtype=bool)
    keep_peer = ~dataset.peers["peer"].isin(exclusions["peer"]).to_numpy()
    if keep_claim.all() and keep_peer.all():
        return dataset
    claim, peer, rating = dataset.codes()
    keep = keep_claim[claim] & keep_peer[peer]
    return Dataset.from_codes(
        (np.cumsum(keep_claim) - 1)[claim[keep]],
        (np.cumsum(keep_peer) - 1)[peer[keep]],
        rating[keep],
        dataset.claims[keep_claim].reset_index(drop=True),
        dataset.peers[keep_peer].reset_index(drop=True),
        dataset.notes,
    )
