"""Draw the figures of one analysis."""

from crowdprob.data.outcome import Outcome
from crowdprob.figures.output import write_figures
from snakemake.iocontainers import Snakemake
from crowdprob.workflow.job import running

snakemake: Snakemake

with running(snakemake) as job:
    write_figures(job.settings["analysis"], Outcome.load(snakemake.input), snakemake.output)
