"""Between a tendon's effective stress and its prestrain."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from surfaces.arrays import Floats
from surfaces.limits.solver import Solver
from surfaces.section.laws import Laws
from surfaces.section.model import Section, bare_girder, regions
from surfaces.section.steel import steel_groups, steel_of, steel_stresses


@dataclass(frozen=True, eq=False)
class Prestress:
    """For each piece of steel, tension positive; zero for bars."""

    strain: Floats  # when the concrete beside it has none
    stress: Floats  # effective, with no external load


def prestress_of(section: Section, unfactored: Laws) -> Prestress:
    """Find the prestrain of tendons given by stress, and the stress of those given by prestrain.

    An effective stress is the one in the bare girder, with plane sections and no load. It is a fact
    about the girder, so it is converted with unfactored laws whatever the code.
    """
    groups, steel = steel_groups(section), steel_of(section)
    prestrain = np.array([getattr(group, "prestrain", None) or 0.0 for group in groups])[steel.group]
    stresses: list[float | None] = [getattr(group, "stress", None) for group in groups]
    by_stress = np.array([stress is not None for stress in stresses])[steel.group]
    if not section.tendons:
        return Prestress(prestrain, np.zeros(len(prestrain)))

    # While the girder finds its rest state, these tendons are fixed forces with no stiffness.
    slack = [
        law if stress is None else replace(law, stresses=(0.0,) * len(law.strains))
        for law, stress in zip(unfactored.steels, stresses, strict=True)
    ]
    in_girder = np.ones(len(prestrain), dtype=bool)
    if section.deck:
        in_girder = shapely.contains_xy(regions(section)[0], [point for group in groups for point in group.at])
    solver = Solver(bare_girder(section), Laws(unfactored.concretes[:1], tuple(slack)), prestrain[in_girder], False)
    basis = solver.basis[:, :3]
    pull = np.array([stress or 0.0 for stress in stresses])[steel.group] * steel.area
    shortening = np.zeros(len(prestrain))
    shortening[in_girder] = basis @ solver.unbroken_equilibrium(pull[in_girder] @ basis)[0]
    stretch = np.array([law.strain(stress or 0.0) for law, stress in zip(unfactored.steels, stresses, strict=True)])
    prestrain = np.where(by_stress, stretch[steel.group] + shortening, prestrain)
    return Prestress(prestrain, steel.is_tendon * steel_stresses(unfactored, steel, prestrain - shortening))
