rule style:
    input:
        style_inputs,
    output:
        folder.STYLE_LIST,
    log:
        job_log("style", "{layer}"),
    localrule: True
    priority: 1
    run:
        run_step("style", output, log, wildcards.layer)


rule draw:
    message:
        "Drawing the maps, {wildcards.figure}"
    input:
        folder.SETTINGS.format(rule="draw"),
        draw_inputs,
    output:
        MAP_OUTPUTS,
    log:
        job_log("draw", "{figure}"),
    priority: draw_priority
    resources:
        mem_mb=1500,
        runtime=30,
    run:
        run_step("draw", output, log, wildcards.figure)


rule export:
    message:
        "Writing the tables, NetCDF and QGIS project"
    input:
        settings("export"),
        all_models,
        all_rasters,
        potential_files,
    output:
        EXPORT_OUTPUTS,
    log:
        job_log("export"),
    priority: 3
    resources:
        mem_mb=2000,
        runtime=240,
    run:
        run_step("export", output, log)


rule page:
    message:
        "Writing the report"
    input:
        settings("report"),
        page_inputs,
    output:
        folder.REPORT,
        folder.DOCUMENT,
    log:
        job_log("page"),
    priority: 3
    resources:
        mem_mb=1500,
        runtime=60,
    run:
        run_step("page", output, log)


rule word:
    message:
        "Writing the Word report"
    input:
        settings("report"),
        folder.DOCUMENT,
        word_inputs,
    output:
        folder.WORD_REPORT,
    log:
        job_log("word"),
    priority: 3
    resources:
        mem_mb=1500,
        runtime=60,
    run:
        run_step("word", output, log)


rule report:
    input:
        settings("report"),
        report_inputs,
    output:
        folder.RUN,
    log:
        job_log("report"),
    resources:
        mem_mb=1000,
        runtime=60,
    run:
        run_step("report", output, log)
