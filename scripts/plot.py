"""Draw the figures of one analysis."""

from snakemake.iocontainers import Snakemake

from crowdprob.data.outcome import Outcome
from crowdprob.figures.output import write_figures
from crowdprob.workflow.job import running

snakemake: Snakemake

with running(snakemake) as job:
    write_figures(job.settings["analysis"], Outcome.load(snakemake.input), snakemake.output)
