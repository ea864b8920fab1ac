# Snakemake finds this beside the Snakefile, so it holds for `snakemake` and for `renewmap run`.
force-use-threads: true  # else each `run:` block starts a whole new Snakemake
rerun-incomplete: true   # finish what a killed run began
scheduler: greedy        # the other one starts a solver for each choice
scheduler-greedy-omit-prioritize-by-temp-and-input: true  # else each choice weighs the inputs of every waiting job
max-checksum-file-size: 100KB  # keys and settings are small; else each raster is read again for every output that follows
