"""Steel mass for each length of girder, in kg/mm."""

from surfaces.section.materials import Stirrups, area_of
from surfaces.section.model import Section
from surfaces.torsion.cage import cage_of

STEEL_DENSITY, CONCRETE_DENSITY = 7850e-9, 2400e-9  # kg/mm³


def strand_mass(section: Section) -> float:
    return STEEL_DENSITY * sum(area_of(group) * len(group.at) for group in section.tendons)


def stirrup_length(section: Section) -> float:
    """Of one set, as bent."""
    return sum(bar.length for bar in cage_of(section))


def stirrup_mass(stirrups: Stirrups | None, length: float) -> float:
    return STEEL_DENSITY * length * area_of(stirrups) / stirrups.spacing if stirrups else 0.0
