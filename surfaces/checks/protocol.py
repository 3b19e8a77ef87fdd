"""What a design code must provide."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Protocol

from surfaces.checks.beam import Beam
from surfaces.checks.formulas import Formulas
from surfaces.checks.girder_rules import GirderRules
from surfaces.checks.loads import Loads
from surfaces.checks.materials import Materials
from surfaces.checks.record import Check
from surfaces.checks.truss import Truss
from surfaces.section.materials import Concrete
from surfaces.section.model import Section


@dataclass(frozen=True)
class StressLimits:
    """MPa. Tension limits only prestressed sections; reinforced ones are analysed cracked."""

    clause: str
    compression: float
    tension: float
    bar: float = 1.0  # of fy
    tendon: tuple[float, float] = (1.0, 1.0)  # of fpy and of fpu, whichever is less


class Code(Materials, Protocol):
    """Its factors are the fields of a frozen dataclass, which a file's `[factors]` replace."""

    @property
    def normal_clause(self) -> str: ...

    @property
    def least_eccentricity(self) -> tuple[str, float] | None:
        """The clause, and the share of the depth, where the code has such a rule."""

    @property
    def formulas(self) -> Formulas:
        """Each check as a calculation prints it."""

    @property
    def unchecked(self) -> Mapping[str, str]:
        """The clause of each topic in `unchecked.py` that this code has a rule on."""

    @property
    def is_standard(self) -> bool:
        """Whether it is a published code, to which checks of Mw and Tw are additions."""

    @property
    def prescribes_angle(self) -> bool:
        """Whether the strut angle follows from the loads, and is not the designer's choice."""

    @property
    def girder_rules(self) -> GirderRules: ...

    def truss(self, beam: Beam, loads: Loads) -> Truss: ...

    def widest_hoops(self, section: Section) -> float:
        """A spacing beyond which its kind of stirrups fails under any torque, whatever the tendons and other forces."""

    def bending_rules(self, beam: Beam, loads: Loads) -> list[Check]:
        """Least and most longitudinal steel, as detailing rules."""

    def stress_limits(self, concrete: Concrete, state: str, prestressed: bool) -> StressLimits:
        """At transfer the concrete has its `fci`."""
