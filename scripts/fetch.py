"""Take a published file from data_dir, or download it."""

from pathlib import Path

from snakemake.iocontainers import Snakemake

from crowdprob.data.download import fetch
from crowdprob.workflow.job import running

snakemake: Snakemake

with running(snakemake) as job:
    local = Path(str(snakemake.config["data_dir"])).expanduser() / snakemake.wildcards.file
    fetch(local, job.settings["url"], job.settings["sha256"], Path(snakemake.output[0]))
