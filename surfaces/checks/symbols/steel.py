"""The symbols of the rules on least and most longitudinal steel that all codes share."""

from collections.abc import Sequence

import numpy as np

from surfaces.checks.bending import BendingRows
from surfaces.checks.substitution import Symbol


def steel_symbols(rows: BendingRows) -> dict[str, Symbol]:
    beam, tendons = rows.beam, rows.beam.steel.is_tendon
    return {
        "fc": Symbol(beam.fc, "stress", "strength of the concrete"),
        "fy": Symbol(beam.bar_fy, "stress", "yield strength of the bars"),
        "Ag": Symbol(beam.geometry.area, "area", "area of the concrete"),
        "h": Symbol(rows.height, "length", "overall depth"),
        "d": Symbol(rows.depth, "length", "effective depth"),
        "bw": Symbol(rows.pick(beam.walls.web_width), "length", "width of the webs"),
        "As": Symbol(rows.chord(beam.steel.area), "area", "bars and tendons in the tension chord"),
        "Ab": Symbol(rows.bar_areas.sum(), "area", "all the bars"),
        "Ap": Symbol(beam.steel.area @ tendons, "area", "all the tendons"),
        "Atot": Symbol(beam.steel.area.sum(), "area", "all the bars and tendons"),
        "P": Symbol(beam.tendon_force.sum(), "force", "effective prestress"),
        "M": Symbol(rows.moment, "moment", "the load's moment"),
        "MR": Symbol(rows.strength, "moment", "design resistance in pure bending"),
    }


def cracking_symbols(
    rows: BendingRows, strengths: Sequence[float], dead_factor: float, strength: str, prestress_factor: float = 1.0
) -> dict[str, Symbol]:
    """The cracking moment, in its three parts. `strength` is the formula of the girder's `strengths[0]`."""
    nothing, more = np.zeros(len(strengths)), 1e3
    # It is linear in the strength, but is cut off at zero.
    high, higher = (rows.cracking_moment((nothing + each).tolist(), dead_factor, 0.0)[0] for each in (more, 2 * more))
    modulus, of_dead_load = (higher - high) / more, 2 * high - higher
    with_prestress = rows.cracking_moment((nothing + more).tolist(), dead_factor, prestress_factor)[0]
    in_deck = int(len(strengths) > 1 and rows.axis[0] == rows.sense[0] == 1)
    of_prestress = "fcpe" if prestress_factor == 1 else f"{prestress_factor:g}·fcpe"
    formulas = f"fr·I/y or (fr + {of_prestress})·I/y or (fr + {of_prestress})·I/y − ΔM or …"
    level = rows.pick(np.abs(np.reshape(rows.beam.geometry.bounds, (2, 2))))[0]
    moments = np.linalg.inv(rows.beam.elastic.whole_flexibility[:3, :3])
    axis, face = 1 + rows.axis[0], 2 * rows.sense[0] - 1
    level = abs(face * level - moments[0, axis] / moments[0, 0])
    return {
        "fr": Symbol(strengths[in_deck], "stress", "tensile strength of the face that cracks", f"{strength} or …"),
        "fcpe": Symbol((with_prestress - high) / modulus / prestress_factor, "stress", "prestress at that face"),
        "y": Symbol(level, "length", "from the centroid to that face"),
        "I": Symbol(modulus * level, "inertia", "second moment, with any deck transformed"),
        "ΔM": Symbol(-of_dead_load, "moment", "Mdnc·(Sc/Snc − 1), for the dead load on the bare girder"),
        "Mcr": Symbol(
            rows.cracking_moment(strengths, dead_factor, prestress_factor), "moment", "cracking moment", formulas
        ),
    }
