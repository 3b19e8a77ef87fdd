"""The facts about a section that shear, torsion, detailing and stress checks draw on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from surfaces.arrays import Floats, Ints
from surfaces.checks.lever_arm import LimitStates, bending_states, lever_arms
from surfaces.checks.materials import Materials, modulus_of
from surfaces.checks.resistance import Resistance, resistance_under
from surfaces.limits.elastic import Uncracked, uncracked
from surfaces.section.geometry import Geometry
from surfaces.section.materials import area_of
from surfaces.section.model import Section, concretes
from surfaces.section.steel import Steel, steel_values
from surfaces.torsion.walls import Walls, walls_of


@dataclass(frozen=True, eq=False)
class Beam:
    """In N and mm. Arrays over (sense, axis) are for positive then negative My, and likewise Mx."""

    section: Section
    resistance: Resistance
    tendon_force: Floats
    trial_spacing: Floats | None = None  # (load, 1), in place of the stirrups' own

    def under(self, rows: Ints) -> "Beam":
        """For some of its loads, each with its own trial spacing."""
        return self if self.trial_spacing is None else self.spaced(self.trial_spacing[rows])

    def spaced(self, trial_spacing: Floats) -> "Beam":
        """It keeps what has been worked out, none of which depends on the spacing."""
        other = object.__new__(Beam)
        vars(other).update(vars(self), trial_spacing=trial_spacing)
        return other

    @property
    def warping(self) -> bool:
        return self.resistance.solver.width == 4

    @property
    def geometry(self) -> Geometry:
        return self.resistance.solver.geometry

    @property
    def steel(self) -> Steel:
        return self.resistance.solver.steel

    @property
    def basis(self) -> Floats:
        return self.resistance.solver.basis

    @property
    def fc(self) -> float:
        return self.section.concrete.fc

    @property
    def prestressed(self) -> bool:
        return bool(self.resistance.prestress.stress.any())

    @property
    def spacing(self) -> Floats | float:
        if self.trial_spacing is not None:
            return self.trial_spacing
        return self.section.stirrups.spacing if self.section.stirrups else np.inf

    @property
    def leg_area_per_length(self) -> Floats | float:
        return area_of(self.section.stirrups) / self.spacing if self.section.stirrups else 0.0

    @property
    def stirrup_fy(self) -> float:
        return self.section.stirrups.fy if self.section.stirrups else 400.0

    @property
    def bar_fy(self) -> float:
        return min((group.fy for group in self.section.bars), default=self.stirrup_fy)

    def steel_value(self, for_bars: str, for_tendons: str) -> Floats:
        return steel_values(self.section, for_bars, for_tendons)

    @cached_property
    def walls(self) -> Walls:
        return walls_of(self.section)

    @cached_property
    def elastic(self) -> Uncracked:
        moduli = tuple(modulus_of(self.resistance.materials, concrete) for concrete in concretes(self.section))
        return uncracked(self.geometry, moduli, self.warping)

    @property
    def prestress_forces(self) -> Floats:
        return self.tendon_force @ self.basis

    @cached_property
    def prestress_by_stage(self) -> tuple[Floats, Floats]:
        """The forces of the tendons that were stressed on the bare girder, and of those stressed with the deck."""
        if not self.section.truss.stressed_with_deck:
            return self.prestress_forces, np.zeros(4)
        groups = np.add(self.section.truss.stressed_with_deck, len(self.section.bars))
        late = (self.tendon_force * np.isin(self.steel.group, groups)) @ self.basis
        return self.prestress_forces - late, late

    def mean_prestress(self, girder_moment: Floats) -> Floats:
        """P/A; or, if it is less, as it can be with a deck, the stress at the centroid."""
        at_centroid = self.elastic.moduli[0] * self.elastic.girder_flexibility[0]
        early, late = self.prestress_by_stage
        stress = at_centroid @ early + at_centroid[2] * girder_moment
        stress = stress + self.elastic.moduli[0] * self.elastic.whole_flexibility[0] @ late
        return np.minimum(stress, self.tendon_force.sum() / self.geometry.area)

    def chord_sum(self, values: Floats) -> Floats:
        """(sense, axis): the sum of a value of each piece over the steel of the tension chord."""
        return self.walls.chords.steel @ values

    def chord_depth(self, weights: Floats) -> Floats:
        """(sense, axis): to the centroid of some of the chord's steel; d itself where there is none."""
        chords = self.walls.chords
        total = self.chord_sum(weights)
        own = (chords.steel * chords.below_face) @ weights / np.maximum(total, 1e-30)
        return np.where((total > 0) & (not chords.is_ring), own, chords.depth)

    @cached_property
    def plane(self) -> Resistance:
        return resistance_under(self.resistance.materials, self.section, False) if self.warping else self.resistance

    @property
    def pure_bending(self) -> LimitStates:
        return bending_states(self.plane, False)

    def lever_arms(self, axial: Floats) -> Floats:
        """(load, sense, axis): between the chords, when the section fails in bending under each N."""
        return lever_arms(self.plane, self.walls.chords, axial)


def beam_under(code: Materials, section: Section, warping: bool) -> Beam:
    resistance = resistance_under(code, section, warping)
    return Beam(section, resistance, resistance.prestress.stress * resistance.solver.steel.area)
