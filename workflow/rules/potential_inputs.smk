"""The inputs of the potential's rules. The land waits for no climate, and only the costs wait for a price."""

from renewmap.pipeline.potential import hub_speed_layer, technologies_among

LAND = expand(folder.LAND, tile=TILES)
DISTANCES = expand(folder.DISTANCES, tile=TILES)
# On a background the yields are sure to be mapped, so the land is found while the records are still being read.
EARLY_LAND = []
if PLAN.config.wanted_potential and PLAN.config.uses_background:
    EARLY_LAND = LAND


def yield_inputs(technology):
    """The year's yield, with its error and its model."""
    layer = contents().layers[f"{technology}_yield"]
    stems = [stem for stem, kind in layer.rasters.items() if kind.period == "annual"]
    return [*models_and_statistics(layer.batch), *expand(folder.RASTER, stem=stems)]


def declare_inputs(wildcards):
    technology, kind = wildcards.batch.split("_")
    if kind == "land":
        return [*shared(), *LAND]
    return [*shared(), *settings("potential"), *DISTANCES, *yield_inputs(technology)]


def compute_inputs(wildcards):
    model = folder.MODELS.format(batch=wildcards.batch)
    return [*declare_inputs(wildcards), model, folder.GRID.format(tile=wildcards.tile)]


def potential_inputs(wildcards):
    files = [*shared(), *LAND, *DISTANCES]
    for technology in technologies_among(contents().layers):
        files += yield_inputs(technology)
    hub_speed = f"{hub_speed_layer(PLAN.config)}_annual"
    if hub_speed in contents().stems:
        files.append(folder.RASTER.format(stem=hub_speed))
    return files
