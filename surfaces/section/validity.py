"""Geometry that cannot be built is refused here, in the file's own units."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike

from surfaces.section.fields import Point
from surfaces.section.materials import Bars, StirrupShape, Tendons, diameter_of
from surfaces.units import Units

SMALLEST_SECTION = 5.0  # mm
LARGEST_SECTION = 1e5
MOST_STEEL = 5000


def _point(position: ArrayLike, units: Units) -> str:
    x, y = np.asarray(position, dtype=float) / units.length.size
    return f"({x:g}, {y:g})"


def _where_invalid(polygon: shapely.Polygon, units: Units) -> str:
    found = re.search(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(polygon))
    return f" at {_point([float(found[1]), float(found[2])], units)}" if found else ""


def require_sound_polygon(polygon: shapely.Polygon, units: Units) -> None:
    shell = shapely.Polygon(polygon.exterior)
    holes = {f"shape.holes[{i}]": shapely.Polygon(ring) for i, ring in enumerate(polygon.interiors)}
    for key, ring in {"shape.outline": shell, **holes}.items():
        if ring.convex_hull.area <= 1e-9 * ring.length**2:
            raise ValueError(f"{key} encloses no area.")
        if not ring.is_valid:
            raise ValueError(
                f"{key} crosses or touches itself{_where_invalid(ring, units)}. "
                "List the vertices in order around one connected piece."
            )
    for key, hole in holes.items():
        if not shell.intersects(hole):
            raise ValueError(f"{key} is outside the outline. A section is one connected piece.")
        if not shell.contains_properly(hole):
            raise ValueError(
                f"{key} reaches the outline, which opens the void or leaves unconnected parts. "
                "Keep a wall around every hole."
            )
    keys, voids = list(holes), list(holes.values())
    for first, second in shapely.STRtree(voids).query(voids, "intersects").T if voids else ():
        if first < second:
            raise ValueError(f"{keys[first]} and {keys[second]} overlap or touch. Merge them into one hole.")
    left, low, right, high = polygon.bounds
    size = max(right - left, high - low)
    if not SMALLEST_SECTION <= size <= LARGEST_SECTION:
        raise ValueError(f"shape is {units.show(size, 'length')} across, which is implausible. Check `units`.")


def require_steel_inside(groups: Mapping[str, tuple[Bars | Tendons, shapely.Polygon]], units: Units) -> None:
    """Each group lies in its concrete, and no two pieces share a position."""
    if sum(len(group.at) for group, _ in groups.values()) > MOST_STEEL:
        raise ValueError(f"the section has more than {MOST_STEEL} bars and tendons. Lump them into groups.")
    seen: dict[Point, tuple[str, int]] = {}
    for key, (group, concrete) in groups.items():
        # An area may stand for several bars side by side, which need less room than one round bar.
        room, places = diameter_of(group) / (4 if group.area else 2), _places(concrete, group.at)
        for number, (spot, is_inside, to_face) in enumerate(places):
            if not is_inside:
                fault = f"is outside the concrete, {_how_far_out(shapely.Point(group.at[number]), concrete, units)}"
            elif to_face < room:
                fault = f"sticks out of the concrete: its axis is {units.show(to_face, 'length')} from a face"
            elif spot in seen:
                fault = "coincides with {}.at[{}]. Give each bar once".format(*seen[spot])
            else:
                seen[spot] = key, number
                continue
            raise ValueError(f"{key}.at[{number}] = {_point(group.at[number], units)} {fault}.")


@lru_cache(maxsize=64)
def _places(concrete: shapely.Polygon, at: tuple[Point, ...]) -> list[tuple[Point, bool, float]]:
    """Each rounded, whether it is inside, and how far from a face. A catalogue's entries share most."""
    points, spots = shapely.points(at), [(round(x, 1), round(y, 1)) for x, y in at]
    inside, to_face = shapely.contains(concrete, points), shapely.distance(concrete.boundary, points)
    return list(zip(spots, inside.tolist(), to_face.tolist(), strict=True))


def _how_far_out(point: shapely.Point, concrete: shapely.Polygon, units: Units) -> str:
    if shapely.Polygon(concrete.exterior).contains(point):
        return "in a void"
    if point.y < concrete.bounds[1]:
        return f"{units.show(concrete.bounds[1] - point.y, 'length')} below the soffit"
    return f"{units.show(concrete.distance(point), 'length')} from the nearest face"


def require_stirrups_inside(shapes: Sequence[StirrupShape], concrete: shapely.Polygon, units: Units) -> None:
    for number, shape in enumerate(shapes):
        for start, end in pairwise([*shape.at, *shape.at[: shape.closed]]):
            if not concrete.contains_properly(shapely.LineString([start, end])):
                raise ValueError(
                    f"stirrups.shapes[{number}] leaves the concrete between {_point(start, units)} and "
                    f"{_point(end, units)}. Give the corners of the bar's axis, in the outline's axes."
                )
