"""Building a section's laws from a code's choices."""

from collections.abc import Callable

import numpy as np

from surfaces.section import laws
from surfaces.section.laws import ConcreteLaw, Laws, SteelCurve, SteelLaw
from surfaces.section.materials import Concrete, Tendons
from surfaces.section.model import Section, concretes
from surfaces.section.overrides import Limits

# Where a code puts no limit on steel strain, a solve still has to end somewhere.
NO_STRETCH_LIMIT = 0.10
_OUT_OF_THE_WAY = Limits.model_construct(steel=0.2)


def tendon_curve(tendons: Tendons, gamma_s: float, default: str) -> SteelCurve:
    fpy, fpu = tendons.fpy / gamma_s, tendons.fpu / gamma_s
    match tendons.law or default:
        case "elastic-plastic":
            return laws.elastic_plastic(tendons.E, fpy)
        case "power":
            return laws.strand_curve(tendons.E, fpy, fpu)
        case "quintic":
            return laws.quintic_curve(tendons.E, fpy)
    return laws.bilinear(tendons.E, fpy, fpu, tendons.rupture_strain)


def build_laws(
    section: Section,
    concrete_law: Callable[[Concrete, float | None], ConcreteLaw],
    *,
    gamma_s: float = 1.0,
    stretch_limit: float = NO_STRETCH_LIMIT,
    sloping_tendon_limit: float = np.inf,
    default_tendon_law: str = "bilinear",
) -> Laws:
    """`concrete_law` also receives the file's ultimate strain, if it has one."""
    stretch = section.limits.steel or stretch_limit
    bars = [SteelLaw(*laws.elastic_plastic(group.E, group.fy / gamma_s), stretch) for group in section.bars]
    tendons = []
    for group in section.tendons:
        total = group.rupture_strain
        if np.isfinite(sloping_tendon_limit) and group.law != "elastic-plastic" and not section.limits.steel:
            total = min(0.9 * total, sloping_tendon_limit)
        tendons.append(SteelLaw(*tendon_curve(group, gamma_s, default_tendon_law), stretch, total))
    return Laws(tuple(concrete_law(each, section.limits.concrete) for each in concretes(section)), (*bars, *tendons))


def block_depth(fc: float) -> float:
    """β1, the depth of Whitney's block over that of the neutral axis."""
    return min(max(0.85 - 0.05 * (fc - 28) / 7, 0.65), 0.85)


def mean_modulus(fc: float) -> float:
    return 22_000 * ((fc + 8) / 10) ** 0.3


def _nominal_concrete_law(concrete: Concrete, ultimate: float | None) -> ConcreteLaw:
    fc, ultimate = concrete.fc, ultimate or 0.0035
    if concrete.law == "linear":
        return laws.linear_plastic(fc, concrete.E or mean_modulus(fc), ultimate)
    if concrete.law == "block":
        return laws.stress_block(0.85 * fc, concrete.block_depth or block_depth(fc), ultimate)
    return laws.parabola_rectangle(fc, 0.002, ultimate)


def nominal_laws(section: Section) -> Laws:
    return build_laws(section, _nominal_concrete_law, stretch_limit=0.010)


def unfactored_laws(section: Section) -> Laws:
    """Laws that hold well short of failure, which a stress block does not."""
    concrete = section.concrete
    if concrete.law == "block":
        concrete = concrete.model_copy(update={"law": None})
    return nominal_laws(section.model_copy(update={"concrete": concrete, "limits": _OUT_OF_THE_WAY}))
