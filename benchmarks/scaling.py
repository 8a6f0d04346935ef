"""What ten times the ratings cost, for every algorithm and reader."""

import multiprocessing
import re
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from benchmarks import measure
from benchmarks.ratings import simulated, with_text_ids
from crowdprob import make_algorithm, read_ratings
from crowdprob.algorithms.registry import ALGORITHMS
from crowdprob.data.export import write_table

CLAIMS = (100, 10_000, 100_000)  # To warm up, then 100,000 and 1 million ratings.


def _to_folder(table: pd.DataFrame, path: Path) -> None:
    path.mkdir()
    for peer, own in table.groupby("peer"):
        own.to_csv(path / f"{peer}.csv", index=False)


def _to_wide(table: pd.DataFrame, path: Path) -> None:
    """Every claim's ten ratings come from the same ten peers."""
    table = table.assign(peer="p" + table.groupby("claim").cumcount().astype(str))
    table.pivot(index="claim", columns="peer", values="rating").to_csv(path)


WRITERS: dict[str, Callable[[pd.DataFrame, Path], None]] = {
    "csv": write_table,
    "csv.gz": partial(pd.DataFrame.to_csv, index=False),
    "wide.csv": _to_wide,
    "jsonl": lambda table, path: table.to_json(path, orient="records", lines=True),
    "parquet": write_table,
    "xlsx": write_table,
    "folder": _to_folder,
}


def tenfold(folder: Path) -> measure.Rows:
    yield "algorithm or reader", "1 million ratings", "time x", "memory x"
    data = [simulated(claims, max(claims // 10, 10), 10) for claims in CLAIMS]
    for name in ALGORITHMS:
        model = make_algorithm(name)
        calls = (partial(model.fit_predict_proba, table, truth[::2]) for table, truth in data[1:])
        yield _row(name, *(measure.of_call(call, repeats=5) for call in calls))
    for suffix, write in WRITERS.items():
        warm, *files = (folder / f"{claims}.{suffix}" for claims in CLAIMS)
        for (table, _), file in zip(data, (warm, *files), strict=True):
            write(with_text_ids(table), file)
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            yield _row(suffix, *(pool.apply(_read, (warm, file)) for file in files))


def _row(name: str, small: measure.Cost, large: measure.Cost) -> tuple[str, ...]:
    ratios = (f"{more / less:.1f}" for less, more in zip(small, large, strict=True))
    return f"`{name}`", f"{large.seconds:.2f} s, {large.megabytes:.0f} MB", *ratios


def _read(warm: Path, file: Path) -> measure.Cost:
    """In a new process on Linux. Readers allocate outside Python, so this asks the kernel."""

    def resident(field: str) -> float:
        return (
            int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 976.6
        )

    read_ratings(warm)
    before, start = resident("VmRSS"), time.perf_counter()
    read_ratings(file)
    return measure.Cost(time.perf_counter() - start, resident("VmHWM") - before)
