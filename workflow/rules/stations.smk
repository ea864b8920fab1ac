rule ingest:
    message:
        "Reading the records"
    output:
        folder.CLIMATE,
        folder.INGEST_TABLES,
    params:
        settings=PLAN.keys["ingest"],
    threads: PLAN.readers
    resources:
        mem_mb=2000,
        runtime=60,
    run:
        WORKERS.run("ingest", threads)


rule derive:
    message:
        "Computing the resources at each station"
    input:
        folder.CLIMATE,
    output:
        folder.DERIVED,
        folder.DERIVE_TABLES,
        expand(folder.VALUES, family=PLAN.families),
    params:
        settings=PLAN.keys["derive"],
    resources:
        mem_mb=2000,
        runtime=60,
    run:
        WORKERS.run("derive")
