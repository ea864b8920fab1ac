"""The inputs of the rules. Most depend on what the records can support, which the checkpoint `derive` finds."""

import re

from renewmap.layers.catalog import COMPUTED_LAYERS, find_layer
from renewmap.pipeline.messages import explained
from renewmap.pipeline.settings import declarable_inputs

# The layers that are computed from other rasters have rules of their own, in potential.smk.
COMPUTED_BATCH = "|".join(COMPUTED_LAYERS)
FITTED_BATCH = "(?!(?:" + COMPUTED_BATCH + r")\b)[\w.]+"
ON_BACKGROUND = [layer.name for layer in PLAN.possible_layers if PLAN.area.starts_from_background(layer)]
NO_NAME = "(?!)"
LAYER_ON_BACKGROUND = "|".join(map(re.escape, ON_BACKGROUND)) or NO_NAME
STEMS_OF_LAYER = ["{layer}_" + period.name + ending for period in PLAN.periods for ending in ("", "_sd")]
TILES = range(len(PLAN.tiles))
GRID = expand(folder.GRID, tile=TILES)
DERIVE_OUTPUTS = [
    folder.CONTENTS,
    folder.DERIVED,
    folder.EVIDENCE,
    folder.MONTHLY,
    *folder.DERIVE_TABLES,
    *expand([folder.VALUES, folder.ARROWS], family=PLAN.families),
    *expand(folder.KEY, batch=PLAN.batches),
]
MODEL_POINTS = [folder.MODEL_POINTS] if PLAN.config.model_points else []
EXPORT_OUTPUTS = [*folder.EXPORT_FILES, *PLAN.optional_tables]
MAP_OUTPUTS = []
for kind in dict.fromkeys(PLAN.config.maps.format):
    name = folder.MAP.format(figure="{figure}", format=kind)
    MAP_OUTPUTS.append(report(name, category="Maps", labels={"map": "{figure}", "format": kind}))
# Every job reads the whole plan, but only a change in its own settings is a reason to run it again.
WHOLE_PLAN = ancient(folder.PLAN)


def settings(rule):
    """The rule's settings, and the user's files that they name. The settings hold each file's size and time."""
    return [folder.SETTINGS.format(rule=rule), WHOLE_PLAN, *map(ancient, declarable_inputs(PLAN, rule))]


def job_log(rule, *wildcards):
    """The log of a rule's job, named by its wildcards."""
    return folder.JOB_LOG.format(job="-".join([rule, *wildcards]))


def run_step(step, output, log, *arguments):
    """Call the `run` of the step's module with the plan and these arguments."""
    SESSION.run_step(step, output, log[0], arguments)


def sound_folder(wildcards):
    """No file. Snakemake asks for inputs before it looks at results, so damaged ones can be cleared here."""
    SESSION.get_ready()
    return []


def contents():
    """The layers that get maps. Until `derive` has run, this tells Snakemake to wait for it."""
    SESSION.get_ready()
    checkpoints.derive.get()
    return SESSION.contents()


def shared(*files):
    """Files that serve many jobs. What each job takes from them is also in its batch's key, which decides reruns."""
    return [WHOLE_PLAN, *map(ancient, (folder.CONTENTS, *files))]


def family_values(batch):
    return folder.VALUES.format(family=contents().members(batch)[0].family)


def models_and_statistics(batches):
    return expand([folder.MODELS, folder.STATISTICS], batch=batches)


def all_models(wildcards):
    return models_and_statistics(contents().batches)


def models_and_trials(wildcards):
    return expand([folder.MODELS, folder.TRIALS], batch=contents().batches_with_stations)


def all_rasters(wildcards):
    return [folder.CONTENTS, *expand(folder.RASTER, stem=contents().stems)]


def all_published(wildcards):
    files = [name for name in contents().published(PLAN) if not name.endswith(".qml")]
    return [*files, folder.FIGURE_LIST, *expand(folder.STYLE_LIST, layer=contents().layers)]


def validate_inputs(wildcards):
    return [*shared(family_values(wildcards.batch)), folder.KEY.format(batch=wildcards.batch)]


def interpolate_inputs(wildcards):
    models = expand(folder.MODELS, batch=contents().batches_behind(wildcards.batch))
    return [*shared(family_values(wildcards.batch)), *models, folder.GRID.format(tile=wildcards.tile)]


def tiles_of(batch):
    """A batch's tiles, and what they were made from, since tiles are deleted after use."""
    models = expand(folder.MODELS, batch=contents().batches_behind(batch))
    return [*shared(), *models, *GRID, *expand(folder.TILE, batch=batch, tile=TILES)]


def inputs_of_raster(stem):
    with explained():
        batch = contents().layer_of_raster(stem).batch
    return [*tiles_of(batch), folder.STATISTICS.format(batch=batch)]


def raster_inputs(wildcards):
    return inputs_of_raster(wildcards.stem)


def rasters_of_layer_inputs(wildcards):
    return inputs_of_raster(STEMS_OF_LAYER[0].format(layer=wildcards.layer))


def scale_inputs(layer):
    """What sets a layer's colours."""
    return [*shared(), *models_and_statistics(layer.batch), folder.LAYER_STYLE.format(layer=layer.name)]


def style_inputs(wildcards):
    return scale_inputs(contents().layers[wildcards.layer])


def draw_inputs(wildcards):
    with explained():
        layer = contents().layer_of_figure(wildcards.figure)
    rasters = expand(folder.RASTER, stem=layer.rasters_behind(wildcards.figure))
    overlays = [folder.ARROWS.format(family=layer.family)]
    if layer.family == "potential":  # its zones, and what its yield rests on
        yields = [contents().layers[name].batch for name in find_layer(layer.name).computed_from]
        overlays = [folder.POTENTIAL, *models_and_statistics(yields)]
    return [*scale_inputs(layer), *rasters, *GRID, *MODEL_POINTS, *overlays]


def potential_files(wildcards):
    return contents().potential_files


def note_inputs(wildcards):
    """What the notes on the page and in run.json come from."""
    files = [folder.CONTENTS, *all_models(wildcards), folder.CLIMATE, folder.DERIVED, *GRID]
    if contents().potential_files:
        files += [*folder.POTENTIAL_FILES, folder.POTENTIAL_NOTES]
    return files


def page_inputs(wildcards):
    tables = [name for name in EXPORT_OUTPUTS if name.endswith(".csv")]
    tables += [folder.STATIONS_TABLE, folder.QUALITY_TABLE]
    return [*note_inputs(wildcards), *all_rasters(wildcards), *tables, folder.EVIDENCE]


def draw_priority(wildcards):
    """The maps of the Word report come first, so that it is written while the others are drawn."""
    is_usual_in_report = wildcards.figure.endswith(("_annual", "_panel"))  # the contents may not be known yet
    return 2 if is_usual_in_report else 0


def word_inputs(wildcards):
    """Its maps, and what they are drawn from: one that is not a sharp PNG file is drawn again."""
    figures = [figure for layer in contents().layers.values() for figure in layer.report_figures]
    maps = expand(folder.MAP, figure=figures, format=PLAN.config.maps.format)
    arrows = expand(folder.ARROWS, family=PLAN.families)
    return [*maps, *note_inputs(wildcards), *all_rasters(wildcards), *arrows, *MODEL_POINTS]


def report_inputs(wildcards):
    """run.json shows that an atlas is finished, so it waits for all the rest."""
    others = [name for name in all_published(wildcards) if name != folder.RUN]
    return [*note_inputs(wildcards), folder.CHECKSUMS, *others]
