rule model_points:
    message:
        "Computing the model's values at its points"
    input:
        settings("derive"),
        folder.CLIMATE,
        folder.SKIES,
    output:
        folder.MODEL_POINTS,
    log:
        job_log("model_points"),
    priority: 9
    resources:
        mem_mb=2000,
        runtime=60,
    run:
        run_step("model_points", output, log)


rule trials:
    message:
        "Trying the other methods, {wildcards.batch}"
    input:
        settings("derive"),
        shared(),
        folder.MODELS,
    output:
        folder.TRIALS,
    log:
        job_log("trials", "{batch}"),
    priority: 5
    resources:
        mem_mb=2000,
        runtime=240,
    run:
        run_step("trials", output, log, wildcards.batch)


rule compare:
    message:
        "Comparing the methods"
    input:
        settings("derive"),
        folder.CONTENTS,
        folder.CLIMATE,
        folder.SKIES,
        models_and_trials,
    output:
        folder.METHODS_TABLE,
        folder.LEFT_OUT_TABLE,
        folder.COMPARISON,
    log:
        job_log("compare"),
    priority: 5
    resources:
        mem_mb=2000,
        runtime=240,
    run:
        run_step("compare", output, log)


rule figures:
    message:
        "Drawing the figures"
    input:
        folder.SETTINGS.format(rule="draw"),
        WHOLE_PLAN,
        folder.COMPARISON,
        lambda wildcards: expand(folder.LAYER_STYLE, layer=contents().layers),
    output:
        folder.FIGURE_LIST,
    log:
        job_log("figures"),
    priority: 2
    resources:
        mem_mb=1000,
        runtime=30,
    run:
        run_step("figures", output, log)


rule workbook:
    input:
        settings("report"),
        folder.CONTENTS,
        folder.MONTHLY,
        MODEL_POINTS,
        lambda wildcards: [name for name in contents().published(PLAN) if name.endswith(".csv")],
    output:
        folder.WORKBOOK,
    log:
        job_log("workbook"),
    priority: 2
    resources:
        mem_mb=1500,
        runtime=60,
    run:
        run_step("workbook", output, log)
