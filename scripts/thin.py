"""Plan which ratings each replicate of one chunk sees."""

from typing import TYPE_CHECKING

from crowdprob.evaluation.design import Skipped, load_design
from crowdprob.evaluation.plan import make_plan, save_plan
from crowdprob.evaluation.study import Study
from crowdprob.workflow.job import chunk_of, running

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    study, settings = Study.load(snakemake.input.study), job.settings["design"]
    analysis, chunk = snakemake.wildcards.analysis, chunk_of(snakemake.wildcards.chunk)
    try:
        counts, reason = load_design(analysis, study, settings).replicates(), None
    except Skipped as skipped:
        counts, reason = {}, str(skipped)
        job.tell(f"Skipped. {reason}")
    names, repeats = (settings["dataset"], analysis), settings["repeats_per_replicate"]
    plan = make_plan(study, counts, settings["seed"], names, *chunk, repeats_per_replicate=repeats)
    save_plan(plan, snakemake.output[0], {"settings": settings, "skipped": reason})
