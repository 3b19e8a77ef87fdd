"""The formulas of articles 44 and 45, in N and mm. `recent` is the edition of 2008."""

import numpy as np

from surfaces.arrays import Floats

TRUSS_STEEL_CAP = 400.0  # MPa, 40.2
OUTER_HOOPS_ONLY = 0.6  # α of 45.2.2.1; the 1998 edition writes 2α = 1.20
ROUND_HOOPS = 0.85  # on Vsu, 44.2.3.2.2
GROUTED_DUCT = 0.5  # η, 40.3.5


def strut_strength(fck: Floats, fcd: Floats) -> Floats:
    """f1cd. 44.2.3.1."""
    return np.where(fck <= 60, 0.6, np.maximum(0.9 - fck / 200, 0.5)) * fcd


def strut_factor(stress_ratio: Floats, recent: bool) -> Floats:
    """K for σ'cd/fcd. 44.2.3.1."""
    if recent:
        return np.interp(stress_ratio, (0, 0.25, 0.5, 1), (1, 1.25, 1.25, 0))
    return np.clip(5 / 3 * (1 - stress_ratio), 0, 1)


def cracked_shear_stress(
    coefficient: float, fcv: Floats, gamma_c: float, depth: Floats, steel_ratio: Floats, stress: Floats, recent: bool
) -> Floats:
    """Vu2/(b0·d) without stirrups (0.18), or Vcu/(b0·d) before β (0.15), with σ'cd already capped. 44.2.3.2."""
    size, steel = 1 + np.sqrt(200 / depth), np.cbrt(100 * np.minimum(steel_ratio, 0.02) * fcv)
    own = coefficient * size * steel
    if recent:
        size = np.minimum(size, 2)
        own = np.maximum(coefficient * size * steel, 0.075 * size * np.sqrt(size) * np.sqrt(fcv))
    return np.maximum(own / gamma_c + 0.15 * stress, 0)


def crack_angle(stress: Floats, fctm: Floats) -> Floats:
    """cot θe. 44.2.3.2.2."""
    return np.sqrt(np.clip(1 + stress / fctm, 0.25, 4))


def concrete_share(cot: Floats, cracks: Floats) -> Floats:
    """β: how much of Vcu is left when the struts do not follow the cracks at cot θe. 44.2.3.2.2."""
    steeper = (2 * cot - 1) / np.maximum(2 * cracks - 1, 1e-9)
    flatter = (2 - cot) / np.maximum(2 - cracks, 1e-9)
    return np.clip(np.where(cot <= cracks, steeper, flatter), 0, 1)


def interaction_power(wall: Floats, breadth: Floats) -> Floats:
    """β of 45.3.2.2. The breadth of a box is that of its webs together."""
    return np.maximum(2 * (1 - wall / breadth), 1)


def least_stirrup_force(fctm: Floats, fcd: Floats, width: Floats, recent: bool) -> Floats:
    """A·fyd/s. 44.2.3.4.1."""
    return (fctm / 7.5 if recent else 0.02 * fcd) * width


def widest_spacing(crushing: Floats, length: Floats, recent: bool) -> Floats:
    """By Vrd/Vu1 and d, or by Td/Tu1 and the least side of the tube. 44.2.3.4.1 and 45.2.3."""
    shares, caps = ((0.75, 0.6, 0.3), (600, 450, 300)) if recent else ((0.8, 0.6, 0.3), (300, 300, 200))
    light, medium, heavy = (np.minimum(share * length, cap) for share, cap in zip(shares, caps, strict=True))
    return np.where(crushing <= 1 / 5, light, np.where(crushing <= 2 / 3, medium, heavy))


def widest_leg_gap(depth: Floats) -> Floats:
    """44.2.3.4.1 of 2008, taken for both editions."""
    return np.minimum(depth, 500)


def widest_hoop_spacing(midline: Floats) -> Floats:
    """45.2.3, on the perimeter of the effective wall's midline."""
    return midline / 8
