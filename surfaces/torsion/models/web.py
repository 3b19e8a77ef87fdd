"""The web as the hand methods read it from level cuts: bw, d, and the flanges above and below it."""

import numpy as np
import shapely

from surfaces.arrays import Floats
from surfaces.errors import InputError
from surfaces.section.geometry import geometry_of
from surfaces.section.model import Section
from surfaces.section.steel import steel_of

CHORD_ZONE = 0.1  # of the depth, at each end: the chords, whose width does not limit the web
STEEPEST_FLARE = 0.2  # of a face from the upright. Where it leans more, the flange has begun


def _cuts(outline: shapely.Polygon, margin: float) -> tuple[Floats, Floats]:
    """The vertices' levels, and the (foot and head, band) cuts between them, `margin` of the depth from each end."""
    left, low, right, high = outline.bounds
    inset = margin * (high - low)
    levels = np.unique(np.clip(shapely.get_coordinates(outline)[:, 1], low + inset, high - inset).round(3))
    nudge = np.minimum(1e-3, np.diff(levels) / 2)  # a cut along a level face would count it
    ends = np.empty((2, len(nudge), 2, 2))
    ends[..., 0], ends[..., 1] = (left, right), np.array([levels[:-1] + nudge, levels[1:] - nudge])[..., None]
    return levels, shapely.intersection(shapely.linestrings(ends), outline)


def web_width(section: Section) -> float:
    """bw of all the webs together, mm."""
    return section.truss.web_width or float(shapely.length(_cuts(geometry_of(section).regions[0], CHORD_ZONE)[1]).min())


def effective_depth(section: Section) -> float:
    """d under sagging, to the steel below mid-depth or else the lowest, mm."""
    _, low, _, high = geometry_of(section).bounds
    if section.truss.depth and section.truss.depth >= high - low:
        raise InputError("truss.depth: the effective depth must be less than the section's depth.")
    steel = steel_of(section)
    depths = high - steel.position[:, 1]
    chord = depths > min((high - low) / 2 + 1e-6, depths.max() - 1e-6)
    return section.truss.depth or float(np.average(depths[chord], weights=steel.area[chord]))


def flanges_of(outline: shapely.Polygon) -> tuple[shapely.Polygon, shapely.Polygon] | None:
    """All that lies above and all that lies below a single web, if both stand out from it on both sides."""
    levels, cuts = _cuts(outline, 0.0)
    widths, depths = shapely.length(cuts), np.diff(levels)
    left, low, right, high = outline.bounds
    inset = CHORD_ZONE * (high - low)
    between_chords = (levels[1:] > low + inset) & (levels[:-1] < high - inset)
    upright = np.abs(widths[1] - widths[0]) <= 2 * STEEPEST_FLARE * depths
    if outline.interiors or not (upright & between_chords).any():
        return None
    first = last = int(np.argmin(np.where(upright & between_chords, widths.min(axis=0), np.inf)))
    no_step = np.abs(widths[0, 1:] - widths[1, :-1]) < 1e-3 * widths[0, 1:]
    while first > 0 and upright[first - 1] and no_step[first - 1]:
        first -= 1
    while last < len(no_step) and upright[last + 1] and no_step[last]:
        last += 1
    web = cuts[:, first : last + 1]
    if (shapely.get_num_geometries(web) > 1).any():
        return None
    web_left, _, web_right, _ = shapely.total_bounds(web)
    # Just beyond the web's ends, since the levels are rounded.
    top, bottom = (
        outline & shapely.box(left, start, right, end)
        for start, end in ((levels[last + 1] + 1e-3, high + 1), (low - 1, levels[first] - 1e-3))
    )
    if all(
        isinstance(each, shapely.Polygon) and each.bounds[0] < web_left - 1 and each.bounds[2] > web_right + 1
        for each in (top, bottom)
    ):
        return top, bottom
    return None
