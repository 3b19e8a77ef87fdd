"""When the faces of an elastic section crack. Luccioni (1988), 4.1.2.3."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from surfaces.arrays import Floats
from surfaces.limits.elastic import Uncracked
from surfaces.section.geometry import Geometry
from surfaces.section.mesh import re_entrant_corners

FACE_POINTS = 160


def rupture_modulus(fc: float) -> float:
    """(4.10), MPa."""
    return 0.859 * math.sqrt(fc)


@dataclass(frozen=True, eq=False)
class Faces:
    """Points on the girder's faces: its corners, and points along its sides."""

    points: Floats
    strength: float
    prestress: Floats
    normal: Floats  # (Mx or Mw, point): stress under a unit force
    shear: Floats  # (T, Tw or Vy, point): the size of the stress along the face under a unit force

    def by_normal_stress(self, bending: Floats) -> Floats:
        """(load, point): the tension of rows of (Mx, Mw), as a share of what cracks the point."""
        return -(bending @ self.normal) / np.maximum(self.strength + self.prestress, 1e-9)

    def by_principal_tension(self, bending: Floats, shears: Floats) -> Floats:
        """Likewise for an inclined crack, (4.11). Normal tension counts up to half the strength:
        beyond that the crack is the other criterion's."""
        strength, added, shear = self.strength, bending @ self.normal, np.abs(shears) @ self.shear
        reserve = strength * np.maximum(strength + self.prestress, strength / 2)
        share = (np.sqrt((strength * added) ** 2 + 4 * reserve * shear**2) - strength * added) / (2 * reserve)
        return np.minimum(share, shear * math.sqrt(2) / strength)


def faces_of(geometry: Geometry, elastic: Uncracked, prestress_forces: Floats, fc: float) -> Faces:
    whole, warping = geometry.whole, geometry.warping
    rings = [
        shapely.get_coordinates(ring)
        for ring in shapely.get_rings(shapely.segmentize(whole, whole.length / FACE_POINTS))
    ]
    starts, ends = np.vstack([ring[:-1] for ring in rings]), np.vstack([ring[1:] for ring in rings])
    middles, lengths = (starts + ends) / 2, np.linalg.norm(ends - starts, axis=1)
    along = (ends - starts) / lengths[:, None]
    lever = middles[:, 0] * along[:, 1] - middles[:, 1] * along[:, 0]
    # ω is about the shear centre, so the lever arm must be too.
    lever -= warping.shear_centre[0] * along[:, 1] - warping.shear_centre[1] * along[:, 0]
    shear = np.abs(
        [
            ((warping.at(ends) - warping.at(starts)) / lengths + lever) / warping.J,
            (warping.shear_potential_at(ends) - warping.shear_potential_at(starts)) / lengths * geometry.warps,
            _bending_shear(geometry, middles[:, 1]) * along[:, 1],
        ]
    )
    # The elastic stress at a sharp re-entrant corner is infinite, but concrete does not crack from it.
    corners = shapely.multipoints(re_entrant_corners(whole))
    shear[:, shapely.dwithin(corners, shapely.points(middles), whole.area / whole.length)] = 0

    points, shear = np.vstack([middles, starts]), np.pad(shear, ((0, 0), (0, len(starts))))
    in_girder = shapely.dwithin(geometry.regions[0], shapely.points(points), 1e-5)
    basis = elastic.moduli[0] * geometry.basis_at(points[in_girder], geometry.warps)
    return Faces(
        points=points[in_girder],
        strength=rupture_modulus(fc),
        prestress=basis @ elastic.girder_flexibility @ prestress_forces,
        normal=elastic.whole_flexibility[2:] @ basis.T,
        shear=shear[:, in_girder],
    )


def _bending_shear(geometry: Geometry, levels: Floats) -> Floats:
    """Q/(I·b) at each level."""
    left, _, right, top = geometry.bounds
    above = shapely.intersection(geometry.whole, shapely.box(left, levels, right, top + 1))
    centres = shapely.bounds(shapely.centroid(above))[:, 1]
    cuts = shapely.linestrings(
        np.stack([np.broadcast_to((left, right), (len(levels), 2)), np.column_stack([levels, levels])], axis=2)
    )
    widths = shapely.length(shapely.intersection(geometry.whole, cuts))
    return np.nan_to_num(shapely.area(above) * centres) / (geometry.inertia[1, 1] * np.maximum(widths, 1e-9))
