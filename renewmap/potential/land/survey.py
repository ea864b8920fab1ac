"""From rules to the land that they leave, block by block.

The work is done on a grid that is finer than the atlas's, and about as fine whatever the atlas's cells are. Its
blocks are fixed too. So neither the size of the cells nor the tiling changes a sum.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import shapely

from renewmap.config.exclusions import Exclusion
from renewmap.geo.boundary import Boundary
from renewmap.geo.grid import Grid
from renewmap.geo.raster import Raster
from renewmap.geo.zonal import Zones, covered_cells
from renewmap.potential.land.built_in import BuiltIn, Limits
from renewmap.potential.land.overlay import Overlay
from renewmap.potential.land.own import names_of, read_exclusion
from renewmap.potential.land.result import Land, Patch, Taken
from renewmap.potential.land.rules import Block, Pixels, Rule

_FINE_CELLS = 400_000  # at least; the bundled data are coarser than that
_FINE_CELLS_WITH_FILES = 1_500_000
_LINES, _LINES_WITH_FILES, _FEWEST_LINES_PER_ROW = 4096, 16_384, 4  # through the whole grid
_MOST_POINTS, _FEWEST_POINTS_ACROSS = 40_000_000, 2


@dataclass(frozen=True)
class LandRules:
    """All that decides the available land."""

    limits: dict[str, Limits]  # by technology
    built_in: bool = True
    exclude: Sequence[Exclusion] = ()
    elevation: Raster | None = None
    land_cover: Raster | None = None  # in the classes of ESA WorldCover


def available_land(
    grid: Grid,
    boundary: Boundary,
    rules: LandRules,
    regions: Mapping[str, shapely.Geometry] | None = None,
    strips: Sequence[range] | None = None,
) -> Land:
    """The land that no rule takes, in the whole grid or in one tile's `strips`. Sums over tiles add up.

    `regions` are in degrees, and lie inside the border.
    """
    regions = regions or {}
    strips = strips or grid.strips()
    built_in = BuiltIn.of(boundary, rules.elevation, rules.land_cover)
    every_rule, notes = [], []
    if rules.built_in:
        every_rule += built_in.rules(rules.limits)
        notes += built_in.notes()
    own = [read_exclusion(exclusion, boundary) for exclusion in rules.exclude]
    names = names_of(rules.exclude, taken=[rule.name for rule in every_rule])
    for name, exclusion, read in zip(names, rules.exclude, own, strict=True):
        technologies = [technology for technology in rules.limits if technology in exclusion.technologies]
        every_rule += [Rule(name, technology, (read.ground,), built_in=False) for technology in technologies]
        notes += read.notes

    survey = _Survey(_zones_of(grid, boundary), range(strips[0].start, strips[-1].stop), list(rules.limits), every_rule)
    whole, *patches = survey.run([grid.to_crs(shape) for shape in regions.values()])
    return Land(
        share=survey.shares(),
        whole=whole,
        regions=dict(zip(regions, patches, strict=True)),
        taken=survey.taken(),
        notes=list(dict.fromkeys(notes)),
        has_protected_areas=any(read.is_protected for read in own),
        sees_slopes=built_in.sees_slopes,
    )


@lru_cache(maxsize=1)
def _zones_of(grid: Grid, boundary: Boundary) -> Zones:
    """Kept for the next tile, since it takes a pass over the whole grid to find the mapped cells."""
    return Zones(grid, boundary)


@dataclass(eq=False)
class _Survey:
    """The sums over one tile. Each set of sums has a row for the area, and one for each technology."""

    zones: Zones
    rows: range
    technologies: list[str]
    rules: list[Rule]
    _taken_km2: dict[Rule, float] = field(default_factory=lambda: defaultdict(float))
    _alone_km2: dict[Rule, float] = field(default_factory=lambda: defaultdict(float))

    def __post_init__(self) -> None:
        grid = self.zones.grid
        rasters = [ground.mosaic for rule in self.rules for ground in rule.grounds if isinstance(ground, Pixels)]
        fine_cells, lines = _FINE_CELLS, _LINES
        if any(not rule.built_in for rule in self.rules):
            fine_cells, lines = _FINE_CELLS_WITH_FILES, _LINES_WITH_FILES
        self._times = math.ceil(math.sqrt(fine_cells / (grid.width * grid.height)))
        self._fine = grid.finer(self._times)
        self._points_across = _points_across(self._fine, [mosaic.pixel_km for mosaic in rasters])
        lines_per_row = max(math.ceil(lines / self._fine.height), _FEWEST_LINES_PER_ROW)
        self._overlay = Overlay(self._fine, self.zones.border, self.rules, lines_per_row)
        self._by_cell = np.zeros((1 + len(self.technologies), len(self.rows) * grid.width))

    def run(self, regions: list[shapely.Geometry]) -> list[Patch]:
        """The land of the whole area, and then of each region (in the grid's CRS)."""
        shapes = [self.zones.border, *regions]
        pieces: list[list[tuple[np.ndarray, np.ndarray]]] = [[] for _ in shapes]
        for block in self._blocks():
            for number, cells, sums in self._sums_in(block, shapes):
                pieces[number].append(self._in_mapped_cells(cells, sums))
        return [self._patch(own) for own in pieces]

    def shares(self) -> dict[str, np.ndarray]:
        """For each technology, the share of each cell's own land that is available."""
        area, *available = self._by_cell.reshape(len(self._by_cell), len(self.rows), -1)
        shares = {}
        for technology, km2 in zip(self.technologies, available, strict=True):
            share = np.divide(km2, area, out=np.zeros(area.shape), where=area > 0).astype(np.float32)
            share[~self.zones.mask(self.rows)] = np.nan
            shares[technology] = share
        return shares

    def taken(self) -> list[Taken]:
        """What each rule takes in the tile's own rows, one technology after the other."""
        rules = sorted(self.rules, key=lambda rule: self.technologies.index(rule.technology))
        return [
            Taken(rule.technology, rule.name, rule.built_in, self._taken_km2[rule], self._alone_km2[rule])
            for rule in rules
        ]

    def _blocks(self) -> Iterator[Block]:
        """Those that hold the tile's rows, or land that counts towards a cell in them."""
        wanted = np.union1d(self.rows, self.zones.rows_counted_in(self.rows))
        for strip in self._fine.strips():
            first, last = strip[0] // self._times, strip[-1] // self._times
            if ((wanted >= first) & (wanted <= last)).any():
                yield Block(self._fine, strip, self.zones.border, self._points_across)

    def _sums_in(self, block: Block, shapes: list[shapely.Geometry]) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
        """For each shape in a block: its number, the atlas's cells that it touches, and the sums in each."""
        areas = self._fine.areas_km2(block.rows)
        for number, (rows, columns, cover) in covered_cells(self._fine, block.rows, shapes):
            in_block = (rows - block.rows.start) * self._fine.width + columns
            km2 = cover * areas.take(in_block)
            is_border = number == 0
            if is_border:
                own_km2 = np.zeros(areas.size)
                own_km2[in_block] = km2 * self._is_own(rows // self._times)
                free = self._free_shares(block, own_km2)
            cells = rows // self._times * self.zones.grid.width + columns // self._times
            cells, sums = _summed(cells, [km2, *(km2 * share.take(in_block) for share in free)])
            if is_border:
                own = self._is_own(cells // self.zones.grid.width)
                self._by_cell[:, cells[own] - self.rows.start * self.zones.grid.width] += sums[:, own]
            yield number, cells, sums

    def _free_shares(self, block: Block, km2: np.ndarray) -> list[np.ndarray]:
        """For each technology, the share of each fine cell that is left. What the rules take of `km2` is noted."""
        left: dict[str, np.ndarray] = {technology: np.ones(km2.shape) for technology in self.technologies}
        for rule, alone, after in self._overlay.apply(block):
            self._alone_km2[rule] += float(np.sum(km2 * (1 - alone.ravel())))
            self._taken_km2[rule] += float(np.sum(km2 * (left[rule.technology] - after.ravel())))
            left[rule.technology] = after.ravel()
        return list(left.values())

    def _in_mapped_cells(self, cells: np.ndarray, sums: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        rows, columns = self.zones.mapped_cells(*np.divmod(cells, self.zones.grid.width))
        own = self._is_own(rows)
        return rows[own] * self.zones.grid.width + columns[own], sums[:, own]

    def _patch(self, pieces: list[tuple[np.ndarray, np.ndarray]]) -> Patch:
        cells = np.concatenate([np.empty(0, int), *(cells for cells, _ in pieces)])
        sums = np.hstack([self._by_cell[:, :0], *(sums for _, sums in pieces)])
        cells, (area, *available) = _summed(cells, list(sums))
        rows, columns = np.divmod(cells, self.zones.grid.width)
        return Patch(rows, columns, area, dict(zip(self.technologies, available, strict=True)))

    def _is_own(self, rows: np.ndarray) -> np.ndarray:
        return (rows >= self.rows.start) & (rows < self.rows.stop)


def _points_across(fine: Grid, pixels_km: list[float]) -> int:
    """Sample points along a fine cell: one for each of the smallest pixels, as far as time allows."""
    if not pixels_km:
        return 1
    wanted = max(math.ceil(fine.resolution_km / min(pixels_km)), _FEWEST_POINTS_ACROSS)
    affordable = math.isqrt(_MOST_POINTS // (fine.width * fine.height))
    return min(wanted, max(affordable, _FEWEST_POINTS_ACROSS))


def _summed(cells: np.ndarray, quantities: list[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Each cell once, and for each quantity its sum in each."""
    if not cells.size:
        return cells, np.zeros((len(quantities), 0))
    first = cells.min()
    present = np.flatnonzero(np.bincount(cells - first))
    sums = [np.bincount(cells - first, quantity)[present] for quantity in quantities]
    return first + present, np.array(sums)
