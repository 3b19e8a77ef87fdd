"""What a table's header says of its section, so that an index can be made without reading any nodes."""

from typing import Any

import numpy as np

from surfaces.codes.analysis import axis_capacities
from surfaces.codes.lookup import resistance_of
from surfaces.limits.kernel.interpolate import SWAPPING_TWICE
from surfaces.section.geometry import geometry_of, properties
from surfaces.section.model import regions
from surfaces.section.shapes import Standard
from surfaces.section.standards import standard_girders
from surfaces.section.steel import steel_of
from surfaces.tables.axes import UPSIDE_DOWN
from surfaces.tables.pattern import effective_stress
from surfaces.tables.table import FIRST_METHOD, Table, content_hash, pattern_hash
from surfaces.torsion.mass import CONCRETE_DENSITY, STEEL_DENSITY, stirrup_length, stirrup_mass
from surfaces.units import NORMAL_FORCES, UNITS

BETWEEN_NODES = 0.05  # how far the surface may reach past its farthest node, as a share of its extent
FORCE_COLUMNS = {name: UNITS["SI"].of_force(name).label.replace("·", "").replace("²", "2") for name in NORMAL_FORCES}


def summary_of(table: Table) -> dict[str, Any]:
    """Each key names its unit, since one catalogue may mix systems."""
    section, geometry = table.section, geometry_of(table.section)
    gross, girder, shape = properties(section), regions(section)[0], section.shape
    steel = STEEL_DENSITY * steel_of(section).area.sum()
    steel += stirrup_mass(section.stirrups, stirrup_length(section))
    _, bottom, _, top = geometry.bounds
    summary: dict[str, Any] = {
        "name": section.name,
        "family": standard_girders()[shape.standard]["family"] if isinstance(shape, Standard) else shape.type,
        "code": section.code,
        "units": section.units,
        "fc_MPa": section.concrete.fc,
        "strands": sum(len(group.at) for group in section.tendons),
        "stress_MPa": effective_stress(section),
        "deck": section.deck is not None,
        "depth_mm": girder.bounds[3] - girder.bounds[1],
        "area_mm2": gross.area,
        "Ix_mm4": gross.Ix,
        "Iy_mm4": gross.Iy,
        "J_mm4": gross.J,
        "Iw_mm6": gross.Iw,
        "steel_kg_m": 1e3 * float(steel),
        "mass_kg_m": 1e3 * float(steel + CONCRETE_DENSITY * girder.area),
        "top_mm": top,
        "bottom_mm": bottom,
        "method": table._method,
        "plane_only": table.plane_only,
        "definition_hash": content_hash(section, FIRST_METHOD),  # so it equals the key of the oldest tables
        "pattern_hash": pattern_hash(section),
        "body_hash": content_hash(section.model_copy(update={"name": "", "stirrups": None})),
        "stirrups": section.stirrups and section.stirrups.model_dump_json(exclude_none=True),
    }
    capacities = np.zeros((2, 4))
    if geometry.warps:
        capacities[:] = axis_capacities(resistance_of(section, True).utilisation, 4)
    capacities[:, :3] = axis_capacities(resistance_of(section, False).utilisation, 3)
    nodes = np.vstack([np.pad(each.forces, ((0, 0), (0, 4 - each.surface.width))) for each in table._sweeps.values()])
    if any(each.surface.mirror == SWAPPING_TWICE for each in table._sweeps.values()):
        nodes = np.vstack([nodes, nodes * UPSIDE_DOWN])  # the bounds on bending depend on the sign of Mx
    for name, alone, values in zip(NORMAL_FORCES, capacities.T, nodes.T, strict=True):
        size, unit = UNITS["SI"].of_force(name).size, FORCE_COLUMNS[name]
        summary |= {f"{name}_pos_{unit}": alone[0] / size, f"{name}_neg_{unit}": alone[1] / size}
        summary[f"{name}_bound_{unit}"] = (1 + BETWEEN_NODES) * np.abs(values).max() / size
    # The moment about the compressed face is the steel's alone, so it bounds bending far better than Mx does.
    for name, about_face in (
        ("sagging", nodes[:, 2] - top * nodes[:, 0]),
        ("hogging", bottom * nodes[:, 0] - nodes[:, 2]),
    ):
        summary[f"{name}_bound_kNm"] = (about_face.max() * (1 + BETWEEN_NODES) + 0.002 * np.ptp(about_face)) / 1e6
    errors = table.accuracy.values()
    return summary | {
        f"error_{key}": max(getattr(each, key) for each in errors)
        for key in ("median", "percentile_99", "worst_unsafe")
    }
