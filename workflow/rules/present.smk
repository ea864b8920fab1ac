rule draw:
    message:
        "Drawing the {wildcards.family} maps"
    input:
        folder.RASTERS,
        folder.MODELS,
        folder.VALUES,
        expand(folder.GRID, tile=TILES),
    output:
        folder.MAPS,
    params:
        settings=PLAN.keys["draw"],
    resources:
        mem_mb=1500,
        runtime=60,
    run:
        WORKERS.run("draw", wildcards.family)


rule export:
    message:
        "Writing the tables, NetCDF and QGIS project"
    input:
        expand(folder.RASTERS, family=PLAN.families),
        expand(folder.MODELS, family=PLAN.families),
    output:
        folder.EXPORTS,
        folder.EXPORT_FILES,
    params:
        settings=PLAN.keys["export"],
    priority: -1  # it is short, so it can fill the gap while the last maps are drawn
    resources:
        mem_mb=2000,
        runtime=240,
    run:
        WORKERS.run("export")


rule report:
    message:
        "Writing the report"
    input:
        folder.EXPORTS,
        expand(folder.MAPS, family=PLAN.families),
        folder.CLIMATE,
        folder.DERIVED,
    output:
        folder.REPORT,
        folder.RUN,
    params:
        settings=PLAN.keys["report"],
    resources:
        mem_mb=1500,
        runtime=60,
    run:
        WORKERS.run("report")
