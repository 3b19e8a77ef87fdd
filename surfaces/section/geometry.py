"""The gross concrete in centroidal axes, and its properties."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import ArrayLike

from surfaces.arrays import Floats
from surfaces.errors import InputError
from surfaces.section.materials import Deck
from surfaces.section.mesh import Mesh, fewest_triangles, triangle_areas
from surfaces.section.model import Section, regions_of_shape
from surfaces.section.shapes import Shape
from surfaces.section.warping import Warping, solve_warping

# Iw·A/Ip² is 5e-3 for a solid square. Below this, ω is only the ripple of a polygon drawn for a circle.
LEAST_WARPING = 1e-5


@dataclass(frozen=True)
class Properties:
    """Of the gross concrete, deck included, in mm. Points are in the section's own axes."""

    area: float
    centroid: tuple[float, float]
    Ix: float
    Iy: float
    Ixy: float
    J: float
    Iw: float
    shear_centre: tuple[float, float]


class Geometry:
    """All that depends on the concrete's shape alone. The costly parts are worked out when first used."""

    def __init__(self, placed: tuple[shapely.Polygon, ...]) -> None:
        self.centroid: Floats = np.array(shapely.union_all(placed).centroid.coords[0])
        # Rounding gives a section the same mesh wherever it was drawn and in whatever units.
        self.regions = tuple(
            shapely.normalize(shapely.transform(region, lambda xy: np.round(xy - self.centroid, 7)))
            for region in placed
        )
        self.whole: shapely.Polygon = shapely.simplify(shapely.union_all(self.regions), 1e-6)
        self.area: float = self.whole.area
        self.bounds: tuple[float, float, float, float] = self.whole.bounds
        self.triangles: Mesh = fewest_triangles(self.regions)
        corners = self.triangles.corners
        middles = (corners + np.roll(corners, 1, axis=1)) / 2
        self.inertia: Floats = np.einsum("t,tqi,tqj->ij", triangle_areas(corners) / 3, middles, middles)

    @cached_property
    def warping(self) -> Warping:
        return solve_warping(self.whole)

    @cached_property
    def warps(self) -> bool:
        return bool(self.warping.Iw * self.area > LEAST_WARPING * np.trace(self.inertia) ** 2)

    def basis_at(self, points: Floats, warping: bool) -> Floats:
        """Rows of b = (1, x, y, ω) at centroidal points; ω is zero for plane sections."""
        basis = np.empty((len(points), 4))
        basis[:, 0], basis[:, 1:3], basis[:, 3] = 1, points, self.warping.at(points) if warping else 0
        return basis


_shared_geometry = lru_cache(maxsize=16)(Geometry)


def geometry_of(section: Section) -> Geometry:
    """Sections of one shape share one mesh and warping function."""
    return _geometry_of_shape(section.shape, section.deck)


@lru_cache(maxsize=16)
def _geometry_of_shape(shape: Shape, deck: Deck | None) -> Geometry:
    """Polygons are slow to hash, so they are compared only for a shape not met before."""
    return _shared_geometry(regions_of_shape(shape, deck))


def properties(section: Section) -> Properties:
    """Area, inertias, torsion and warping constants, centroid and shear centre."""
    geometry = geometry_of(section)
    x, y = geometry.centroid.tolist()
    to_centre = geometry.warping.shear_centre
    return Properties(
        area=geometry.area,
        centroid=(x, y),
        Ix=float(geometry.inertia[1, 1]),
        Iy=float(geometry.inertia[0, 0]),
        Ixy=float(geometry.inertia[0, 1]),
        J=geometry.warping.J,
        Iw=geometry.warping.Iw if geometry.warps else 0.0,
        shear_centre=(x + to_centre[0], y + to_centre[1]),
    )


def warping_function(section: Section, points: ArrayLike) -> Floats:
    """ω in mm² at rows of (x, y) in the section's own axes."""
    geometry = geometry_of(section)
    centred = np.asarray(points, dtype=float).reshape(-1, 2) - geometry.centroid
    if not (inside := shapely.dwithin(geometry.whole, shapely.points(centred), 1e-5)).all():
        raise InputError(f"point {np.argmin(inside) + 1} is outside the concrete.")
    return geometry.warping.at(centred) * geometry.warps
