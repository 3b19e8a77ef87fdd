"""Concrete outlines: any polygon, or a common shape with its origin at the centre of the soffit."""

import math
from functools import lru_cache
from typing import Annotated, Any, Literal, Self

import shapely
from pydantic import Discriminator, Field, Tag, model_validator

from surfaces.section.fields import Gap, Length, Model, Point
from surfaces.section.standards import standard_outline

MOST_VERTICES = 5000
CIRCLE_SIDES = 96

Ring = list[tuple[float, float]]


def _mirrored(right_half: Ring) -> Ring:
    return right_half + [(-x, y) for x, y in reversed(right_half)]


def _require(holds: bool, rule: str) -> None:
    if not holds:
        raise ValueError(f"the dimensions do not fit: {rule}")


class _Shape(Model):
    def polygon(self) -> shapely.Polygon:
        raise NotImplementedError

    @model_validator(mode="after")
    def _dimensions_fit(self) -> Self:
        _require_drawable(self)
        return self


@lru_cache(maxsize=64)
def _require_drawable(shape: _Shape) -> None:
    """A shape is validated again in each section that has it."""
    shape.polygon()


class Outline(_Shape):
    type: Literal["outline"] = "outline"
    outline: tuple[Point, ...] = Field(min_length=3, max_length=MOST_VERTICES)
    holes: tuple[Annotated[tuple[Point, ...], Field(min_length=3, max_length=MOST_VERTICES)], ...] = ()

    @model_validator(mode="after")
    def _is_not_too_fine(self) -> Self:
        if len(self.outline) + sum(map(len, self.holes)) > MOST_VERTICES:
            raise ValueError(f"the outline and holes have more than {MOST_VERTICES:,} vertices. Simplify them")
        return self

    def polygon(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline, self.holes)


class Standard(_Shape):
    type: Literal["standard"] = "standard"
    standard: str

    def polygon(self) -> shapely.Polygon:
        return standard_outline(self.standard)


class Rectangle(_Shape):
    type: Literal["rectangle"] = "rectangle"
    width: Length
    depth: Length

    def polygon(self) -> shapely.Polygon:
        return shapely.box(-self.width / 2, 0, self.width / 2, self.depth)


class _Flanged(_Shape):
    width: Length
    depth: Length
    web: Length
    flange: Length


class Tee(_Flanged):
    type: Literal["tee"] = "tee"
    taper: Gap = 0.0

    def polygon(self) -> shapely.Polygon:
        underside = self.depth - self.flange
        _require(self.web < self.width, "web must be less than width")
        _require(self.taper < underside, "flange and taper must leave some depth for the web")
        web, tip = self.web / 2, self.width / 2
        return shapely.Polygon(
            _mirrored([(web, 0), (web, underside - self.taper), (tip, underside), (tip, self.depth)])
        )


class IShape(_Flanged):
    """The bottom flange repeats the top one, except where its own keys say otherwise."""

    type: Literal["i"] = "i"
    taper: Gap = 0.0
    bottom_width: Length | None = None
    bottom_flange: Length | None = None
    bottom_taper: Gap | None = None

    def polygon(self) -> shapely.Polygon:
        web, top, bottom = self.web / 2, self.width / 2, (self.bottom_width or self.width) / 2
        bottom_flange = self.bottom_flange or self.flange
        web_foot = bottom_flange + (self.taper if self.bottom_taper is None else self.bottom_taper)
        web_head = self.depth - self.flange - self.taper
        _require(web < min(top, bottom), "web must be less than the width of each flange")
        _require(web_foot < web_head, "flanges and tapers must leave some depth for the web")
        lower = [(bottom, 0), (bottom, bottom_flange), (web, web_foot)]
        upper = [(web, web_head), (top, self.depth - self.flange), (top, self.depth)]
        return shapely.Polygon(_mirrored([*lower, *upper]))


class Box(_Flanged):
    type: Literal["box"] = "box"
    bottom_flange: Length | None = None

    def polygon(self) -> shapely.Polygon:
        side, void = self.width / 2, self.width / 2 - self.web
        floor, ceiling = self.bottom_flange or self.flange, self.depth - self.flange
        _require(void > 0 and floor < ceiling, "the walls must leave a void")
        return shapely.Polygon(
            _mirrored([(side, 0), (side, self.depth)]), [_mirrored([(void, floor), (void, ceiling)])]
        )


class Channel(_Flanged):
    """A U (open up), an inverted U (down), or a C (right). Webs are upright and flanges level."""

    type: Literal["channel"] = "channel"
    open: Literal["up", "down", "right"] = "up"

    def polygon(self) -> shapely.Polygon:
        side, inner = self.width / 2, self.width / 2 - self.web
        left, low, right, high = {
            "up": (-inner, self.flange, inner, self.depth),
            "down": (-inner, 0, inner, self.depth - self.flange),
            "right": (-inner, self.flange, side, self.depth - self.flange),
        }[self.open]
        _require(left < right and low < high, "the walls must leave an opening")
        return shapely.box(-side, 0, side, self.depth) - shapely.box(left, low, right, high)


class Circle(_Shape):
    type: Literal["circle"] = "circle"
    diameter: Length
    wall: Length | None = None

    def polygon(self) -> shapely.Polygon:
        radius = self.diameter / 2
        _require(self.wall is None or self.wall < radius, "wall must be less than the radius")
        return shapely.Polygon(self._ring(radius), [self._ring(radius - self.wall)] if self.wall else [])

    def _ring(self, radius: float) -> Ring:
        step = 2 * math.pi / CIRCLE_SIDES
        reach = radius * math.sqrt(step / math.sin(step))  # so that the polygon has the circle's area
        angles = [(side + 0.5) * step for side in range(CIRCLE_SIDES)]
        return [(reach * math.cos(angle), self.diameter / 2 + reach * math.sin(angle)) for angle in angles]


def _tag(shape: Any) -> str:
    kind = getattr(shape, "type", None)
    if isinstance(shape, dict):
        kind = shape.get("type", "standard" if "standard" in shape else "outline")
    return f"<{kind}>"  # the brackets let error messages tell a tag from a key


Shape = Annotated[
    Annotated[Outline, Tag("<outline>")]
    | Annotated[Standard, Tag("<standard>")]
    | Annotated[Rectangle, Tag("<rectangle>")]
    | Annotated[Tee, Tag("<tee>")]
    | Annotated[IShape, Tag("<i>")]
    | Annotated[Box, Tag("<box>")]
    | Annotated[Channel, Tag("<channel>")]
    | Annotated[Circle, Tag("<circle>")],
    Discriminator(
        _tag,
        custom_error_type="shape_type",
        custom_error_message="give an outline, a standard, or type = rectangle, tee, i, box, channel or circle",
    ),
]
