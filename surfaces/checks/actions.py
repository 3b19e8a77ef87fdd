"""Loads as the truss reads them: sizes of shear and moment, and which chord is in tension."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from surfaces.arrays import Floats, length_of
from surfaces.checks.beam import Beam
from surfaces.checks.loads import Loads, normal_forces, shears, zeroed_below
from surfaces.section.geometry import geometry_of
from surfaces.section.model import Section
from surfaces.units import FORCE_KINDS

ROUND_OFF = 1e-8  # of fc·A, with √A as the arm of a moment
NEGLIGIBLE = 5e-4  # of fc·A·h, some 3% of a cracking moment: by then the weaker chord has taken over from the stronger
LENGTH_POWERS = {"force": 0, "moment": 1, "bimoment": 2}
AREA_POWERS = np.array([1 + LENGTH_POWERS[kind] / 2 for kind in FORCE_KINDS.values()])


def round_off(section: Section) -> Floats:
    """For each force, the size under which it counts as zero."""
    return ROUND_OFF * section.concrete.fc * geometry_of(section).area ** AREA_POWERS


def without_round_off(beam: Beam, loads: Loads) -> Loads:
    """What a frame program leaves of a zero force must not switch a rule on."""
    return zeroed_below(loads, round_off(beam.section))


@dataclass(frozen=True, eq=False)
class Actions:
    """Arrays run over (load, axis). A round section has its resultants along y."""

    beam: Beam
    loads: Loads
    shear: Floats  # less what inclined tendons carry
    moment: Floats
    negative: Floats  # from 0 to 1: how far the chord of a negative moment is the one in tension
    along_y: Floats | None  # (load,): of a round section, the weight of the y axis in its tables

    def by_sense(self, table: Floats) -> Floats:
        """(load, axis, ...), from a table over (sense, axis, ...)."""
        return self.by_load_and_sense(table[None])

    def by_load_and_sense(self, table: Floats) -> Floats:
        padding = (1,) * (table.ndim - 3)
        change = np.multiply(self.negative.reshape(-1, 2, *padding), table[:, 1] - table[:, 0], order="F")
        blended = np.add(change, table[:, 0], out=change)
        if self.along_y is None:
            return blended
        resultant = blended[:, :1] + self.along_y.reshape(-1, 1, *padding) * (blended[:, 1:] - blended[:, :1])
        return resultant[:, [0, 0]]

    @cached_property
    def depth(self) -> Floats:
        return self.by_sense(self.beam.walls.chords.depth)

    @cached_property
    def lever_arm(self) -> Floats:
        return self.by_load_and_sense(self.beam.lever_arms(self.loads["N"]))

    def chord(self, values: Floats) -> Floats:
        """The sum of a value of each piece of steel over the tension chord."""
        return self.by_sense(self.beam.chord_sum(values))

    @cached_property
    def chord_basis(self) -> Floats:
        """(load, axis, 4): the forces of a unit compression at the tension chord."""
        beam, chords = self.beam, self.beam.walls.chords
        if not chords.is_ring:
            areas = beam.steel.area
            return self.by_sense(beam.chord_sum(areas[:, None] * beam.basis) / beam.chord_sum(areas)[..., None])
        # With no moment to say where the chord is, it lies in line with the shear.
        moments = normal_forces(self.loads)[:, 1:3]
        heading = np.where(moments.any(axis=1, keepdims=True), moments, shears(self.loads))
        heading = heading / np.maximum(length_of(heading[:, :1], heading[:, 1:]), 1e-30)
        basis = heading @ np.eye(4)[1:3] * (chords.height.min() / 2 - chords.depth[0, 1]) + np.eye(4)[0]
        return basis[:, None][:, [0, 0]]


def actions_of(beam: Beam, loads: Loads, trust_in_vp: float) -> Actions:
    """Where the tendons' Vp relieves the shear, only `trust_in_vp` of it counts."""
    chords, moments = beam.walls.chords, normal_forces(loads)[:, 1:3]
    shear = np.abs(shears(loads))
    if lift := beam.section.truss.Vp:
        shear[:, 1] = np.maximum(np.abs(loads["Vy"] - lift), np.abs(loads["Vy"] - trust_in_vp * lift))
    negligible = NEGLIGIBLE * beam.fc * beam.geometry.area * chords.height
    toward_weaker = np.clip(-chords.advantage * moments / negligible, 0, 1)
    negative = np.where(chords.advantage < 0, 1 - toward_weaker, np.where(chords.advantage, toward_weaker, moments < 0))
    if not beam.walls.parts.is_round:
        return Actions(beam, loads, shear, np.abs(moments), negative, None)
    size, moment = length_of(shear[:, 0], shear[:, 1]), length_of(moments[:, 0], moments[:, 1])
    along_y = np.where(size > 0, (shear[:, 1] / np.maximum(size, 1e-30)) ** 2, 1)
    return Actions(beam, loads, size[:, None] * (0, 1), moment[:, None] * (0, 1), negative, along_y)
