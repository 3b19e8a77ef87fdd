"""The shear at which the principal tension first reaches a strength, anywhere over the depth."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely

from surfaces.arrays import Floats, length_of
from surfaces.checks.beam import Beam
from surfaces.checks.ranges import ranges
from surfaces.checks.staged import StagedState
from surfaces.limits.elastic import Uncracked
from surfaces.torsion.cuts import cuts_of
from surfaces.torsion.parts import Parts

EVEN_LEVELS = 41
NUDGE = 1e-3  # mm: a step in the outline is tried on both sides


@dataclass(frozen=True, eq=False)
class _Levels:
    width: Floats  # the flow through a level, over the highest shear stress that it causes there
    beyond: Floats  # (concrete, level, 3): ∫(1, x, y) dA of what lies above
    axes: Floats  # (2, level, 4): b on the axes of the first and the last wall cut


@lru_cache(maxsize=32)
def _levels(parts: Parts, axis: int, warping: bool) -> _Levels:
    geometry, cuts = parts.geometry, cuts_of(parts.outline, axis)
    low, high = geometry.regions[0].bounds[axis::2]
    levels = np.concatenate([np.linspace(low, high, EVEN_LEVELS), cuts.levels - NUDGE, cuts.levels + NUDGE, [0]])
    levels = levels[(levels > low + 2 * NUDGE) & (levels < high - 2 * NUDGE)]
    level, trapezoid = np.nonzero(np.searchsorted(cuts.levels, levels)[:, None] - 1 == cuts.band)
    lines = cuts.lines(trapezoid, levels[level])
    width = np.full(len(levels), np.inf)
    np.minimum.at(width, level, shapely.length(lines) / np.hypot(1, cuts.lean[trapezoid]) / cuts.share[trapezoid])
    middles = shapely.get_coordinates(lines).reshape(-1, 2, 2).mean(axis=1)
    first, last = (np.searchsorted(level, np.arange(len(levels)), side) for side in ("left", "right"))
    axes = np.array([geometry.basis_at(points, warping) for points in (middles[first], middles[last - 1])])

    windows = np.tile(geometry.bounds, (len(levels), 1))
    windows[:, axis] = levels
    above = shapely.intersection(np.array(geometry.regions)[:, None], shapely.box(*windows.T))
    centres = np.nan_to_num(shapely.bounds(shapely.centroid(above))[..., :2])
    beyond = shapely.area(above)[..., None] * np.pad(centres, ((0, 0), (0, 0), (1, 0)), constant_values=1)
    return _Levels(width, beyond, axes)


def uncracked_shear(beam: Beam, state: StagedState, strength: float, lost_width: float) -> Floats:
    """(load, axis): the least of I·b/S·√(f² + σ·f) over the levels, for the worse of the two stages.

    `lost_width`, for ducts, comes off the webs at every level.
    """
    parts, strains = beam.walls.parts, state.girder
    if parts.is_round:  # bending is turned to lie with the shear
        strains = np.column_stack(
            [strains[:, 0], 0 * strains[:, 0], length_of(strains[:, 1], strains[:, 2]), strains[:, 3]]
        )
    planes = _squared_shears(parts, beam.elastic, beam.warping, strength, lost_width)
    return np.sqrt(np.maximum(np.column_stack([ranges(strains, *each)[:, 0] for each in planes]), 0))


@lru_cache(maxsize=32)
def _squared_shears(
    parts: Parts, elastic: Uncracked, warping: bool, strength: float, lost_width: float
) -> list[tuple[Floats, Floats]]:
    """For each axis, the slopes and offset at each level: the square of the shear is linear in the strains."""
    found = []
    for axis in (parts.is_round, 1):
        levels = _levels(parts, int(axis), warping)
        bare = elastic.moduli[0] * levels.beyond[0] @ elastic.girder_flexibility[1 + axis, :3]
        whole = elastic.moduli @ (levels.beyond @ elastic.whole_flexibility[1 + axis, :3])
        flow = np.maximum(np.maximum(np.abs(bare), np.abs(whole)), 1e-30)
        width = np.maximum(levels.width - lost_width * axis, 0.1 * levels.width)
        weights, ends = (width / flow) ** 2 * strength, levels.axes
        two_walls = (ends[0] != ends[1]).any(axis=1)
        weights, points = np.append(weights, weights[two_walls]), np.vstack([ends[0], ends[1, two_walls]])
        found.append((weights[:, None] * elastic.moduli[0] * points, weights * strength))
    return found


def principal_shear_stress(strength: Floats | float, stress: Floats) -> Floats:
    """The shear stress at which the principal tension reaches `strength`, beside a normal stress."""
    return np.sqrt(np.maximum(strength**2 + stress * strength, 0))
