"""What the softened truss makes of a member's forces: secant stiffnesses, and the nearness of failure."""

from functools import lru_cache

import numpy as np

from surfaces.arrays import Floats
from surfaces.codes.best_estimate import softened_truss
from surfaces.errors import located
from surfaces.members.line import Forces, MemberLine
from surfaces.section.model import Section
from surfaces.torsion.softened.lattice import Lattice
from surfaces.torsion.softened.sides import LEAST_LEVER

SAMPLES = np.array([(1, 0), (0.5, 0.5), (0, 1)])  # of each short segment's ends
SIMPSON = np.array([1, 4, 1]) / 6
LEAST_TORQUE = 0.02  # of the lattice's T, that is left as torque
# The truss's concrete is weaker in tension than a modulus of rupture, and its parabola bends from the start.
SLIGHT_SOFTENING = 0.5  # a flexibility below this is left out until the section cracks
CRACKING_SPREAD = 0.25  # of the cracking load
NEGLIGIBLE = 0.02  # of a force's greatest value along the member


@lru_cache(maxsize=16)
def _lattice(section: Section, warps: bool, has_bimoment: bool) -> Lattice:
    """Cracking frees a solid or a closed section from its restraint to warping, but not from an applied bimoment."""
    with located(section.name):
        plane = softened_truss(section, False)
        return Lattice(softened_truss(section, True) if warps and (has_bimoment or plane.sides.is_open) else plane)


class Softening:
    """Arrays run over the short segments, and over their start, middle and end."""

    def __init__(self, line: MemberLine) -> None:
        self.line, has_bimoment = line, bool(line.actions.at_nodes[:, 3].any())
        self._lattices = [_lattice(each.section, each.geometry.warps, has_bimoment) for each in line.sections]
        self._spring = np.array([each.spring for each in self._lattices])[line.owner]
        self._plane = np.array([each.truss.solver.width == 3 for each in self._lattices])[line.owner]
        self._circulating = np.array([each.truss.sides.circulating[1:] for each in self._lattices])[line.owner]
        self.z = np.column_stack([line.z[:-1], line.z[1:]]) @ SAMPLES.T
        self.elastic = np.array([line.bending, line.warping, line.saint_venant])
        self._through_walls = self._share_through_walls()

    def _share_through_walls(self) -> Floats:
        """Of Vy and Tw. Within a lever arm of a support or a point load, they fan straight into it."""
        line = self.line
        marked = line.springs[:, [0, 2]].any(axis=1) | line.actions.at_nodes[:, [0, 2]].any(axis=1)
        marks = np.concatenate([[-np.inf], line.z[marked], [np.inf]])
        bay = np.searchsorted(marks, self.z[:, 1])
        distance = np.minimum(self.z - marks[bay - 1, None], marks[bay, None] - self.z)
        furthest = np.zeros(len(marks))
        np.maximum.at(furthest, bay, distance.max(axis=1))
        sizes = np.array([np.diff(np.reshape(each.geometry.bounds, (2, 2)), axis=0)[0] for each in line.sections])
        reach = np.minimum(LEAST_LEVER * sizes[line.owner, ::-1], furthest[bay, None])
        return np.minimum(distance[..., None] / reach[:, None], 1)

    def _acting(self, forces: Forces, flexibility: Floats) -> tuple[Floats, Floats]:
        """(segment, sample, 5) as the lattice takes them, and its T with all else that circulates in the tubes."""
        # The member's Vy is the slope of Mx, which acts downward on the face toward +z.
        acting = np.stack([each @ SAMPLES.T for each in (forces.Mx, forces.Mw, -forces.Vy, forces.T, forces.Tw)], 2)
        acting[self._plane, :, 3] += acting[self._plane, :, 4]
        acting[self._plane, :, 1::3] = 0

        def circulating() -> Floats:
            return np.einsum("psf,pf->ps", acting[..., 2::2], self._circulating)

        torque = (acting[..., 3] + circulating()) * (1 + self._spring * np.expm1(flexibility[2]) / self.elastic[2])[
            :, None
        ]
        acting[..., 2::2] *= self._through_walls
        acting[..., 3] = torque - circulating()
        return acting, torque

    def _cracked(self, forces: Forces) -> Floats:
        """From 0 to 1, as each segment passes the member's own cracking load."""
        excess = np.zeros(forces.z.shape)
        for section, rows in self.line.by_section():
            ends = np.column_stack(
                [each[rows].ravel() for each in (forces.Mx, forces.Mw, forces.T, forces.Tw, forces.Vy)]
            )
            faces, bending = section.faces, ends[:, :2]
            shares = np.maximum(faces.by_normal_stress(bending), faces.by_principal_tension(bending, ends[:, 2:]))
            excess[rows] = shares.max(axis=1).reshape(-1, 2)
        return np.clip((excess - 1) / CRACKING_SPREAD, 0, 1).mean(axis=1)

    def update(self, forces: Forces, flexibility: Floats) -> tuple[Floats, Floats]:
        """The flexibility that these forces call for, and their utilisation.

        A flexibility is the logarithm of elastic over secant stiffness: in bending, in warping, and Saint-Venant's.
        """
        acting, torque = self._acting(forces, flexibility)
        used, inelastic = np.zeros(self.z.shape), np.zeros((*self.z.shape, 3))
        for lattice, (_, rows) in zip(self._lattices, self.line.by_section(), strict=True):
            own_used, deformations = lattice.at(acting[rows].reshape(-1, 5))
            used[rows], inelastic[rows] = own_used.reshape(-1, 3), deformations.reshape(-1, 3, 3)
        driving = np.dstack([acting[..., :2], torque])
        slight = NEGLIGIBLE * np.abs(driving).max(axis=(0, 1)) + 1e-100
        added = ((SIMPSON @ (inelastic * driving)) / (SIMPSON @ driving**2 + slight**2)).T
        added[2] /= np.maximum(1 - self._spring * added[2], LEAST_TORQUE)
        wanted = np.log1p(np.clip(added * self.elastic, 0, 1e4))
        importance = np.minimum(2 * NEGLIGIBLE * np.abs(driving).max(axis=1) / slight, 1).T
        wanted *= np.maximum(self._cracked(forces), np.clip(wanted * importance / SLIGHT_SOFTENING - 1, 0, 1))
        wanted[1, self._plane] = wanted[2, self._plane]
        return wanted, used

    def failure(self, forces: Forces, flexibility: Floats) -> tuple[float, str]:
        """Where the utilisation is highest, and what fails there."""
        used = self.update(forces, flexibility)[1]
        segment, sample = np.unravel_index(used.round(6).argmax(), used.shape)
        lattice = self._lattices[self.line.owner[segment]]
        return float(self.z[segment, sample]), lattice.exact(
            self._acting(forces, flexibility)[0][segment, sample]
        ).failure
