"""Find the peers to leave out, and store the ratings that the analyses use."""

from typing import TYPE_CHECKING

from crowdprob.data import store
from crowdprob.data.archive import load_dataset
from crowdprob.data.exclusion import apply_exclusions, find_exclusions
from crowdprob.evaluation.study import Study
from crowdprob.workflow.job import running

if TYPE_CHECKING:
    from snakemake.iocontainers import snakemake

with running(snakemake) as job:
    dataset = load_dataset(snakemake.input)
    exclusions = find_exclusions(dataset, **job.settings["rule"])
    job.tell(f"Excluded {len(exclusions):,} of {len(dataset.peers):,} peers.")
    store.save(exclusions, snakemake.output.exclusions, job.settings["rule"])
    Study.from_dataset(apply_exclusions(dataset, exclusions)).save(snakemake.output.study)
