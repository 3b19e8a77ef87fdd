"""AASHTO LRFD Bridge Design Specifications, 9th edition. Normal-weight concrete, bonded tendons."""

import math
from dataclasses import dataclass

import numpy as np

from surfaces.arrays import Floats
from surfaces.checks.beam import Beam
from surfaces.checks.design_laws import build_laws
from surfaces.checks.girder_rules import GirderRules
from surfaces.checks.loads import Loads
from surfaces.checks.materials import Reduction, require_ranges
from surfaces.checks.protocol import StressLimits
from surfaces.checks.record import Check
from surfaces.checks.strength_factor import CRUSHING_STRAIN, by_piece, phi_by_tendon_share, squash_load, tie_forces
from surfaces.checks.truss import Truss
from surfaces.codes.aashto.bending import longitudinal_rules
from surfaces.codes.aashto.book import BOOK, KSI, AashtoFactors
from surfaces.codes.aashto.formulas import FORMULAS
from surfaces.codes.aashto.girder.rules import AashtoGirder
from surfaces.codes.aashto.service import stress_limits
from surfaces.codes.aashto.shear import AashtoTruss
from surfaces.codes.aashto.unchecked import CLAUSES
from surfaces.section.laws import ConcreteLaw, Laws, stress_block
from surfaces.section.materials import Concrete
from surfaces.section.model import Section

MOST_TIE_GAIN = 60 * KSI  # in a tendon of a tension member, 5.6.6.1


@dataclass(frozen=True)
class Aashto(AashtoFactors):
    formulas = FORMULAS
    is_standard = True
    prescribes_angle = True
    normal_clause = f"{BOOK} 5.6.2, 5.6.4.4, 5.5.4.2"
    least_eccentricity = None

    @property
    def girder_rules(self) -> GirderRules:
        return AashtoGirder(self)

    def require_materials(self, section: Section) -> None:
        weakest = 4.0 if section.tendons else 2.4
        require_ranges(section, (weakest * KSI, 15 * KSI, f"{BOOK} 5.4.2.1"), (0, 690, f"{BOOK} 5.4.3.1"), "block")

    def laws(self, section: Section) -> Laws:
        return build_laws(section, self._concrete_law)

    def _concrete_law(self, concrete: Concrete, ultimate: float | None) -> ConcreteLaw:
        """α1 and β1 of 5.6.2.2."""
        fc = concrete.fc / KSI
        stress, depth = np.interp(fc, (10, 15), (0.85, 0.75)), np.interp(fc, (4, 8), (0.85, 0.65))
        return stress_block(float(stress) * concrete.fc, float(depth), ultimate or CRUSHING_STRAIN)

    def reduction(self, section: Section, prestress: Floats) -> Reduction:
        """5.5.4.2, with the strain limits of 5.6.2.1."""
        grades = [bars.fy / KSI for bars in section.bars]
        limits = [
            (float(np.interp(fy, (60, 100), (0.002, 0.004))), float(np.interp(fy, (75, 100), (0.005, 0.008))))
            for fy in grades
        ]
        cap = self.phi_compression * self.axial_cap * squash_load(section, self.laws(section), prestress)
        reinforced, prestressed = self.bending_phi(False), self.bending_phi(bool(prestress.any()))
        forces = tie_forces(section, prestress, MOST_TIE_GAIN)
        tie = (
            float(phi_by_tendon_share(reinforced, prestressed, forces @ (prestress > 0) / forces.sum())) * forces.sum()
        )
        transition = by_piece(section, limits, (0.002, 0.005))
        return Reduction(
            self.phi_compression, reinforced, transition, cap, tie, prestressed if prestress.any() else None
        )

    def modulus(self, fc: float) -> float:
        """5.4.2.4 at 0.145 kcf."""
        return 120_000 * 0.145**2 * (fc / KSI) ** 0.33 * KSI

    def truss(self, beam: Beam, loads: Loads) -> Truss:
        return AashtoTruss(self, beam, loads)

    def widest_hoops(self, section: Section) -> float:
        return math.inf  # a small torque is neglected

    def bending_rules(self, beam: Beam, loads: Loads) -> list[Check]:
        return longitudinal_rules(beam, loads)

    def stress_limits(self, concrete: Concrete, state: str, prestressed: bool) -> StressLimits:
        return stress_limits(concrete, state, prestressed)

    @property
    def unchecked(self) -> dict[str, str]:
        return CLAUSES


AASHTO_9 = Aashto()
