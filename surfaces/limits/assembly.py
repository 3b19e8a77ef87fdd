"""Pack cells, steel and laws into the kernel's arrays.

The kernel sees strain in ‰, stress over the girder's peak stress, area over the gross area, and x, y
and ω over their radii of gyration.
"""

import math
from ctypes import addressof, c_char
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import DTypeLike

from surfaces.arrays import Floats, Ints
from surfaces.limits.cells import SHARES, WEIGHTS, Cells
from surfaces.limits.kernel.lanes import LANES
from surfaces.limits.kernel.layout import MOMENTS, WORD, Body, Bounds, Concrete, ConcreteLaws, Scratch
from surfaces.section.geometry import Geometry
from surfaces.section.laws import ConcreteLaw, Laws, SteelLaw
from surfaces.section.mesh import triangle_areas
from surfaces.section.steel import Steel

PER_MILLE = 1e-3
CACHE_LINE = 64  # bytes


@dataclass(frozen=True, eq=False)
class Scales:
    radii: Floats  # of b
    stress: float
    area: float

    @cached_property
    def force(self) -> Floats:
        return self.stress * self.area * self.radii

    @cached_property
    def strain(self) -> Floats:
        return PER_MILLE / self.radii


def scales_of(geometry: Geometry, laws: Laws, warping: bool) -> Scales:
    return _scales(geometry, laws.concretes[0], warping)


@lru_cache(maxsize=64)
def _scales(geometry: Geometry, girder: ConcreteLaw, warping: bool) -> Scales:
    squares = [geometry.area, *np.diag(geometry.inertia), geometry.warping.Iw if warping else geometry.area]
    return Scales(np.sqrt(np.array(squares) / geometry.area), float(girder.stress(1.0)), geometry.area)


def empty_aligned(shape: tuple[int, ...], kind: DTypeLike = float) -> Floats:
    """It starts on a cache line, since lanes that straddle two cost double."""
    store = np.empty(math.prod(shape) * np.dtype(kind).itemsize + CACHE_LINE, np.uint8)
    return np.ndarray(shape, kind, store.data, -addressof(c_char.from_buffer(store.data)) % CACHE_LINE)


def _aligned(values: Floats, kind: DTypeLike = float) -> Floats:
    copy = empty_aligned(values.shape, kind)
    copy[:] = values
    return copy


def _edges(outline: shapely.Polygon, scales: Scales) -> Floats:
    rings = shapely.get_rings(shapely.orient_polygons(outline, exterior_cw=True))
    lines = [shapely.get_coordinates(ring) / scales.radii[1:3] for ring in rings]
    ends = np.vstack([np.hstack([line[:-1], line[1:]]) for line in lines])
    return np.column_stack([ends, np.full(len(ends), scales.radii[1] * scales.radii[2] / scales.area)])


def _words(middles: Floats, cells: Ints) -> list[Ints]:
    """These cells in compact groups. Each is short of a word, so that no run of cells leaves it."""
    along = cells[np.argsort(middles[cells, np.ptp(middles[cells], axis=0).argmax()], kind="stable")]
    if (count := math.ceil(len(cells) / (WORD - 1))) == 1:
        return [along[_tour(middles[along])]]
    half = len(cells) * (count // 2) // count
    return _words(middles, along[:half]) + _words(middles, along[half:])


def _tour(points: Floats) -> list[int]:
    """From the first, always to the nearest that is left. A short path crosses a knot's line seldom."""
    distances, order = np.linalg.norm(points[:, None] - points, axis=2), [0]
    for _ in points[1:]:
        distances[:, order[-1]] = np.inf
        order.append(int(distances[order[-1]].argmin()))
    return order


def _box(points: Floats) -> Floats:
    """Along their principal axes."""
    axes = np.linalg.eigh(np.cov(points.T))[1].T
    low, high = (points @ axes.T).min(axis=0), (points @ axes.T).max(axis=0)
    return np.column_stack([(1, 0, 0, 0), np.vstack([(low + high) / 2 @ axes, (high - low)[:, None] / 2 * axes])])


def pack_concrete(cells: Cells, scales: Scales) -> Concrete:
    """Sections of one shape share it."""
    return _packed_concrete(cells, tuple(scales.radii), scales.area)


@lru_cache(maxsize=64)
def _packed_concrete(cells: Cells, radii: tuple[float, ...], area: float) -> Concrete:
    if cells.outlines:
        edges = [_edges(outline, Scales(np.array(radii), 1.0, area)) for outline in cells.outlines]
        no_cells = np.empty((0, 12)), np.empty((0, 3, 3, WORD), np.float32), np.empty((0, 4, 4)), np.empty((0, 24))
        return Concrete(np.vstack(edges), *no_cells, np.cumsum([0, *map(len, edges)], dtype=np.int64))
    middles = cells.corners[:, :, :2].mean(axis=1)
    by_concrete = [_words(middles, np.flatnonzero(cells.concrete == each)) for each in range(len(cells.hulls))]
    words = [word for each in by_concrete for word in each]
    order, counts = np.concatenate(words), np.array([len(word) for word in words])
    places = np.repeat(np.cumsum(counts), WORD - counts)
    corners, areas = cells.corners[order] / radii[1:], triangle_areas(cells.corners[order]) / area
    at_points = np.pad(SHARES @ corners, ((0, 0), (0, 0), (1, 0)), constant_values=1)
    moments = np.einsum("c,q,cqm->cm", areas, WEIGHTS, at_points[:, :, np.array(MOMENTS)].prod(axis=3))
    running = np.cumsum(np.insert(moments, places, 0, axis=0), axis=0)[:-1]
    return Concrete(
        np.empty((0, 5)),
        _aligned(np.insert(np.insert(corners, 0, areas[:, None], axis=2).reshape(-1, 12), places, 0, axis=0)),
        _aligned(np.moveaxis(np.insert(corners, places, np.nan, axis=0).reshape(-1, WORD, 3, 3), 1, 3), np.float32),
        _aligned(np.array([_box(cells.corners[word].reshape(-1, 3) / radii[1:]) for word in words])),
        _aligned(np.pad(running, ((1, 0), (0, -len(MOMENTS) % LANES)))),
        np.cumsum([0, *map(len, by_concrete)], dtype=np.int64),
    )


def _scaled_knots(law: ConcreteLaw, scales: Scales, rows: int) -> Floats:
    factors = np.array([1 / PER_MILLE, PER_MILLE / scales.stress, PER_MILLE**2 / scales.stress])
    return np.vstack(
        [np.column_stack([law.knots, law.slopes, law.bends]) * factors, np.zeros((rows - len(law.knots), 3))]
    )


@lru_cache(maxsize=64)
def _packed_laws(laws: tuple[ConcreteLaw, ...], scales: Scales) -> ConcreteLaws:
    counts = np.array([len(law.knots) for law in laws], dtype=np.int64)
    knots = np.array([_scaled_knots(law, scales, int(counts.max())) for law in laws])
    level, slope, bend = np.moveaxis(knots, 2, 0)
    zones = np.cumsum(np.stack([(bend * level - slope) * level, slope - 2 * bend * level, bend], axis=2), axis=1)
    sides = [(*knot, side) for knot in knots.reshape(-1, 3) for side in (1, -1)]
    return ConcreteLaws(counts, knots, zones, np.array([*sides, (0, 0, 0, 0)]))


@lru_cache(maxsize=64)
def _springs(law: SteelLaw, stress: float, rows: int) -> Floats:
    values = np.column_stack([law.slope_drops * PER_MILLE / stress, np.array(law.strains) / PER_MILLE])
    return np.pad(values, ((0, rows - len(values)), (0, 0))).ravel()


def pack_body(
    geometry: Geometry, cells: Cells, steel: Steel, basis: Floats, prestrain: Floats, laws: Laws, scales: Scales
) -> Body:
    pieces, group = np.empty((len(basis), 5)), steel.group
    pieces[:, :3], pieces[:, 3] = (basis / scales.radii)[:, 1:], steel.area / scales.area
    pieces[:, 4], first_piece = prestrain / PER_MILLE, [0, len(basis)]
    if len(laws.concretes) > 1:
        in_deck = ~shapely.intersects_xy(geometry.regions[0], steel.position)
        by_host = in_deck.argsort(kind="stable")
        pieces, group = pieces[by_host], group[by_host]
        first_piece.insert(1, len(basis) - int(in_deck.sum()))
    rows = max(len(law.strains) for law in laws.steels)
    springs = np.array([_springs(law, scales.stress, rows) for law in laws.steels])[group]
    concrete = pack_concrete(cells, scales), _packed_laws(laws.concretes, scales)
    return Body(*concrete, pieces, np.array(first_piece, np.int64), springs)


@lru_cache(maxsize=64)
def _concrete_bounds(cells: Cells, laws: tuple[ConcreteLaw, ...], scales: Scales) -> tuple[Floats, Ints, Floats]:
    return (
        np.insert(np.vstack(cells.hulls), 0, 1, axis=1) / scales.radii,
        np.cumsum([0, *map(len, cells.hulls)], dtype=np.int64),
        np.array([(law.ultimate_strain, law.centric_strain) for law in laws]) / PER_MILLE,
    )


def pack_bounds(cells: Cells, steel: Steel, basis: Floats, prestrain: Floats, laws: Laws, scales: Scales) -> Bounds:
    stretch, total = np.array([(law.stretch_limit, law.total_limit) for law in laws.steels])[steel.group].T
    # Steel prestrained past its limit gets a limit that the rest state breaks.
    allowed = np.maximum(np.minimum(stretch, total - prestrain), 1e-9) / PER_MILLE
    hull, first_point, concrete = _concrete_bounds(cells, laws.concretes, scales)
    points = np.ascontiguousarray(np.concatenate([-basis / scales.radii / allowed[:, None], hull]))
    return Bounds(points, points.T.copy(), len(basis) + first_point, concrete, cells.hull_misfit)


def new_scratch(body: Body) -> Scratch:
    """It also serves a body with the same laws and fewer cells."""
    edges, words, (concretes, knots, _) = len(body.concrete.edges), len(body.concrete.words), body.laws.knots.shape
    masks = np.empty((LANES, concretes * knots, 1 + words, 3), np.int64)
    lists = np.empty((3, WORD * (words * knots + 2)), np.int64)
    return Scratch(empty_aligned((edges, 4 * LANES)), masks, lists)
