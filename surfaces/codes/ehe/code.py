"""The Spanish EHE, editions of 1998 and 2008."""

import math
from dataclasses import dataclass

from surfaces.arrays import Floats
from surfaces.checks.beam import Beam
from surfaces.checks.design_laws import build_laws
from surfaces.checks.girder_rules import GirderRules
from surfaces.checks.loads import Loads
from surfaces.checks.materials import require_ranges
from surfaces.checks.protocol import StressLimits
from surfaces.checks.record import Check
from surfaces.checks.truss import Truss
from surfaces.codes.ehe.bending import longitudinal_rules
from surfaces.codes.ehe.book import STEEL_STRETCH, EheFactors
from surfaces.codes.ehe.formulas import FORMULAS
from surfaces.codes.ehe.girder.rules import EheGirder
from surfaces.codes.ehe.service import stress_limits
from surfaces.codes.ehe.shear import EheTruss
from surfaces.codes.ehe.shear_clauses import widest_hoop_spacing
from surfaces.codes.ehe.unchecked import unchecked_clauses
from surfaces.codes.eurocode.truss_rules import widest_in_major_tubes
from surfaces.section.laws import ConcreteLaw, Laws, parabola_rectangle
from surfaces.section.materials import Concrete
from surfaces.section.model import Section


@dataclass(frozen=True)
class Ehe(EheFactors):
    formulas = FORMULAS
    is_standard = True
    prescribes_angle = False

    @property
    def normal_clause(self) -> str:
        return f"{self.book} 42.1"

    @property
    def least_eccentricity(self) -> tuple[str, float]:
        return f"{self.book} 42.2.1", 1 / 20

    @property
    def girder_rules(self) -> GirderRules:
        return EheGirder(self)

    def require_materials(self, section: Section) -> None:
        fc = (25, 100, "EHE-08 31.4 and 39.2") if self.edition == 2008 else (25, 50, "EHE-98 30.5 and 39.2")
        fy = (400, 500, "EHE-08 32.2" if self.edition == 2008 else "EHE-98 31.2")
        require_ranges(section, fc, fy, "parabola-rectangle")

    def laws(self, section: Section) -> Laws:
        return build_laws(
            section, self._concrete_law, gamma_s=self.gamma_s, stretch_limit=STEEL_STRETCH, default_tendon_law="quintic"
        )

    def _concrete_law(self, concrete: Concrete, ultimate: float | None) -> ConcreteLaw:
        """39.5."""
        fck, peak = concrete.fc, self.alpha_cc * concrete.fc / self.gamma_c
        if fck <= 50:
            return parabola_rectangle(peak, 0.002, ultimate or 0.0035)
        fading = (1 - fck / 100) ** 4
        peak_strain = (2 + 0.085 * math.sqrt(fck - 50)) / 1000
        return parabola_rectangle(peak, peak_strain, ultimate or (2.6 + 14.4 * fading) / 1000, 1.4 + 9.6 * fading)

    def reduction(self, section: Section, prestress: Floats) -> None:
        return None

    def modulus(self, fc: float) -> float:
        return 8500 * (fc + 8) ** (1 / 3)

    def truss(self, beam: Beam, loads: Loads) -> Truss:
        return EheTruss(self, beam, loads)

    def widest_hoops(self, section: Section) -> float:
        return widest_in_major_tubes(section, lambda tubes: widest_hoop_spacing(tubes.midline))

    def bending_rules(self, beam: Beam, loads: Loads) -> list[Check]:
        return longitudinal_rules(self, beam, loads)

    def stress_limits(self, concrete: Concrete, state: str, prestressed: bool) -> StressLimits:
        return stress_limits(self, concrete, state, prestressed)

    @property
    def unchecked(self) -> dict[str, str]:
        return unchecked_clauses(self.book)


EHE_98 = Ehe(1998, alpha_cc=0.85)
EHE_08 = Ehe(2008, alpha_cc=1.0)
