"""The mean scores over the real data sets, beside the best of the paper's methods."""

from snakemake.iocontainers import Snakemake

from crowdprob.algorithms.registry import ALGORITHMS
from crowdprob.data.outcome import Outcome
from crowdprob.evaluation.across import scoreboard
from crowdprob.workflow.job import running

snakemake: Snakemake

with running(snakemake) as job:
    baselines = [name for name, entry in ALGORITHMS.items() if entry.from_paper]
    outcome = scoreboard([Outcome.load([file]) for file in snakemake.input], baselines)
    outcome.save(snakemake.output)
    job.tell("\n" + outcome["scoreboard"].round(3).to_string(index=False))
