"""Whole commands, as users type them."""

import os
from pathlib import Path

from benchmarks import measure
from benchmarks.ratings import simulated, with_text_ids

ROOT = Path(__file__).resolve().parents[1]
HEADER = ("work", "time", "largest process")


def _row(name: str, cost: measure.Cost) -> tuple[str, ...]:
    return name, f"{cost.seconds:.1f} s", f"{cost.megabytes:,.0f} MB"


def infer(folder: Path) -> measure.Rows:
    yield HEADER
    small = measure.of_module(
        folder, "crowdprob", "infer", ROOT / "examples/ratings.csv", repeats=3
    )
    yield _row("the example file", small)
    with_text_ids(simulated(1_000_000, 100_000, 10)[0]).to_parquet(folder / "large.parquet")
    for name in ("histogram_em", "latent_evidence"):
        cost = measure.of_module(folder, "crowdprob", "infer", "large.parquet", "--algorithm", name)
        yield _row(f"10 million ratings, `{name}`", cost)


def workflow(folder: Path) -> measure.Rows:
    def snakemake(*options: str, repeats: int = 1) -> measure.Cost:
        command = ("snakemake", "--snakefile", str(ROOT / "Snakefile"), "--cores", "2", *options)
        return measure.of_module(folder, *command, repeats=repeats)

    yield HEADER
    cold = snakemake()
    size = sum(file.stat().st_size for file in folder.glob("results/**/*") if file.is_file())
    yield _row(f"cold default run ({size / 1e6:.0f} MB of results)", cold)
    yield _row("nothing to do", snakemake(repeats=3))
    again = snakemake("-R", "fit_histogram_em")
    yield _row(f"`-R fit_histogram_em` ({again.seconds / cold.seconds:.0%} of the cold run)", again)
    data = Path(os.environ.get("DATA_DIR", ROOT / "data")).resolve()
    if (data / "GradesDataset.xlsx").exists():
        grades = snakemake("--config", "datasets=grades", f"data_dir={data}")
        yield _row("cold run on `grades` (real)", grades)
    else:
        yield (
            "cold run on `grades`",
            "skipped: set DATA_DIR to the folder of GradesDataset.xlsx",
            "",
        )
