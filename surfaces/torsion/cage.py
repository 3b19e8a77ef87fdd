"""One set of stirrups as bent: the user's shapes, or those that the walls are taken to have."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np
import shapely

from surfaces.arrays import Floats
from surfaces.section.geometry import geometry_of
from surfaces.section.materials import Stirrups, diameter_of
from surfaces.section.model import Section
from surfaces.torsion.layout import Layout, layout_of
from surfaces.torsion.legs import hoop_axis, legs_of
from surfaces.torsion.parts import bar_line, parts_of

HOOK = 10  # diameters at each end of a derived bar, or of a closed one
ANCHORAGE = 40  # diameters
NIB = 0.5  # of the height of the part that it stands on

Role = Literal["web", "flange", "cell", "leg", "given"]


@dataclass(frozen=True, eq=False)
class BentBar:
    points: Floats  # on its axis, in the section's own axes; a closed bar ends where it starts
    closed: bool
    length: float  # hooks included
    role: Role


def cage_of(section: Section) -> tuple[BentBar, ...]:
    if section.stirrups is None:
        return ()
    # Legs reach the middle of a deck, which ties it to the girder.
    top = geometry_of(section).bounds[3] - section.deck.thickness / 2 if section.deck else np.inf
    return _cage(layout_of(parts_of(section)), section.stirrups.model_copy(update={"spacing": 1.0}), top, section.units)


@lru_cache(maxsize=64)
def _cage(layout: Layout, stirrups: Stirrups, top: float, units: str) -> tuple[BentBar, ...]:
    parts, from_face, hooks = layout.parts, hoop_axis(stirrups), 2 * HOOK * diameter_of(stirrups)
    geometry = parts.geometry

    def bent(line: shapely.LineString, role: Role) -> BentBar:
        length = line.length + hooks * (role != "given" or line.is_closed)
        return BentBar(shapely.get_coordinates(line) + geometry.centroid, line.is_closed, length, role)

    if stirrups.shapes:
        return tuple(bent(bar_line(shape, geometry), "given") for shape in stirrups.shapes)
    legs, webs = legs_of(layout, stirrups, units), layout.carries & (layout.axis == 1)
    left, low, right, high = geometry.bounds
    below_top = shapely.box(left, low, right, min(top, high))
    room = geometry.whole.buffer(-from_face + 1e-3, join_style="mitre") & below_top
    bars = []
    for part in np.flatnonzero(legs.has_hoop):
        hoop = parts.cores[part].buffer(-from_face, join_style="mitre")
        own = np.flatnonzero(webs & (layout.part == part))
        if not parts.voids[part].is_empty:
            # Where a deck closes the cell, its own bars are the hoop's fourth side.
            line = shapely.line_merge(hoop.exterior & below_top) if parts.closed_by_deck else hoop.exterior
            bars += [bent(each, "cell") for each in shapely.get_parts(line)]
        elif len(own) and (reach := _reach(layout, own[0], ANCHORAGE * diameter_of(stirrups))):
            bars.append(bent(_run_on(hoop, layout.lines[own[0]], reach, room, geometry.whole).exterior, "web"))
        else:
            bars.append(bent(hoop.exterior, "flange"))
    for wall in np.flatnonzero(webs & ~layout.is_joint):
        in_hoop = legs.has_hoop[layout.part[wall]] * (layout.on_tube[wall] if layout.beside_void[wall] else 2)
        extra, (start, end) = int(np.ceil(legs.count[wall] - in_hoop - 1e-6)), layout.lines[wall]
        along = (end - start) / (end - start)[1]
        for place in (np.arange(extra) - (extra - 1) / 2) * legs.gap[wall]:
            through = (start + end) / 2 + (place, 0)
            line = shapely.LineString([through + along * (y - through[1]) for y in (low, high)])
            longest = max(shapely.get_parts(line & geometry.whole & below_top), key=lambda piece: piece.length)
            bars.append(bent(shapely.LineString([longest.interpolate(d) for d in (from_face, -from_face)]), "leg"))
    return tuple(bars)


def _reach(layout: Layout, wall: int, anchorage: float) -> float:
    """How far a web's legs run beyond its own part. Of parts that stand on each other, the narrowest has the
    long legs, unless it is a mere nib: then they are only anchored in the part below."""
    crossings = layout.crossings[1]
    chains = crossings.cuts.chain[crossings.trapezoid]
    in_line = np.unique(crossings.wall[np.isin(chains, chains[crossings.wall == wall])])
    in_line = in_line[layout.carries[in_line] & (layout.axis[in_line] == 1)]
    if wall != in_line[layout.mean_width[in_line].argmin()]:
        return anchorage * (layout.mean_width[wall] < 1.15 * layout.mean_width[in_line].min())
    is_nib = layout.extent[wall] < NIB * layout.extent[in_line].max()
    return anchorage if is_nib else float(layout.parts.geometry.whole.length)


def _run_on(
    hoop: shapely.Polygon, axis: Floats, reach: float, room: shapely.Geometry, concrete: shapely.Polygon
) -> shapely.Polygon:
    """A web's hoop, drawn out along the web through the flanges."""
    along, points = np.diff(axis, axis=0)[0], shapely.get_coordinates(hoop)
    for way in (1, -1):
        strip = shapely.MultiPoint([*points, *(points + way * along * reach / np.linalg.norm(along))]).convex_hull
        longer = max(shapely.get_parts(strip & room), key=lambda piece: (piece & hoop).area, default=hoop)
        joined = shapely.Polygon(max(shapely.get_parts(hoop | longer), key=lambda piece: piece.area).exterior)
        hoop = shapely.simplify(joined.convex_hull if concrete.contains(joined.convex_hull) else joined, 0.01)
    return hoop
