"""What codes with a variable strut angle, and concrete that resists torque up to cracking, have in common."""

from abc import abstractmethod
from functools import cached_property

import numpy as np

from surfaces.arrays import Floats, Mask
from surfaces.checks.actions import Actions
from surfaces.checks.flows import WallForces
from surfaces.checks.principal import principal_shear_stress, uncracked_shear
from surfaces.checks.record import ratio
from surfaces.checks.staged import staged_state
from surfaces.checks.truss import Truss


class PlasticTruss(Truss):
    """Torque flows along the middle of an effective wall that is drawn round the bars."""

    def __init__(self, actions: Actions, forces: WallForces, fctd: list[float], duct_share: float) -> None:
        """`fctd` is that of each concrete."""
        super().__init__(actions, forces, wall_around_bars=True)
        self.girder_fctd, self.fctd = fctd[0], np.array(fctd)[1 * self.walls.in_deck]
        self.staged = staged_state(self.beam, self.loads, fctd[-1])
        self.flow_area, self.flow_perimeter = self.tubes.enclosed_area, self.tubes.midline
        self.wall = self.tubes.wall[self.part, self.layout.axis]
        given = self.beam.section.truss
        ducts = given.duct_share(duct_share) * (given.duct or 0) * self.walls.webs
        self.wall = np.minimum(
            self.wall, np.maximum(self.tubes.real_wall[self.part, 1] - ducts, 1e-3), where=ducts > 0, out=self.wall
        )
        self.tube_modulus = 2 * self.flow_area[self.part] * self.wall

    @cached_property
    def cracking_torque(self) -> Floats:  # type: ignore[override]
        return self.whole_torque(self.tube_modulus * self.fctd)

    @property
    @abstractmethod
    def cracked_shear(self) -> Floats:
        """The resistance of a wall with no stirrups, where bending has cracked it."""

    @cached_property
    def is_uncracked(self) -> Mask:
        """(load, 1): prestressed, with its tension below fctd at both stages."""
        return self.beam.prestressed & self.staged.uncracked(self.girder_fctd)

    @cached_property
    def bare_shear(self) -> Floats:
        """The resistance of a wall with no stirrups."""
        if not self.is_uncracked.any():
            return self.cracked_shear
        of_the_section = uncracked_shear(self.beam, self.staged, self.girder_fctd, self.forces.lost_width)
        on_its_own = (
            2 / 3 * self.width * self.layout.extent * principal_shear_stress(self.fctd, self.staged.least_stress)
        )
        uncracked = np.where(self.forces.share > 0, self.by_wall(of_the_section) * self.forces.share, on_its_own)
        return np.where(self.is_uncracked, uncracked, self.cracked_shear)

    def concrete_used(self, bare: Mask, resistance: Floats) -> tuple[Floats, Mask]:
        """V/VRd,c + T/TRd,c of each wall, and where it applies. Legs with no hoop carry shear until there is torque."""
        open_legs = self.twisted & ~self.hooped
        shear = self.both_ways(ratio(self.shear, resistance) * (bare | open_legs))
        used = shear + ratio(self.torque, self.tube_modulus * self.fctd) * (bare | ~self.hooped)
        return used, (bare | ~self.hooped) & (used > 0) | bare.all()

    @cached_property
    def is_sheared(self) -> Mask:
        """Where the rules for a web apply: under any Vy, and under other shears that the concrete cannot carry."""
        as_a_web = (self.forces.direct > 0) & (self.layout.axis == 1)
        return (as_a_web | (self.shear > self.bare_shear)) & self.legged & ~self.layout.runs_on
