"""The longitudinal steel as arrays: bars first, then tendons, in the order given."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from surfaces.arrays import Floats, Ints, Mask
from surfaces.section.geometry import Geometry, geometry_of
from surfaces.section.laws import Laws
from surfaces.section.materials import Bars, Tendons, area_of, diameter_of
from surfaces.section.model import Section


@dataclass(frozen=True, eq=False)
class Steel:
    position: Floats  # (piece, xy) from the centroid
    area: Floats
    diameter: Floats
    group: Ints  # index into `steel_groups`
    is_tendon: Mask


def steel_groups(section: Section) -> tuple[Bars | Tendons, ...]:
    return (*section.bars, *section.tendons)


def steel_keys(section: Section) -> list[str]:
    """Each piece by its place in the section file."""
    groups = [f"bars[{i}]" for i in range(len(section.bars))] + [f"tendons[{i}]" for i in range(len(section.tendons))]
    return [
        f"{key}.at[{i}]" for key, group in zip(groups, steel_groups(section), strict=True) for i in range(len(group.at))
    ]


def steel_of(section: Section) -> Steel:
    return _steel(geometry_of(section), section.bars, section.tendons)


@lru_cache(maxsize=64)
def _steel(geometry: Geometry, bars: tuple[Bars, ...], tendons: tuple[Tendons, ...]) -> Steel:
    groups: tuple[Bars | Tendons, ...] = (*bars, *tendons)
    group = np.repeat(np.arange(len(groups)), [len(each.at) for each in groups]).astype(np.int64)
    placed = np.array([point for each in groups for point in each.at]).reshape(-1, 2)
    return Steel(
        position=placed - geometry.centroid,
        area=np.array([area_of(each) for each in groups])[group],
        diameter=np.array([diameter_of(each) for each in groups])[group],
        group=group,
        is_tendon=group >= len(bars),
    )


@lru_cache(maxsize=64)
def basis_of(geometry: Geometry, steel: Steel, warping: bool) -> Floats:
    """At each piece. To find ω is slow, and a catalogue's grades share it."""
    return geometry.basis_at(steel.position, warping)


def steel_values(section: Section, for_bars: str, for_tendons: str) -> Floats:
    """An input key's value for each piece of steel."""
    values = [getattr(group, for_bars) for group in section.bars] + [
        getattr(group, for_tendons) for group in section.tendons
    ]
    return np.repeat(np.array(values, dtype=float), [len(group.at) for group in steel_groups(section)])


def steel_stresses(laws: Laws, steel: Steel, strains: Floats) -> Floats:
    """The stress at each strain; the last axis runs over the pieces of steel."""
    stresses = np.empty_like(strains)
    numbers = {law: number for number, law in enumerate(laws.steels)}  # many groups share a law
    by_piece = np.array([numbers[law] for law in laws.steels], dtype=np.int64)[steel.group]
    for law, number in numbers.items():
        pieces = by_piece == number
        stresses[..., pieces] = law.stress(strains[..., pieces])
    return stresses
