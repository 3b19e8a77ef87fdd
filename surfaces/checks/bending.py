"""What the rules on least and most longitudinal steel need to know of each load."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely

from surfaces.arrays import Floats, length_of
from surfaces.checks.beam import Beam
from surfaces.checks.loads import Loads
from surfaces.checks.staged import cracking_moments
from surfaces.section.geometry import Geometry

INCIDENTAL = 0.02  # of V·h + T: a smaller moment does not call for the rules of a section in bending
COLUMN_LOAD = 0.1  # of fc·Ag: under more compression a member is a column, which has other rules
LEAST_DEPTH = 0.4  # of h: a chord no deeper than this lies on the compressed side, and is no tension steel


class BendingRows:
    """Each load bends about the axis where its chord force, M/h, is the greater."""

    def __init__(self, beam: Beam, loads: Loads) -> None:
        self.beam, self.loads, chords = beam, loads, beam.walls.chords
        self._about_x = np.abs(loads["Mx"]) / chords.height[1] >= np.abs(loads["My"]) / chords.height[0]
        signed = np.where(self._about_x, loads["Mx"], loads["My"])
        self._negative = signed < 0
        self.axis, self.sense = self._about_x.astype(np.int64), self._negative.astype(np.int64)
        self._place = 2 * self.sense + self.axis
        self.moment = length_of(loads["My"], loads["Mx"]) if chords.is_ring else np.abs(signed)
        self.height = self.by_axis(chords.height)
        self.is_column = loads["N"] >= COLUMN_LOAD * beam.fc * beam.geometry.area
        self.bent = (self.moment > _incidental_moment(loads, self.height)) & ~self.is_column
        self.bar_areas = beam.steel.area * ~beam.steel.is_tendon

    def by_axis(self, pair: Floats | Sequence[Floats]) -> Floats:
        return np.where(self._about_x, pair[1], pair[0])

    def pick(self, table: Floats) -> Floats:
        """Each load's entry of a table over (sense, axis), or over (load, sense, axis)."""
        if table.ndim == 2 and isinstance(self._place, np.ndarray):
            return table.take(self._place)
        positive, negative = (self.by_axis([table[..., sense, 0], table[..., sense, 1]]) for sense in (0, 1))
        return np.where(self._negative, negative, positive)

    def chord(self, values: Floats) -> Floats:
        return self.pick(tension_steel(self.beam, values))

    @property
    def depth(self) -> Floats:
        return self.pick(self.beam.walls.chords.depth)

    @property
    def strength(self) -> Floats:
        """The design moment in pure bending."""
        moments = self.beam.pure_bending.design_moment
        return self.pick(np.full((2, 2), moments.min()) if self.beam.walls.chords.is_ring else moments)

    def cracking_moment(self, strengths: Sequence[float], dead_factor: float, prestress_factor: float = 1.0) -> Floats:
        """With the unfactored dead load on the bare girder: as given, or the least that Mx_girder can stand for."""
        given, early = self.beam.section.truss.unfactored_girder_moment, self.loads["Mx_girder"]
        early = np.minimum(early / dead_factor, early) if given is None else np.ones_like(early) * given
        # A deck's cracking does not wait on the girder's sagging, so hogging gets no relief from it.
        early = np.where(self.sense == 1, np.minimum(early, 0), early) * self.axis
        return self.pick(cracking_moments(self.beam, strengths, np.zeros_like(early), early, prestress_factor))


def tension_steel(beam: Beam, values: Floats) -> Floats:
    """(sense, axis): the sum over the chord, if that lies on the side in tension."""
    chords = beam.walls.chords
    return beam.chord_sum(values) * (chords.depth > LEAST_DEPTH * chords.height)


@lru_cache(maxsize=32)
def tension_halves(geometry: Geometry) -> Floats:
    """(area or greatest width, sense, axis) of the concrete on the tension side of mid-depth."""
    found, bounds = np.empty((2, 2, 2)), geometry.bounds
    for sense, axis in np.ndindex(2, 2):
        window = list(bounds)
        window[axis + 2 * (1 - sense)] = (bounds[axis] + bounds[2 + axis]) / 2
        half = shapely.get_parts(geometry.whole & shapely.box(*window))
        found[:, sense, axis] = shapely.area(half).sum(), np.ptp(shapely.bounds(half)[:, 1 - axis :: 2], axis=1).sum()
    return found


def _incidental_moment(loads: Loads, height: Floats) -> Floats:
    return INCIDENTAL * (length_of(loads["Vx"], loads["Vy"]) * height + np.abs(loads["T"]) + np.abs(loads["Tw"]))
