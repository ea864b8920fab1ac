"""The workflow's jobs in an order that one process can follow."""

from renewmap.pipeline.contents import read_contents


def steps_of(plan, present):
    """Each job as its step and arguments. Those after `derive` are known only once it has run."""
    tiles = [str(tile) for tile in range(len(plan.tiles))]
    yield ("ingest",)
    if plan.config.model_points:
        yield ("model_points",)
    yield ("derive",)
    for tile in tiles:
        yield "grid", tile
    contents = read_contents()
    computed = [name for name, layer in contents.layers.items() if layer.family == "potential"]
    fitted = [batch for batch in contents.batches if batch not in computed]
    for batch in fitted:
        yield "validate", batch
    for batch in fitted:
        for tile in tiles:
            yield "interpolate", batch, tile, "1"
        yield from _raster_steps(contents, batch)
    if computed:
        yield from _potential_steps(contents, computed, tiles)
    if present:
        yield from _presenting_steps(contents)


def _raster_steps(contents, batch):
    yield "summarise", batch
    for layer in contents.members(batch):
        for stem in layer.rasters:
            yield "raster", stem


def _potential_steps(contents, computed, tiles):
    for tile in tiles:
        yield "land", tile
    for name in computed:
        yield "declare", name
        for tile in tiles:
            yield "compute", name, tile
        yield from _raster_steps(contents, name)
    yield ("potential",)


def _presenting_steps(contents):
    for name, layer in contents.layers.items():
        yield "style", name
        for figure in layer.figures:
            yield "draw", figure
    for batch in contents.batches_with_stations:
        yield "trials", batch
    for step in ("checksum", "export", "compare", "figures", "workbook", "page", "word", "report"):
        yield (step,)
