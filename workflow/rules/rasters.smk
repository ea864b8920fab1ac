rule grid:
    message:
        "Laying the grid, tile {wildcards.tile}"
    output:
        folder.GRID,
    params:
        settings=PLAN.keys["grid"],
    resources:
        mem_mb=1000,
        runtime=60,
    run:
        WORKERS.run("grid", wildcards.tile)


rule validate:
    message:
        "Fitting and cross-validating the {wildcards.family} layers"
    input:
        folder.VALUES,
    output:
        folder.MODELS,
    params:
        settings=PLAN.keys["validate"],
    resources:
        mem_mb=1500,
        runtime=60,
    run:
        WORKERS.run("validate", wildcards.family)


rule interpolate:
    message:
        "Interpolating the {wildcards.family} layers, tile {wildcards.tile}"
    input:
        folder.MODELS,
        folder.GRID,
    output:
        temp(directory(folder.TILE)),
    threads: 8 if PLAN.grid.width * PLAN.grid.height > 500_000 else 1
    resources:
        mem_mb=2000,
        runtime=60,
    run:
        WORKERS.run("interpolate", wildcards.family, wildcards.tile, threads)


rule join:
    message:
        "Writing the {wildcards.family} rasters"
    input:
        folder.MODELS,
        expand(folder.GRID, tile=TILES),
        expand(folder.TILE, tile=TILES, allow_missing=True),
    output:
        folder.RASTERS,
    resources:
        mem_mb=1500,
        runtime=240,
    run:
        WORKERS.run("join", wildcards.family)
