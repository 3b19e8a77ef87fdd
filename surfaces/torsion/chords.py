"""The tension chord for each sense of bending, and its effective depth."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from surfaces.arrays import Floats
from surfaces.errors import InputError
from surfaces.section.model import Section
from surfaces.section.steel import steel_of, steel_values
from surfaces.torsion.parts import Parts

FADING = 0.05  # of the depth: steel this near the middle counts in part, so that nothing jumps as it crosses
CENTRED = 0.05  # of the diameter: steel whose centroid is this near the centre of a round section is a ring


@dataclass(frozen=True, eq=False)
class Chords:
    """Arrays over (sense, axis) are for positive then negative My, and likewise Mx."""

    steel: Floats  # (sense, axis, piece): how far each piece belongs to the chord
    below_face: Floats  # (sense, axis, piece): from the compressed face
    depth: Floats
    force: Floats  # at yield
    extents: Floats  # (axis, low or high)
    is_ring: bool
    advantage: Floats  # (axis,): 1 where the chord of a positive moment is the stronger, −1 where not, 0 for twins

    @cached_property
    def height(self) -> Floats:
        return self.extents[:, 1] - self.extents[:, 0]


def chords_of(section: Section, parts: Parts) -> Chords:
    """They do not depend on the prestress, so most stations of a girder share theirs."""
    steel = steel_of(section)
    pieces = np.column_stack([steel.position, steel.area, steel_values(section, "fy", "fpy")])
    return _chords(parts, pieces.tobytes(), section.truss.depth)


@lru_cache(maxsize=256)
def _chords(parts: Parts, pieces: bytes, given_depth: float | None) -> Chords:
    """`pieces` are rows of x, y, area and yield stress."""
    table, geometry = np.frombuffer(pieces).reshape(-1, 4), parts.geometry
    position, area, forces = table[:, :2].copy(), table[:, 2].copy(), table[:, 2] * table[:, 3]
    # A deck deepens the girder, but is trusted with horizontal shear only where it closes a cell.
    extents = np.array([parts.outline.bounds[::2], geometry.bounds[1::2]])
    height = extents[:, 1:] - extents[:, :1]
    usable = np.ones((2, len(forces)), dtype=bool)
    if len(geometry.regions) > 1 and (in_walls := shapely.contains_xy(parts.outline, position)).any():
        usable[0] = in_walls
    below_face = np.array([extents[:, 1:] - position.T, position.T - extents[:, :1]])
    deepest = np.where(usable, below_face, -np.inf).max(axis=2, keepdims=True)
    start = np.minimum(height / 2, deepest - FADING * height)
    chord = np.clip((below_face - start) / (FADING * height), 0, 1) * usable
    depth = np.minimum(*((chord * below_face) @ weights / (chord @ weights) for weights in (area, forces)))

    off_centre = np.linalg.norm(np.average(position, axis=0, weights=forces)) if parts.is_round else np.inf
    is_ring = bool(off_centre < CENTRED * height.min())
    if is_ring:  # half the steel, at the centroid of half a ring
        radius = np.average(np.linalg.norm(position, axis=1), weights=forces)
        chord, depth = np.full_like(chord, 0.5), np.full((2, 2), height.min() / 2 + 2 * radius / np.pi - off_centre)
    if given_depth:
        if given_depth >= height[1, 0]:
            raise InputError("truss.depth: the effective depth must be less than the section's depth.")
        depth[:, 1 - is_ring :] = given_depth
    moments = chord @ forces * depth
    # Between sides that are equally strong but not twins, the choice must turn over in a mirror.
    lopsided = extents.sum(axis=1) / height[:, 0]
    lopsided[0] += forces @ position.prod(axis=1) / moments[0, 0] / height.max()
    lead = (moments[0] - moments[1]) / moments[0] + 1e-5 * lopsided
    return Chords(chord, below_face, depth, chord @ forces, extents, is_ring, np.sign(lead.round(9)))
