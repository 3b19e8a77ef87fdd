"""No safety factors and no detailing: what a test would show. Shear follows Eurocode 2's truss."""

import math
from dataclasses import dataclass

import numpy as np

from surfaces.arrays import Floats, Mask
from surfaces.checks.beam import Beam
from surfaces.checks.design_laws import mean_modulus, nominal_laws
from surfaces.checks.girder_rules import GirderRules
from surfaces.checks.loads import Loads
from surfaces.checks.protocol import StressLimits
from surfaces.checks.record import Check
from surfaces.checks.truss import Truss
from surfaces.codes.eurocode.book import Eurocode2Factors, mean_tensile_strength
from surfaces.codes.eurocode.formulas import FORMULAS
from surfaces.codes.eurocode.shear import EurocodeTruss
from surfaces.codes.nominal.girder.rules import NominalGirder
from surfaces.section.laws import Laws
from surfaces.section.materials import Concrete
from surfaces.section.model import Section


@dataclass(frozen=True)
class Nominal:
    cot_min: float = 1.0
    cot_max: float = 2.5

    normal_clause = "limit strains"
    least_eccentricity = None
    formulas = FORMULAS
    is_standard = False
    prescribes_angle = False

    @property
    def girder_rules(self) -> GirderRules:
        return NominalGirder(Eurocode2Factors())

    @property
    def unchecked(self) -> dict[str, str]:
        return {}

    def require_materials(self, section: Section) -> None:
        """Any plausible material will do."""

    def laws(self, section: Section) -> Laws:
        return nominal_laws(section)

    def reduction(self, section: Section, prestress: Floats) -> None:
        return None

    def modulus(self, fc: float) -> float:
        return mean_modulus(fc)

    def truss(self, beam: Beam, loads: Loads) -> Truss:
        unfactored = Eurocode2Factors(gamma_c=1, gamma_s=1, cot_min=self.cot_min, cot_max=self.cot_max)
        return NominalTruss(unfactored, beam, loads)

    def widest_hoops(self, section: Section) -> float:
        return math.inf

    def bending_rules(self, beam: Beam, loads: Loads) -> list[Check]:
        return []

    def stress_limits(self, concrete: Concrete, state: str, prestressed: bool) -> StressLimits:
        fc = (state == "transfer" and concrete.fci) or concrete.fc
        return StressLimits("material strengths", fc, mean_tensile_strength(fc))


class NominalTruss(EurocodeTruss):
    tendon_gain = np.inf

    def concrete_may_suffice(self) -> Mask:
        return np.zeros(len(self.loads), dtype=bool)

    def detailing(self, cot: Floats) -> list[Check]:
        return []


NOMINAL = Nominal()
