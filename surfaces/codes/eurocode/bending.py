"""Least and most longitudinal steel."""

from functools import lru_cache

import numpy as np
import shapely

from surfaces.arrays import Floats, Mask, length_of
from surfaces.checks.beam import Beam
from surfaces.checks.bending import BendingRows, tension_halves, tension_steel
from surfaces.checks.loads import Loads
from surfaces.checks.record import Check, rule
from surfaces.codes.eurocode.book import BOOK, Eurocode2Factors, mean_tensile_strength
from surfaces.section.geometry import Geometry
from surfaces.section.model import concretes

MOST_STEEL = 0.04  # of Ac. 9.2.1.1(3) and 9.5.2(3)
KERN = 1 / 6  # of the depth


def least_tension_steel(fctm: float, fyk: float, width: Floats, depth: Floats) -> Floats:
    """As,min, mm². (9.1N); bt is the mean width of the tension zone."""
    return np.maximum(0.26 * fctm / fyk, 0.0013) * width * depth


def least_column_steel(axial: Floats, fyd: float, area: float) -> Floats:
    """(9.12N)."""
    return np.maximum(0.1 * axial / fyd, 0.002 * area)


@lru_cache(maxsize=32)
def _widths_to_the_centroid(geometry: Geometry) -> Floats:
    """(sense, axis): the mean width of the concrete that bending alone puts in tension before it cracks."""
    widths, bounds = np.empty((2, 2)), geometry.bounds
    for sense, axis in np.ndindex(2, 2):
        window = list(bounds)
        window[axis + 2 * (1 - sense)] = 0
        widths[sense, axis] = (geometry.whole & shapely.box(*window)).area / abs(bounds[axis + 2 * sense])
    return widths


def tension_width(beam: Beam) -> Floats:
    """(sense, axis): bt, over the tension zone or over half the depth, which leaves out a flange in compression."""
    geometry, half = beam.geometry, beam.walls.chords.height / 2
    zone = np.abs(np.reshape(geometry.bounds, (2, 2)))
    return np.where(zone < half, _widths_to_the_centroid(geometry), tension_halves(geometry)[0] / half)


def bar_grade(beam: Beam) -> float:
    """fyk in the rules on least steel. Tendons count as bars of their own area, and of the usual grade."""
    return beam.bar_fy if beam.section.bars else 500.0


def is_developed(rows: BendingRows) -> bool:
    """Least tension steel is judged where the strands hold their full force, and not where they are gaining it."""
    return not rows.beam.section.truss.within_transfer


def mainly_axial(rows: BendingRows, arm: float) -> Mask:
    """Where N, by size, exceeds the shear and lies within `arm` times the depth of the centroid."""
    loads, size = rows.loads, np.abs(rows.loads["N"])
    return (size > length_of(loads["Vx"], loads["Vy"])) & (rows.moment <= size * arm * rows.height)


def is_compressed(rows: BendingRows) -> Mask:
    """Where the rules for columns apply: under a large N, or under any that leaves no tension."""
    return rows.is_column | (rows.loads["N"] > 0) & mainly_axial(rows, KERN)


def longitudinal_rules(code: Eurocode2Factors, beam: Beam, loads: Loads) -> list[Check]:
    rows, area = BendingRows(beam, loads), beam.geometry.area
    fctm = max(mean_tensile_strength(each.fc) for each in concretes(beam.section))
    least = rows.pick(least_tension_steel(fctm, bar_grade(beam), tension_width(beam), beam.walls.chords.depth))
    compressed, bent = is_compressed(rows), rows.bent & is_developed(rows)
    in_chord, in_all = tension_steel(beam, rows.bar_areas), rows.bar_areas.sum()
    # A beam's limit is on its tension or its compression steel, and a column's on all of it.
    most = np.where(compressed, in_all, rows.pick(np.maximum(in_chord, in_all - in_chord)))
    column = least_column_steel(loads["N"], bar_grade(beam) / code.gamma_s, area)
    return [
        rule("least tension steel", f"{BOOK} (9.1N)", "area", least, rows.chord(beam.steel.area), bent),
        rule("least column steel", f"{BOOK} (9.12N)", "area", column, beam.steel.area.sum(), compressed),
        rule("most steel", f"{BOOK} 9.2.1.1(3), 9.5.2(3)", "area", most, MOST_STEEL * area, in_all > 0),
    ]
