"""Write the simulated cohort's raw response files."""

from pathlib import Path

from snakemake.iocontainers import Snakemake

from crowdprob.data.cohort import write_cohort
from crowdprob.workflow.job import running

snakemake: Snakemake

with running(snakemake) as job:
    write_cohort(
        Path(snakemake.output.ratings), Path(snakemake.output.truth), **job.settings["cohort"]
    )
