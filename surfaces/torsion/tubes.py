"""The thin-walled tube and the closed hoop of each part."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from surfaces.arrays import Floats
from surfaces.errors import InputError
from surfaces.section.geometry import Geometry, geometry_of
from surfaces.section.materials import Bars, area_of, diameter_of
from surfaces.section.model import Section
from surfaces.torsion.layout import layout_of
from surfaces.torsion.legs import Legs, hoop_axis, legs_of
from surfaces.torsion.parts import Parts, parts_of

CORNER_BAR = 12.0  # mm, assumed inside the hoop when the section has tendons only
NO_WALL = 1e-3  # mm, where a void breaks through the convex tube
ROOM = (2.5, 3.0)  # in distances to the bars' axis: a part takes torque from the first, and in full from the second


@dataclass(frozen=True, eq=False)
class Tubes:
    """One entry for each part, in mm."""

    share: Floats  # of the Saint-Venant torque, by stiffness
    area: Floats  # inside the outer face, voids included
    perimeter: Floats
    thickness: Floats  # the least outside dimension
    real_wall: Floats  # (part, axis): of its level and its upright walls; infinite if solid
    wall: Floats  # (part, axis): effective
    midlines: tuple[shapely.Polygon, ...]  # of the effective walls
    hoops: tuple[shapely.Polygon, ...]  # on their axis. A part with none has its outline here, to avoid 0/0

    @cached_property
    def enclosed_area(self) -> Floats:
        return shapely.area(self.midlines)

    @cached_property
    def midline(self) -> Floats:
        return shapely.length(self.midlines)

    @cached_property
    def hoop_area(self) -> Floats:
        return shapely.area(self.hoops)

    @cached_property
    def hoop_length(self) -> Floats:
        return shapely.length(self.hoops)


def one_for_each_part(sizes: tuple[tuple[float, float], ...], parts: int, key: str) -> Floats:
    if len(sizes) != parts:
        raise InputError(
            f"truss.{key}: the outline splits into {parts} part(s). Give one for each, "
            "top to bottom and then left to right."
        )
    return np.array(sizes)


def bar_axis_distance(section: Section) -> float:
    """From the concrete's face to the axis of the outermost longitudinal bars."""
    if (distance := _to_bars(geometry_of(section), section.bars)) is not None:
        return distance
    if section.stirrups:
        return section.stirrups.cover + diameter_of(section.stirrups) + CORNER_BAR / 2
    return 0.0


@lru_cache(maxsize=64)
def _to_bars(geometry: Geometry, bars: tuple[Bars, ...]) -> float | None:
    """None if the girder has none."""
    girder, pieces = geometry.regions[0], [(*point, area_of(each)) for each in bars for point in each.at]
    table = np.reshape(pieces, (-1, 3)) - (*geometry.centroid, 0)
    if not len(table := table[shapely.contains_xy(girder, table[:, :2])]):
        return None
    # Thin side bars lie nearer the face than the corner bars, which the struts bear on.
    radii = np.sqrt(table[:, 2] / np.pi)
    return float((shapely.distance(girder.exterior, shapely.points(table[:, :2])) - radii).min() + radii.max())


def tubes_of(section: Section, around_bars: bool) -> Tubes:
    """The effective wall is A/u. With `around_bars` it is at least twice the distance to the bars' axis."""
    parts, truss, stirrups = parts_of(section), section.truss, section.stirrups
    legs = legs_of(layout_of(parts), stirrups, section.units) if stirrups else None
    return _tubes(parts, legs, truss.wall, truss.hoops, bar_axis_distance(section), hoop_axis(stirrups), around_bars)


def _sides(shell: shapely.Polygon) -> tuple[Floats, Floats]:
    """(side, end, xy), and the unit normal of each that points inward."""
    ring = shapely.get_coordinates(shapely.orient_polygons(shell))
    along = np.diff(ring, axis=0)
    return np.stack([ring[:-1], ring[1:]], axis=1), along[:, ::-1] * (-1, 1) / np.linalg.norm(along, axis=1)[:, None]


def _hollow_tube(
    shell: shapely.Polygon, voids: shapely.Geometry, wall: float, thickness: float
) -> tuple[Floats, shapely.Polygon]:
    """The real walls along each axis, and the midline with each side no thicker than it really is."""
    sides, inward = _sides(shell)
    each_void = shapely.get_parts(voids)
    widths = 2 * shapely.length(shapely.maximum_inscribed_circle(each_void, 1e-3 * shapely.length(each_void)))
    # A small void near a face takes only its own width from the wall.
    real = np.maximum(shapely.distance(shapely.linestrings(sides)[:, None], each_void), thickness / 2 - widths).min(1)
    real = np.maximum(real, NO_WALL)
    inner = sides + (inward * np.minimum(real, wall)[:, None] / 2)[:, None]
    along, outward = inward[:, ::-1] * (1, -1) * shell.length, -inward * shell.length
    start, end = inner[:, 0] - along, inner[:, 1] + along
    beyond = shapely.polygons(np.stack([start, end, end + outward, start + outward], axis=1))
    upright = np.abs(inward[:, 0]) - np.abs(inward[:, 1])
    by_axis = [real[which].min() if which.any() else real.min() for which in (upright < 1e-6, upright > -1e-6)]
    return np.array(by_axis), (shell - shapely.union_all(beyond)).convex_hull


@lru_cache(maxsize=128)
def _thickness(shell: shapely.Polygon) -> float:
    """Of the largest circle inside. That is slow to find in a web, and the same for every size of stirrup."""
    return 2 * shapely.maximum_inscribed_circle(shell, 1e-5 * shell.length).length


@lru_cache(maxsize=64)
def _tubes(
    parts: Parts,
    legs: Legs | None,
    given_wall: float | None,
    sizes: tuple[tuple[float, float], ...],
    bar_axis: float,
    from_face: float,
    around_bars: bool,
) -> Tubes:
    shells = np.array(parts.cores)
    hoops = shapely.buffer(shells, -from_face, join_style="mitre")
    for index, hoop in enumerate(parts.given_hoops):
        if hoop:  # concrete far outside a hoop spalls, and is no part of its tube
            shells[index] = hoop.buffer(from_face, join_style="mitre") & parts.polygons[index].convex_hull
            hoops[index] = hoop
    if sizes:
        centres = shapely.get_coordinates(shapely.centroid(shells))
        half = one_for_each_part(sizes, len(shells), "hoops") / 2
        hoops = shapely.box(*(centres - half).T, *(centres + half).T)
    area, perimeter = shapely.area(shells), shapely.length(shells)
    thickness = np.array([_thickness(each) for each in shells])

    wall = np.full(len(shells), given_wall) if given_wall else np.maximum(area / perimeter, 2 * bar_axis * around_bars)
    wall = np.minimum(wall, 2 * thickness / ROOM[0])
    midlines, real_wall = shapely.buffer(shells, -wall / 2, join_style="mitre"), np.full((len(shells), 2), np.inf)
    for index in np.flatnonzero(shapely.intersects(shells, parts.voids)).tolist():
        real_wall[index], midlines[index] = _hollow_tube(
            shells[index], parts.voids[index], wall[index], thickness[index]
        )

    has_hoop = legs.has_hoop if legs else np.zeros(len(shells), dtype=bool)
    tubes = has_hoop if has_hoop.any() else ~has_hoop
    room = tubes * np.interp(thickness / max(bar_axis, from_face, 1e-9), ROOM, (0, 1))
    stiffness = parts.stiffness * (room if room.any() else tubes) if tubes.sum() > 1 else 1.0 * tubes
    # Opposite walls of a thin part would overlap; the struts cannot use that concrete twice.
    effective = np.minimum(np.minimum(wall, thickness / 2)[:, None], real_wall)
    hoops = np.where(has_hoop, hoops, shells)
    share = stiffness / stiffness.sum()
    return Tubes(share, area, perimeter, thickness, real_wall, effective, tuple(midlines), tuple(hoops))
