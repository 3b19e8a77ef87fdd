"""EN 1992-1-1:2004 with its recommended values."""

from dataclasses import dataclass
from math import inf

from surfaces.arrays import Floats
from surfaces.checks.beam import Beam
from surfaces.checks.design_laws import build_laws, mean_modulus
from surfaces.checks.girder_rules import GirderRules
from surfaces.checks.loads import Loads
from surfaces.checks.materials import require_ranges
from surfaces.checks.protocol import StressLimits
from surfaces.checks.record import Check
from surfaces.checks.truss import Truss
from surfaces.codes.eurocode.bending import longitudinal_rules
from surfaces.codes.eurocode.book import BOOK, TENDON_STRAIN, Eurocode2Factors
from surfaces.codes.eurocode.formulas import FORMULAS
from surfaces.codes.eurocode.girder.rules import EurocodeGirder
from surfaces.codes.eurocode.service import stress_limits
from surfaces.codes.eurocode.shear import EurocodeTruss
from surfaces.codes.eurocode.shear_clauses import widest_hoop_spacing
from surfaces.codes.eurocode.truss_rules import widest_in_major_tubes
from surfaces.codes.eurocode.unchecked import CLAUSES
from surfaces.section.laws import ConcreteLaw, Laws, parabola_rectangle
from surfaces.section.materials import Concrete
from surfaces.section.model import Section


@dataclass(frozen=True)
class Eurocode2(Eurocode2Factors):
    formulas = FORMULAS
    is_standard = True
    prescribes_angle = False
    normal_clause = f"{BOOK} 6.1"
    least_eccentricity = (f"{BOOK} 6.1(4)", 1 / 30)

    @property
    def girder_rules(self) -> GirderRules:
        return EurocodeGirder(self)

    def require_materials(self, section: Section) -> None:
        require_ranges(section, (12, 90, f"{BOOK} 3.1.2"), (400, 600, f"{BOOK} 3.2.2(3)"), "parabola-rectangle")

    def laws(self, section: Section) -> Laws:
        return build_laws(section, self._concrete_law, gamma_s=self.gamma_s, sloping_tendon_limit=TENDON_STRAIN)

    def _concrete_law(self, concrete: Concrete, ultimate: float | None) -> ConcreteLaw:
        """3.1.7 with table 3.1."""
        fck, fcd = concrete.fc, self.alpha_cc * concrete.fc / self.gamma_c
        if fck <= 50:
            return parabola_rectangle(fcd, 0.002, ultimate or 0.0035)
        fading = ((90 - fck) / 100) ** 4
        peak_strain = (2 + 0.085 * (fck - 50) ** 0.53) / 1000
        return parabola_rectangle(fcd, peak_strain, ultimate or (2.6 + 35 * fading) / 1000, 1.4 + 23.4 * fading)

    def reduction(self, section: Section, prestress: Floats) -> None:
        return None

    def modulus(self, fc: float) -> float:
        return mean_modulus(fc)

    def truss(self, beam: Beam, loads: Loads) -> Truss:
        return EurocodeTruss(self, beam, loads)

    def widest_hoops(self, section: Section) -> float:
        return widest_in_major_tubes(section, lambda each: widest_hoop_spacing(each.perimeter, each.thickness, inf))

    def bending_rules(self, beam: Beam, loads: Loads) -> list[Check]:
        return longitudinal_rules(self, beam, loads)

    def stress_limits(self, concrete: Concrete, state: str, prestressed: bool) -> StressLimits:
        return stress_limits(concrete, state, prestressed)

    @property
    def unchecked(self) -> dict[str, str]:
        return CLAUSES


EUROCODE_2 = Eurocode2()
