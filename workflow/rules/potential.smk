# The land, the cost, and the totals that follow from them.


rule land:
    message:
        "Finding the available land, tile {wildcards.tile}"
    input:
        settings("land"),
        folder.GRID,
    output:
        folder.LAND,
        folder.DISTANCES,
    log:
        job_log("land", "{tile}"),
    priority: 7
    resources:
        mem_mb=1500,
        runtime=120,
    run:
        run_step("land", output, log, wildcards.tile)


rule declare:
    input:
        declare_inputs,
    output:
        folder.MODELS,
    log:
        job_log("declare", "{batch}"),
    wildcard_constraints:
        batch=COMPUTED_BATCH,
    priority: 7
    resources:
        mem_mb=500,
        runtime=10,
    run:
        run_step("declare", output, log, wildcards.batch)


rule compute:
    message:
        "Computing the layers, {wildcards.batch}, tile {wildcards.tile}"
    input:
        compute_inputs,
    output:
        temp(directory(folder.TILE)),
    log:
        job_log("compute", "{batch}", "{tile}"),
    wildcard_constraints:
        batch=COMPUTED_BATCH,
        tile=r"\d+",
    priority: 6
    resources:
        mem_mb=1000,
        runtime=60,
    run:
        run_step("compute", output, log, wildcards.batch, wildcards.tile)


rule potential:
    message:
        "Summing up the potential and choosing zones"
    input:
        settings("potential"),
        potential_inputs,
    output:
        folder.POTENTIAL_FILES,
        folder.POTENTIAL_NOTES,
    log:
        job_log("potential"),
    priority: 6
    resources:
        mem_mb=1500,
        runtime=120,
    run:
        run_step("potential", output, log)
