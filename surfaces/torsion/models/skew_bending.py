"""Skew bending with both failure modes, and its parabola. Luccioni (1988), 4.2.3."""

from dataclasses import dataclass

import numpy as np

from surfaces.arrays import Floats
from surfaces.torsion.models.specimen import Specimen, UnsuitedError
from surfaces.torsion.models.web import flanges_of


@dataclass(frozen=True)
class SkewSection:
    width: float  # X1, of the overall hoop
    sagging: float  # MI: all the steel at yield, about the hoop's top leg
    hogging: float  # MII, about its bottom leg

    def torque(self, moments: Floats, leg_force: float) -> Floats:
        """(4.69) to (4.72), with cot α eliminated."""
        reserve = np.minimum(self.sagging - moments, self.hogging + moments)
        return self.width * np.sqrt(leg_force * np.maximum(reserve, 0))

    @property
    def k(self) -> float:
        """Of (4.75). The stirrups cancel out of it."""
        shares = np.linspace(0, 1, 201)
        torques = self.torque(shares * self.sagging, 1.0)
        return fitted_k(shares, torques / torques[0])


def skew_section(specimen: Specimen) -> SkewSection:
    if specimen.is_rectangular:
        width = specimen.extents[0, 0]
    elif flanges_of(specimen.geometry.whole):
        width = min(flange.bounds[2] - flange.bounds[0] for flange in specimen.flanges)
    else:
        raise UnsuitedError("covers only rectangles, rectangular boxes and I-sections")
    _, low, _, high = specimen.geometry.bounds
    force, level, axis = specimen.steel.area * specimen.yield_stress, specimen.steel.position[:, 1], specimen.hoop_axis
    arms = np.maximum([high - axis - level, level - low - axis], 0)
    if width <= 2 * axis or not (arms @ force).all():
        raise UnsuitedError("needs longitudinal steel inside the hoop")
    return SkewSection(float(width - 2 * axis), *(arms @ force).tolist())


def parabola_share(moment_shares: Floats, k: float) -> Floats:
    """(4.75) and (4.80)."""
    return np.maximum(-(1 + k) * moment_shares**2 + k * moment_shares + 1, 0)


def fitted_k(moment_shares: Floats, shares: Floats) -> float:
    """Least squares; the parabola is linear in k."""
    hump = moment_shares * (1 - moment_shares)
    return float(hump @ (shares - 1 + moment_shares**2) / (hump @ hump))


def skew_bending(specimen: Specimen, moments: Floats, shear_per_torque: float) -> Floats:
    return skew_section(specimen).torque(moments, specimen.leg_force)


def parabola(specimen: Specimen, moments: Floats, shear_per_torque: float) -> Floats:
    """Fitted to sagging alone, so under hogging the skew-bending curve caps it."""
    section = skew_section(specimen)
    fitted = section.torque(np.zeros(1), specimen.leg_force) * parabola_share(moments / section.sagging, section.k)
    return np.where(moments < 0, np.minimum(fitted, section.torque(moments, specimen.leg_force)), fitted)
