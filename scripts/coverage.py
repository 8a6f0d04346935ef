"""How often the simulated cohorts' intervals and tests were right."""

from typing import TYPE_CHECKING

import pandas as pd

from crowdprob.data import store
from crowdprob.data.outcome import Outcome
from crowdprob.evaluation.coverage import coverage_table, describe
from crowdprob.workflow.job import running

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    settings = store.load_facts(snakemake.input[0])
    estimates = pd.concat(part for part in map(store.load_frame, snakemake.input) if len(part))
    table = coverage_table(estimates, min(settings["claims"], settings["peers"]) - 1)
    facts = {**job.settings["origin"], "notes": [describe(settings)]}
    Outcome({"coverage": table}, facts).save(snakemake.output)
