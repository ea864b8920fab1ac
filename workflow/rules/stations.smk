rule ingest:
    message:
        "Reading the records"
    output:
        folder.CLIMATE,
        folder.INGEST_TABLES,
    params:
        settings=PLAN.keys["ingest"],
    resources:
        mem_mb=2000,
        runtime=60,
    shell:
        "{PYTHON:q} -m renewmap.steps ingest"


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
    shell:
        "{PYTHON:q} -m renewmap.steps derive"
