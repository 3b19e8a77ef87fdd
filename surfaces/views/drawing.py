"""A section as a plotly figure: its steel and centres, over ω or the strains of a limit state."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import plotly.graph_objects as go
import shapely
from numpy.typing import ArrayLike

from surfaces.arrays import Floats
from surfaces.codes.analysis import capacity
from surfaces.codes.lookup import resistance_of
from surfaces.errors import InputError
from surfaces.section.geometry import geometry_of, properties
from surfaces.section.model import Section, regions
from surfaces.section.steel import steel_of, steel_stresses
from surfaces.section.steel_names import failure_name, steel_names
from surfaces.units import UNITS

PIXELS = 70  # along each axis
INK, TENDON = "#222", "#7b3294"
DIVERGING = [[0, "#2166ac"], [0.5, "#f7f7f7"], [1, "#d95f02"]]
# Two hues that meet at zero, so that the compression zone has an edge.
STRAINS = [[0, "#7fb3dd"], [0.5, "#eef4fa"], [0.5, "#fdd0a2"], [1, "#c44601"]]


@dataclass(frozen=True, eq=False)
class Raster:
    """Centroidal x and y of the columns and rows, and ω at each (row, column), in mm."""

    x: Floats
    y: Floats
    omega: Floats


def raster_of(section: Section) -> Raster:
    """Outside the concrete ω is that of the nearest face, so that colours run smoothly up to it."""
    geometry = geometry_of(section)
    left, low, right, high = geometry.bounds
    x, y = np.linspace(left, right, PIXELS), np.linspace(low, high, PIXELS)
    pixels = shapely.points(*np.meshgrid(x, y)).ravel()
    nearest = shapely.get_coordinates(shapely.shortest_line(geometry.whole, pixels))[::2]
    return Raster(x, y, geometry.basis_at(nearest, geometry.warps)[:, 3].reshape(PIXELS, PIXELS))


def _path(polygon: shapely.Polygon, size: float) -> str:
    rings = (shapely.get_coordinates(ring) / size for ring in shapely.get_rings(polygon))
    return "".join("M" + "L".join(f"{x:.7g},{y:.7g}" for x, y in ring) + "Z" for ring in rings)


def outline_figure(section: Section, filled: bool = True) -> go.Figure:
    """In the section's own axes and units. Unless `filled`, all but the concrete is masked for a field to go under."""
    length, gross, steel, placed = UNITS[section.units].length, properties(section), steel_of(section), regions(section)
    whole = shapely.union_all(placed)
    frame = whole.envelope.buffer(0.015 * whole.envelope.length, join_style="mitre")
    style: dict[str, Any] = {"type": "path", "fillrule": "evenodd", "layer": "below" if filled else "above"}
    mask = {
        "path": _path(frame, length.size) + _path(whole, length.size),
        "fillcolor": "white",
        "line_width": 0,
        **style,
    }
    shapes = [] if filled else [mask]
    fill = "#e8e8e8" if filled else None
    shapes += [
        {"path": _path(each, length.size), "fillcolor": fill, "line": {"color": INK, "width": 1}, **style}
        for each in placed
    ]
    figure = go.Figure()
    places, keys = (steel.position + gross.centroid) / length.size, np.array(steel_names(section))
    for name, which, colour in (("bars", ~steel.is_tendon, INK), ("tendons", steel.is_tendon, TENDON)):
        marker = {"color": colour, "size": 5, "symbol": "diamond" if name == "tendons" else "circle"}
        x, y = places[which].T.tolist()
        figure.add_scatter(
            x=x, y=y, name=name, text=keys[which].tolist(), mode="markers", marker=marker, hoverinfo="text"
        )
    for name, (x, y), symbol in (
        ("centroid", gross.centroid, "cross-thin"),
        ("shear centre", gross.shear_centre, "circle-open"),
    ):
        marker = {"symbol": symbol, "size": 12, "color": "#007a5e", "line": {"width": 2, "color": "#007a5e"}}
        figure.add_scatter(x=[x / length.size], y=[y / length.size], name=name, mode="markers", marker=marker)
    left, low, right, high = np.array(frame.bounds) / length.size
    axis = {"showgrid": False, "zeroline": False, "constrain": "domain", "ticks": "outside"}
    return figure.update_layout(
        template="none",
        shapes=shapes,
        xaxis={"title": f"x ({length.label})", "range": (left, right), **axis},
        yaxis={
            "title": {"text": f"y ({length.label})", "standoff": 4},
            "range": (low, high),
            "scaleanchor": "x",
            **axis,
        },
        legend={"orientation": "h", "y": 1, "yanchor": "bottom", "x": 0.5, "xanchor": "center"},
        margin={"l": 55, "r": 10, "t": 30, "b": 45},
    )


def _field_figure(section: Section, raster: Raster, values: Floats | None, title: str, colours: list[Any]) -> go.Figure:
    size, centroid = UNITS[section.units].length.size, geometry_of(section).centroid
    return outline_figure(section, filled=False).add_heatmap(
        x=((raster.x + centroid[0]) / size).tolist(),
        y=((raster.y + centroid[1]) / size).tolist(),
        z=None if values is None else values.astype(np.float32),
        zmid=0,
        zsmooth="best",
        colorscale=colours,
        colorbar={"title": title, "thickness": 12, "outlinewidth": 0},
        hoverinfo="skip",
    )


def warping_figure(section: Section, raster: Raster) -> go.Figure:
    area = UNITS[section.units].area
    return _field_figure(section, raster, raster.omega / area.size, f"ω ({area.label})", DIVERGING)


def strain_figure(section: Section, raster: Raster, per_mille: Floats | None) -> go.Figure:
    return _field_figure(section, raster, per_mille, "strain (‰)", STRAINS)


def section_figure(section: Section, load: ArrayLike | None = None) -> go.Figure:
    """The section with its warping function; or, given one row of forces, its limit state in that direction."""
    raster, units = raster_of(section), UNITS[section.units]
    if load is None:
        return warping_figure(section, raster)
    limit = capacity(section, load)
    if len(limit.strains) != 1:
        raise InputError("give one row of forces.")
    e, warping = np.append(limit.strains[0], 0)[:4], limit.strains.shape[1] == 4 and geometry_of(section).warps
    strains = e[0] + e[1] * raster.x + e[2] * raster.y[:, None] + e[3] * raster.omega
    figure, solver = strain_figure(section, raster, 1e3 * strains), resistance_of(section, warping).solver
    reach = 1e3 * max(law.ultimate_strain for law in solver.laws.concretes)
    figure.data[-1].update(zmin=-reach, zmax=reach)  # or compression would fade beside the far greater tension
    stresses = steel_stresses(solver.laws, solver.steel, solver.basis @ e - solver.prestrain)
    texts = np.array(
        [f"{key}: {units.show(each, 'stress')}" for key, each in zip(steel_names(section), stresses, strict=True)]
    )
    for trace, which in zip(figure.data, (~solver.steel.is_tendon, solver.steel.is_tendon), strict=False):
        trace.text = texts[which].tolist()
    return figure.update_layout(title=f"Limit reached in: {failure_name(section, limit.failure[0])}", margin_t=80)
