"""ACI 318-08 and 318-19, with the coefficients of their SI editions. Normal-weight concrete, ties."""

import math
from dataclasses import dataclass

import numpy as np

from surfaces.arrays import Floats
from surfaces.checks.beam import Beam
from surfaces.checks.design_laws import block_depth, build_laws
from surfaces.checks.girder_rules import GirderRules
from surfaces.checks.loads import Loads
from surfaces.checks.materials import Reduction, require_ranges
from surfaces.checks.protocol import StressLimits
from surfaces.checks.record import Check
from surfaces.checks.strength_factor import CRUSHING_STRAIN, by_piece, squash_load, tie_forces
from surfaces.checks.truss import Truss
from surfaces.codes.aci.bending import longitudinal_rules
from surfaces.codes.aci.book import AciFactors
from surfaces.codes.aci.formulas import FORMULAS
from surfaces.codes.aci.girder.rules import AciGirder
from surfaces.codes.aci.service import stress_limits
from surfaces.codes.aci.shear import AciTruss
from surfaces.codes.aci.unchecked import unchecked_clauses
from surfaces.section.laws import ConcreteLaw, Laws, stress_block
from surfaces.section.materials import Concrete
from surfaces.section.model import Section

MOST_BAR_COMPRESSION = 550.0  # MPa in Po, 22.4.2.1


@dataclass(frozen=True)
class Aci(AciFactors):
    formulas = FORMULAS
    is_standard = True
    prescribes_angle = False
    least_eccentricity = None

    @property
    def normal_clause(self) -> str:
        return self.clause("normal")

    @property
    def girder_rules(self) -> GirderRules:
        return AciGirder(self)

    def require_materials(self, section: Section) -> None:
        strongest = 690 if self.edition == 2019 else 552  # 100 and 80 ksi
        require_ranges(section, (17, np.inf, self.clause("fc")), (0, strongest, self.clause("fy")), "block")

    def laws(self, section: Section) -> Laws:
        return build_laws(section, self._concrete_law)

    def _concrete_law(self, concrete: Concrete, ultimate: float | None) -> ConcreteLaw:
        return stress_block(0.85 * concrete.fc, block_depth(concrete.fc), ultimate or CRUSHING_STRAIN)

    def reduction(self, section: Section, prestress: Floats) -> Reduction:
        transition = by_piece(section, [self.transition(bars) for bars in section.bars], (0.002, 0.005))
        cap = (
            self.phi_compression
            * self.axial_cap
            * squash_load(section, self.laws(section), prestress, MOST_BAR_COMPRESSION)
        )
        tie = self.phi_tension * tie_forces(section, prestress, np.inf).sum()  # 22.4.3.1
        return Reduction(self.phi_compression, self.phi_tension, transition, cap, tie)

    def modulus(self, fc: float) -> float:
        return 4700 * math.sqrt(fc)

    def truss(self, beam: Beam, loads: Loads) -> Truss:
        return AciTruss(self, beam, loads)

    def widest_hoops(self, section: Section) -> float:
        return math.inf  # a small torque is neglected

    def bending_rules(self, beam: Beam, loads: Loads) -> list[Check]:
        return longitudinal_rules(self, beam, loads)

    def stress_limits(self, concrete: Concrete, state: str, prestressed: bool) -> StressLimits:
        return stress_limits(self, concrete, state, prestressed)

    @property
    def unchecked(self) -> dict[str, str]:
        return unchecked_clauses(self.edition)


ACI_318_08 = Aci(2008)
ACI_318_19 = Aci(2019)
