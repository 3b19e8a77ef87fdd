"""The wall model as a figure: the walls, stirrups and tubes that shear and torsion were checked on."""

from collections.abc import Iterable

import numpy as np
import plotly.graph_objects as go
import shapely

from surfaces.arrays import Floats
from surfaces.checks.calculation_steps import wall_terms
from surfaces.checks.loads import Loads
from surfaces.checks.truss import Truss
from surfaces.codes.lookup import beam_for, code_of
from surfaces.section.geometry import geometry_of
from surfaces.section.model import Section
from surfaces.torsion.cage import cage_of
from surfaces.units import UNITS
from surfaces.views.drawing import INK, outline_figure

STIRRUP, TUBE, WALL = "#c0392b", "#2166ac", "#007a5e"
MOST_LISTED = 10  # walls with different values


def walls_figure(section: Section, load: Loads | None = None) -> go.Figure:
    """Under the first of `load`; by default, under sagging with shear and torque."""
    area = geometry_of(section).area
    load = load or Loads(Mx=10 * area**1.5, Vy=area, T=area**1.5)
    truss = code_of(section).truss(beam_for(section, load), load)
    figure = outline_figure(section)
    figure.data = figure.data[:2]  # the steel, without the centres
    if cage := cage_of(section):
        _add_lines(figure, section, (bar.points for bar in cage), name="stirrups", line={"color": STIRRUP, "width": 2})
    _add_tubes(figure, truss)
    _add_walls(figure, truss)
    _add_depths(figure, truss)
    return figure.update_layout(
        xaxis_automargin=True,
        legend={"orientation": "h", "yref": "container", "y": 0, "yanchor": "bottom", "x": 0.5, "xanchor": "center"},
    )


def _add_lines(figure: go.Figure, section: Section, lines: Iterable[Floats], **style: object) -> None:
    """As one trace. `lines` are in the section's own axes, in mm."""
    x, y = np.vstack([[*line, (np.nan, np.nan)] for line in lines]).T / UNITS[section.units].length.size
    figure.add_scatter(x=x.tolist(), y=y.tolist(), mode="lines", hoverinfo="name", **style)


def _add_tubes(figure: go.Figure, truss: Truss) -> None:
    tubes, beam = truss.tubes, truss.beam
    on_midline = np.allclose(truss.flow_area, tubes.enclosed_area)
    twisted = np.array(tubes.midlines if on_midline else tubes.hoops)[truss.tube_torque[0] > 0]
    if len(twisted):
        rings = (shapely.get_coordinates(each) + beam.geometry.centroid for each in twisted)
        name = "Ak, inside the shear flow" if on_midline else "Aoh, with Ak = 0.85 Aoh"
        line = {"color": TUBE, "width": 1, "dash": "dash"}
        _add_lines(figure, beam.section, rings, name=name, line=line, fill="toself", fillcolor="rgba(33,102,172,0.12)")


def _add_walls(figure: go.Figure, truss: Truss) -> None:
    """Walls with the same values share a line of the legend."""
    section, layout = truss.beam.section, truss.layout
    units, geometry = UNITS[section.units], truss.beam.geometry
    inside = shapely.intersection(shapely.linestrings(layout.lines), geometry.whole.convex_hull)
    lines = np.array([shapely.get_coordinates(each)[[0, -1]] for each in inside]) + geometry.centroid
    alike: dict[str, list[int]] = {}
    for title, terms in wall_terms(truss, np.ones((1, 1))).items():
        wall = layout.names.index(title.removeprefix("wall "))
        sheared = truss.walls.webs[wall] or truss.shear[0, wall] > 0.05 * truss.shear.max()
        listed = ("bw", "d", "z", "n") * bool(sheared) + ("Ak",) * bool(truss.torque[0, wall])
        text = ", ".join(
            f"{symbol} = {units.rounded(value, kind)}" for symbol, value, kind in terms if symbol in listed
        )
        if not text:
            continue
        alike.setdefault(text, []).append(wall)
        x, y = (lines[wall].T @ (0.35, 0.65) / units.length.size).tolist()
        figure.add_annotation(x=x, y=y, text=layout.names[wall], showarrow=False, bgcolor="white", font_color=WALL)
    for place, (text, walls) in enumerate(alike.items()):
        names = [layout.names[wall] for wall in walls]
        name = f"{', '.join(names if len(names) < 4 else [names[0], '…', names[-1]])}: {text}"
        line = {"color": WALL, "dash": "dashdot"}
        _add_lines(figure, section, lines[walls], name=name, line=line, showlegend=place < MOST_LISTED)


def _add_depths(figure: go.Figure, truss: Truss) -> None:
    """d from the compressed face and z from the tension chord, of the deepest web, beside the outline."""
    section, geometry = truss.beam.section, truss.beam.geometry
    units, (left, low, right, high) = UNITS[section.units], geometry.bounds
    web = np.where(truss.walls.webs, truss.lever[0], 0).argmax()
    depth, lever = truss.depth[0, web], truss.lever[0, web]
    face, inward = (low, 1) if truss.actions.negative[0, 1] > 0.5 else (high, -1)
    chord, gap = face + inward * truss.actions.depth[0, 1], 0.07 * max(right - left, high - low)
    for place, (symbol, size) in enumerate((("z", lever), ("d", depth)), 1):
        ends = np.array([(right + place * gap, y) for y in (chord, chord - inward * size)]) + geometry.centroid
        x, y = (ends / units.length.size).T.tolist()
        marker = {"symbol": "line-ew-open", "size": 10, "color": INK}
        figure.add_scatter(x=x, y=y, line={"color": INK, "width": 1}, marker=marker, showlegend=False, hoverinfo="skip")
        text = f"{symbol} = {units.rounded(size, 'length')}"
        figure.add_annotation(x=x[0], y=sum(y) / 2, text=text, textangle=-90, showarrow=False, xanchor="right")
    figure.layout.xaxis.range = (figure.layout.xaxis.range[0], x[0] + gap / units.length.size)
