"""Dawid-Skene beside crowd-kit's: 20 iterations, DataFrame in and Series out."""

from pathlib import Path

import pandas as pd

from benchmarks import measure
from benchmarks.ratings import simulated, with_text_ids
from crowdprob import make_algorithm

ITERATIONS = 20
SIZES = {
    "1,200 claims x 376 peers": (1200, 376, 376),
    "1 million sparse ratings": (100_000, 10_000, 10),
}


def compare(folder: Path) -> measure.Rows:
    yield "data", "ids", "crowd-kit", "crowdprob", "times faster", "peak memory", "same side"
    for name, size in SIZES.items():
        table = simulated(*size)[0]
        table["rating"] = (table["rating"] > 0.5).astype(int)
        yield name, "numbers, sorted", *_race(table)
        yield name, "text, shuffled", *_race(with_text_ids(table))


def _race(table: pd.DataFrame) -> tuple[str, ...]:
    from crowdkit.aggregation import DawidSkene

    renamed = table.set_axis(["task", "worker", "label"], axis="columns")
    their_model = DawidSkene(n_iter=ITERATIONS, tol=-float("inf"))
    our_model = make_algorithm(
        "dawid_skene", max_iter=ITERATIONS, tol=0, prior="learn", smoothing=0
    )
    theirs = measure.of_call(lambda: their_model.fit_predict(renamed), repeats=3)
    ours = measure.of_call(lambda: our_model.fit_predict_proba(table), repeats=3)
    assert len(their_model.loss_history_) == our_model.n_iter_ == ITERATIONS
    sides = our_model.predict_proba(table) > 0.5
    return (
        f"{theirs.seconds:.2f} s",
        f"{ours.seconds:.3f} s",
        f"{theirs.seconds / ours.seconds:.0f}",
        f"{theirs.megabytes:.0f} MB against {ours.megabytes:.0f} MB",
        f"{(sides == their_model.labels_[sides.index]).mean():.2%}",
    )
