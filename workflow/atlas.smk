"""The rules of one atlas. Each calls the module of its name in renewmap/pipeline/rules, inside the result folder."""

from renewmap.pipeline import folder

SESSION = config["session"]
PLAN = SESSION.plan


wildcard_constraints:
    batch=r"[\w.]+",
    layer=r"[\w.]+",
    tile=r"\d+",
    stem=r"[^/]+",
    figure=r"[^/]+",


include: "rules/common.smk"
include: "rules/potential_inputs.smk"


rule all:
    input:
        folder.CLIMATE,
        folder.CHECKSUMS,
        DERIVE_OUTPUTS,
        GRID,
        EARLY_LAND,
        all_models,
        all_published,


include: "rules/stations.smk"
include: "rules/rasters.smk"
include: "rules/potential.smk"
include: "rules/papers.smk"
include: "rules/present.smk"


# A host may add a prefix of its own, so only the finished rules know where the results lie.
SESSION.take_folder(rules)
