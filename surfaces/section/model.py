"""The section: concrete, steel and the code it is checked under."""

from functools import lru_cache
from itertools import pairwise
from typing import Self

import numpy as np
import shapely
from pydantic import model_validator

from surfaces.registry import UNFACTORED, CodeName
from surfaces.section.fields import Model
from surfaces.section.materials import Bars, Concrete, Deck, Stirrups, Tendons
from surfaces.section.overrides import Factors, Limits, TrussOptions
from surfaces.section.shapes import Shape
from surfaces.section.validity import require_sound_polygon, require_steel_inside, require_stirrups_inside
from surfaces.units import UNITS, UnitsName

_PLAIN_TRUSS = TrussOptions()


class Section(Model):
    """A concrete section in N and mm. `units` is the system its files and output use."""

    name: str = "section"
    units: UnitsName = "SI"
    code: CodeName = UNFACTORED
    shape: Shape
    concrete: Concrete
    bars: tuple[Bars, ...] = ()
    tendons: tuple[Tendons, ...] = ()
    stirrups: Stirrups | None = None
    deck: Deck | None = None
    limits: Limits = Limits()
    factors: Factors = Factors()
    truss: TrussOptions = _PLAIN_TRUSS

    @model_validator(mode="after")
    def _is_buildable(self) -> Self:
        require_buildable(self, {f"tendons[{index}]": group for index, group in enumerate(self.tendons)})
        if not set(self.truss.stressed_with_deck or ()) <= set(range(len(self.tendons))):
            raise ValueError(f"truss.stressed_with_deck: there are {len(self.tendons)} [[tendons]], counted from 0.")
        return self


def require_buildable(section: Section, tendons: dict[str, Bars | Tendons]) -> None:
    """`tendons` gives each group that must lie in the girder, by its key in the file."""
    units, (girder, whole) = UNITS[section.units], _sound_concrete(section.shape, section.deck, section.units)
    bars = {f"bars[{index}]": (group, whole) for index, group in enumerate(section.bars)}
    require_steel_inside({**bars, **{key: (group, girder) for key, group in tendons.items()}}, units)
    if section.stirrups and section.stirrups.shapes:
        require_stirrups_inside(section.stirrups.shapes, whole, units)


@lru_cache(maxsize=64)
def _sound_concrete(shape: Shape, deck: Deck | None, units: str) -> tuple[shapely.Polygon, shapely.Polygon]:
    """The girder and the whole. A catalogue or a search has many sections of one shape."""
    require_sound_polygon(girder := shape.polygon(), UNITS[units])
    whole = shapely.union_all(regions_of_shape(shape, deck))
    if not isinstance(whole, shapely.Polygon):
        raise ValueError("deck: it is not connected to the girder. It needs a level top face under it.")
    return girder, whole


def concretes(section: Section) -> tuple[Concrete, ...]:
    return (section.concrete, section.deck) if section.deck else (section.concrete,)


def regions(section: Section) -> tuple[shapely.Polygon, ...]:
    """The polygon of each of `concretes`, in the file's axes."""
    return regions_of_shape(section.shape, section.deck)


@lru_cache(maxsize=64)
def regions_of_shape(shape: Shape, deck: Deck | None) -> tuple[shapely.Polygon, ...]:
    girder = shape.polygon()
    girder = shapely.simplify(girder, 1e-9 * girder.length)  # drops repeated and collinear vertices
    return (girder, _deck_polygon(girder, deck)) if deck else (girder,)


def restricted_to(section: Section, region: shapely.Polygon) -> Section:
    """With only the steel inside `region`. A group that has none there stays, empty."""

    groups: tuple[Bars | Tendons, ...] = (*section.bars, *section.tendons)
    points = [point for group in groups for point in group.at]
    is_inside = iter(shapely.contains_xy(region, np.reshape(points, (-1, 2))).tolist())

    def inside(group: Bars | Tendons) -> Bars | Tendons:
        kept = tuple(point for point in group.at if next(is_inside))
        return group if len(kept) == len(group.at) else group.model_copy(update={"at": kept})

    return section.model_copy(
        update={"bars": tuple(map(inside, section.bars)), "tendons": tuple(map(inside, section.tendons))}
    )


@lru_cache(maxsize=16)
def bare_girder(section: Section) -> Section:
    """The section before its deck is cast."""
    return restricted_to(section, regions(section)[0]).model_copy(update={"deck": None}) if section.deck else section


@lru_cache(maxsize=256)
def without_truss(section: Section) -> Section:
    """Only what shapes the interaction surface, for use as a cache key."""
    return section.model_copy(update={"name": "", "stirrups": None, "truss": _PLAIN_TRUSS})


def _deck_polygon(girder: shapely.Polygon, deck: Deck) -> shapely.Polygon:
    top = girder.bounds[3]
    corners = list(girder.exterior.coords)
    faces = [sorted((a[0], b[0])) for a, b in pairwise(corners) if a[1] == b[1] == top]
    if not faces:
        raise ValueError("deck: the girder has no level top face to carry it.")
    centre = (min(left for left, _ in faces) + max(right for _, right in faces)) / 2
    soffit = top + deck.haunch
    slab = shapely.box(centre - deck.width / 2, soffit, centre + deck.width / 2, soffit + deck.thickness)
    haunches = [shapely.box(left, top, right, soffit) for left, right in faces if deck.haunch]
    return shapely.union_all([slab, *haunches])
