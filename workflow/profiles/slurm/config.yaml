# renewmap run atlas.yaml --slurm, or: snakemake --profile workflow/profiles/slurm --configfile atlas.yaml
# Needs the extra renewmap[slurm], and the install, inputs and results on a file system that all nodes share.
executor: slurm
jobs: 100
latency-wait: 60
# The plugin asks SLURM for your default account and partition. To choose others:
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
