"""Least and most longitudinal steel."""

import numpy as np

from surfaces.arrays import Floats
from surfaces.checks.beam import Beam
from surfaces.checks.bending import BendingRows
from surfaces.checks.loads import Loads
from surfaces.checks.record import Check, rule
from surfaces.codes.ehe.book import EheFactors, mean_tensile_strength
from surfaces.codes.eurocode.bending import KERN, bar_grade, is_compressed, is_developed, mainly_axial
from surfaces.section.model import concretes

DEAD_FACTOR = 1.5  # the greatest of table 12.1.a
COLUMN_RATIO = 0.004  # table 42.3.5
SLAB_WIDTH = 3  # depths: a section this wide, with no stirrups, is a slab
MIDDLE = 0.1  # of the depth


def flexural_strength(fck: float, height: float) -> float:
    """fct,m,fl, MPa. 39.1."""
    return max(1.6 - height / 1000, 1) * mean_tensile_strength(fck)


def geometric_ratio(fyk: float, is_slab: bool) -> float:
    """Over the concrete's whole area, the least tension steel of a beam, or all the steel of a slab. Table 42.3.5."""
    return float(np.interp(fyk, (400, 500), (0.0020, 0.0018) if is_slab else (0.0033, 0.0028)))


def tendon_depth(rows: BendingRows, forces: Floats) -> Floats:
    """dp, to the centroid of all the tendons. Each one's force raises the cracking moment, so each one counts."""
    weights = forces * rows.beam.steel.is_tendon
    return rows.pick(rows.beam.walls.chords.below_face @ weights) / weights.sum() if weights.any() else rows.depth


def _least_force_2008(rows: BendingRows, forces: Floats) -> tuple[Floats, Floats]:
    """42.3.2: Ap·fpd·dp/ds + As·fyd carry the cracking moment over 0.8·h. With no bars, ds is 0.9·h."""
    beam, tendons = rows.beam, rows.beam.steel.is_tendon
    strengths = [flexural_strength(each.fc, beam.walls.chords.height.min()) for each in concretes(beam.section)]
    upright = [flexural_strength(each.fc, beam.walls.chords.height[1]) for each in concretes(beam.section)]
    cracking = rows.by_axis([rows.cracking_moment(each, DEAD_FACTOR) for each in (strengths, upright)])
    bars = rows.chord(forces * ~tendons)
    to_bars = np.where(bars > 0, rows.pick(beam.chord_depth(forces * ~tendons)), 0.9 * rows.height)
    reach = np.minimum(tendon_depth(rows, forces) / to_bars, 1)
    return cracking / (0.8 * rows.height), bars + forces @ tendons * reach


def _least_force_1998(rows: BendingRows, forces: Floats, fcd: float) -> tuple[Floats, Floats]:
    """42.3.2: Ap·fpd + As·fyd ≥ 0.25·W1·fcd/h."""
    geometry, extents = rows.beam.geometry, rows.beam.geometry.bounds
    moduli = np.diag(geometry.inertia) / np.abs(np.reshape(extents, (2, 2)))
    return 0.25 * rows.pick(moduli) * fcd / rows.height, rows.chord(forces)


def _geometric_rule(code: EheFactors, rows: BendingRows) -> Check:
    """A deck is a slab with steel of its own, and is left out. Tendons in ducts come too late to hold early cracks."""
    beam, (width, height) = rows.beam, rows.beam.walls.chords.height
    is_slab = not beam.section.stirrups and width >= SLAB_WIDTH * height
    least = geometric_ratio(bar_grade(beam), is_slab) * beam.geometry.regions[0].area
    areas = rows.bar_areas if beam.section.truss.duct else beam.steel.area
    given = areas.sum() if is_slab else rows.chord(areas)
    return rule("geometric steel ratio", f"{code.book} 42.3.5", "area", least, given, rows.bent & is_developed(rows))


def _column_rules(code: EheFactors, rows: BendingRows, fcd: float) -> list[Check]:
    """42.3.3 bounds each face by half of what it bounds the whole by, so the worse face counts twice."""
    beam, area, compressed = rows.beam, rows.beam.geometry.area, is_compressed(rows)
    # Steel near the centroid belongs to both faces.
    upper = np.clip(0.5 + beam.steel.position / (MIDDLE * beam.walls.chords.height), 0, 1).T
    faces, stress = np.array([upper, 1 - upper]), min(bar_grade(beam) / code.gamma_s, 400)
    lighter = rows.by_axis((faces @ beam.steel.area).min(axis=0))
    heavier, ones = rows.by_axis((faces @ rows.bar_areas).max(axis=0)), np.ones_like(lighter)
    least = np.column_stack([0.1 * rows.loads["N"] / stress, COLUMN_RATIO * area * ones])
    given = np.column_stack([2 * lighter, beam.steel.area.sum() * ones])
    return [
        rule("least column steel", f"{code.book} 42.3.3, 42.3.5", "area", least, given, compressed[:, None]),
        rule("most steel", f"{code.book} 42.3.3", "area", 2 * heavier, fcd * area / stress, compressed),
    ]


def _tie_rule(code: EheFactors, rows: BendingRows, forces: Floats, fcd: float) -> Check:
    """42.3.4: the steel of a tie carries the force that cracks it."""
    beam, stretched = rows.beam, (rows.loads["N"] < 0) & mainly_axial(rows, 0.5)
    cracking = beam.tendon_force.sum() + beam.geometry.area * mean_tensile_strength(beam.fc)
    needed = cracking if code.edition == 2008 else 0.2 * beam.geometry.area * fcd
    return rule("least tie steel", f"{code.book} 42.3.4", "force", needed, forces.sum(), stretched)


def longitudinal_rules(code: EheFactors, beam: Beam, loads: Loads) -> list[Check]:
    rows, fcd = BendingRows(beam, loads), beam.fc / code.gamma_c
    forces = beam.resistance.yield_forces / code.gamma_s
    needed, given = _least_force_2008(rows, forces) if code.edition == 2008 else _least_force_1998(rows, forces, fcd)
    in_tension = rows.bent | rows.is_column & (rows.moment > KERN * loads["N"] * rows.height)
    return [
        rule("least tension steel", f"{code.book} 42.3.2", "force", needed, given, in_tension & is_developed(rows)),
        _geometric_rule(code, rows),
        *_column_rules(code, rows, fcd),
        _tie_rule(code, rows, forces, fcd),
    ]
