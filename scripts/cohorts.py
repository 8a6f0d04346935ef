"""Draw simulated cohorts, and bootstrap each one."""

import pandas as pd
from snakemake.iocontainers import Snakemake

from crowdprob.algorithms.loading import load_algorithm
from crowdprob.data import store
from crowdprob.evaluation.coverage import cohort_estimates
from crowdprob.workflow.job import chunk_of, running

snakemake: Snakemake

with running(snakemake) as job:
    settings, (chunk, chunks) = job.settings["design"], chunk_of(snakemake.wildcards.chunk)
    algorithms = {
        name: load_algorithm(name, own) for name, own in job.settings["algorithms"].items()
    }
    cohorts = job.progress(range(chunk - 1, settings["cohorts"], chunks), "cohorts")
    parts = [cohort_estimates(cohort, algorithms, settings) for cohort in cohorts]
    store.save(pd.concat(parts or [pd.DataFrame()]), snakemake.output[0], settings)
