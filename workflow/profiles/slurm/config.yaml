# snakemake --profile workflow/profiles/slurm. See docs/cluster.md.
executor: slurm
jobs: 100
local-cores: 2 # For downloads, plots and the report, which run where Snakemake does.
retries: 2 # Each retry asks for more memory and time.
latency-wait: 60 # Shared file systems can be slow to show a new file.
rerun-incomplete: true
keep-going: true

# If your cluster has no defaults for these:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
