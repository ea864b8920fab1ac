# The priorities put the longest chain of jobs first. The maps have the lowest, and fill every gap.


rule grid:
    message:
        "Laying the grid, tile {wildcards.tile}"
    input:
        settings("grid"),
        sound_folder,
    output:
        folder.GRID,
    log:
        job_log("grid", "{tile}"),
    priority: 8
    resources:
        mem_mb=1000,
        runtime=60,
    run:
        run_step("grid", output, log, wildcards.tile)


rule validate:
    message:
        "Fitting and cross-validating the layers, {wildcards.batch}"
    input:
        validate_inputs,
    output:
        folder.MODELS,
    wildcard_constraints:
        batch=FITTED_BATCH,
    log:
        job_log("validate", "{batch}"),
    priority: 7
    resources:
        mem_mb=1500,
        runtime=60,
    run:
        run_step("validate", output, log, wildcards.batch)


rule interpolate:
    message:
        "Interpolating the layers, {wildcards.batch}, tile {wildcards.tile}"
    input:
        interpolate_inputs,
    output:
        temp(directory(folder.TILE)),
    wildcard_constraints:
        batch=FITTED_BATCH,
    log:
        job_log("interpolate", "{batch}", "{tile}"),
    threads: lambda wildcards: PLAN.predictors(wildcards.batch)
    priority: 4
    resources:
        mem_mb=2000,
        runtime=60,
    run:
        run_step("interpolate", output, log, wildcards.batch, wildcards.tile, threads)


rule summarise:
    input:
        lambda wildcards: tiles_of(wildcards.batch),
    output:
        folder.STATISTICS,
    log:
        job_log("summarise", "{batch}"),
    priority: 6
    resources:
        mem_mb=1000,
        runtime=60,
    run:
        run_step("summarise", output, log, wildcards.batch)


rule raster:
    message:
        "Writing the rasters, {wildcards.stem}"
    input:
        raster_inputs,
    output:
        folder.RASTER,
    log:
        job_log("raster", "{stem}"),
    priority: 5
    resources:
        mem_mb=1500,
        runtime=60,
    run:
        run_step("raster", output, log, wildcards.stem)


# A layer on a background is sure to have every period, so one job can write them all.
rule rasters_of_layer:
    message:
        "Writing the rasters, {wildcards.layer}"
    input:
        rasters_of_layer_inputs,
    output:
        expand(folder.RASTER, stem=STEMS_OF_LAYER),
    wildcard_constraints:
        layer=LAYER_ON_BACKGROUND,
    log:
        job_log("raster", "{layer}"),
    priority: 5
    resources:
        mem_mb=1500,
        runtime=240,
    run:
        run_step("raster", output, log, *expand(STEMS_OF_LAYER, layer=wildcards.layer))


ruleorder: rasters_of_layer > raster
