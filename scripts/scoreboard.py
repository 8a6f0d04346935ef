"""The mean scores over the real data sets, beside the best of the paper's methods."""

from typing import TYPE_CHECKING

from crowdprob.algorithms.registry import ALGORITHMS
from crowdprob.data.outcome import Outcome
from crowdprob.evaluation.across import scoreboard
from crowdprob.workflow.job import running

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    baselines = [name for name, entry in ALGORITHMS.items() if entry.from_paper]
    outcome = scoreboard([Outcome.load([file]) for file in snakemake.input], baselines)
    outcome.save(snakemake.output)
    job.tell("\n" + outcome["scoreboard"].round(3).to_string(index=False))
