"""The formulas of EN 1992-1-1:2004, 6.2, 6.3 and 9.2, in N and mm."""

import numpy as np

from surfaces.arrays import Floats

# The book is silent on round sections. These are the inscribed square, and EHE-08's factor for round hoops.
ROUND_WIDTH, ROUND_HOOPS = 0.5**0.5, 0.85
SQUASH_STRESS = 400.0  # MPa, of a bar at εc2


def lever_arm(depth: Floats, of_the_section: Floats) -> Floats:
    """z. 6.2.3(1) allows 0.9·d only where there is no axial force."""
    return np.minimum(0.9 * depth, of_the_section)


def duct_share(plastic: bool) -> float:
    """Of a grouted duct's diameter, what comes off bw. (6.16) and (6.17); the waiver below bw/8 is not taken."""
    return 1.2 if plastic else 0.5


def strut_stress_factor(stress_ratio: Floats) -> Floats:
    """αcw for σcp/fcd. (6.11N)."""
    return np.interp(stress_ratio, (0, 0.25, 0.5, 1), (1, 1.25, 1.25, 0))


def strut_strength(fck: Floats, fcd: Floats) -> Floats:
    """ν·fcd. (6.6N)."""
    return 0.6 * (1 - fck / 250) * fcd


def cracked_shear_stress(
    fck: Floats, fcd: Floats, gamma_c: float, depth: Floats, steel_ratio: Floats, stress: Floats
) -> Floats:
    """VRd,c/(bw·d), with k ≤ 2, ρl ≤ 0.02 and σcp ≤ 0.2·fcd. (6.2a), (6.2b) and (6.3N)."""
    size = np.minimum(1 + np.sqrt(200 / depth), 2)
    from_steel = 0.18 / gamma_c * size * np.cbrt(100 * np.minimum(steel_ratio, 0.02) * fck)
    least = 0.035 * size * np.sqrt(size) * np.sqrt(fck)
    return np.maximum(np.maximum(from_steel, least) + 0.15 * np.minimum(stress, 0.2 * fcd), 0)


def least_stirrups(fck: Floats, fyk: float, width: Floats) -> Floats:
    """Asw/s. (9.4) and (9.5N)."""
    return 0.08 * np.sqrt(fck) / fyk * width


def widest_spacing(depth: Floats | float) -> Floats:
    """(9.6N), for upright stirrups."""
    return np.multiply(0.75, depth)


def widest_leg_gap(depth: Floats) -> Floats:
    """(9.8N)."""
    return np.minimum(0.75 * depth, 600)


def widest_hoop_spacing(perimeter: Floats, least_dimension: Floats, depth: Floats | float) -> Floats:
    """9.2.3(3)."""
    return np.minimum(np.minimum(perimeter / 8, least_dimension), widest_spacing(depth))


def widest_tie_spacing(thinnest_bar: float, least_dimension: float) -> float:
    """9.5.3(3)."""
    return min(20 * thinnest_bar, least_dimension, 400)
