"""A load's forces, and the section's limit state in their direction."""

import numpy as np

from surfaces.arrays import Floats
from surfaces.checks.assess import LEAST_ECCENTRICITY
from surfaces.checks.beam import Beam
from surfaces.checks.loads import Loads, normal_forces
from surfaces.checks.substitution import Symbol, agrees
from surfaces.checks.truss import Truss
from surfaces.section.steel import steel_stresses
from surfaces.units import FORCE_KINDS, NORMAL_FORCES

FORCE_WORDS = {
    "N": "axial force, compression positive",
    "My": "moment about y",
    "Mx": "moment about x",
    "Mw": "bimoment",
    "Vx": "shear along x",
    "Vy": "shear along y",
    "T": "torque",
    "Tw": "warping torque",
}
LIMIT_STATE = ("N", "My", "Mx", "Mw", "N*", "My*", "Mx*", "Mw*", "εc", "εt", "c")


def force_symbols(load: Loads) -> dict[str, Symbol]:
    return {name: Symbol(load[name][0], FORCE_KINDS[name], words) for name, words in FORCE_WORDS.items()}


def _couple(beam: Beam, strains: Floats, nominal: Floats) -> dict[str, Symbol]:
    """The stresses at the limit as two resultants: of the stretched steel, and of all that is compressed."""
    solver = beam.resistance.solver
    at_steel = beam.resistance.steel_strains(strains[None])[0]
    stress = steel_stresses(solver.laws, solver.steel, at_steel - solver.prestrain)
    pull = np.maximum(-stress, 0) * solver.steel.area
    tension, compression = pull.sum(), nominal[0] + pull.sum()
    at_faces = np.concatenate([points[:, : len(strains)] @ strains for points in beam.elastic.extremes])
    slope = np.hypot(*strains[1:3])
    symbols = {
        "εc": Symbol(at_faces.max(), "", "greatest shortening of the concrete at the limit"),
        "εt": Symbol(-at_steel.min(), "", "greatest stretch at the steel, beyond its prestrain"),
    }
    if at_faces.min() < 0 < at_faces.max() and not strains[3:].any():
        symbols["c"] = Symbol(at_faces.max() / slope, "length", "depth of the neutral axis")
    if min(tension, compression) < 1e-3 * max(tension, compression):
        return symbols
    area = solver.steel.area[pull > 0].sum()
    symbols |= {
        "Ast": Symbol(area, "area", "bars and tendons in tension at the limit"),
        "σs": Symbol(tension / area, "stress", "their mean stress, by strain compatibility"),
        "Ft": Symbol(tension, "force", "resultant of the tension", "Ast·σs"),
        "Nn": Symbol(nominal[0], "force", "axial force at the limit"),
    }
    for index, axis in enumerate("xy"):
        level = pull @ solver.steel.position[:, index] / tension
        pressed = (nominal[1 + index] + tension * level) / compression
        symbols[f"{axis}c"] = Symbol(pressed, "length", "from the centroid to the compression's resultant")
        symbols[f"z{axis}"] = Symbol(pressed - level, "length", "lever arm, from Ft to the compression's resultant")
    return symbols


def limit_symbols(beam: Beam, forces: Floats) -> dict[str, Symbol]:
    """`forces` is one row. Its resistance is the point of the surface on the same ray."""
    resistance, solver = beam.resistance, beam.resistance.solver
    (used,), strains = solver.limit_states(forces[None, : solver.width])
    if not used:
        return {}
    phi, symbols = resistance.phi(strains)[0], _couple(beam, strains[0], forces / used)
    symbols["φn"] = Symbol(phi, "", "strength factor, by the stretch εt")
    couples = {"Mx": ("Ft·zy", "(Ft·zy + Nn·yc)"), "My": ("Ft·zx", "(Ft·zx + Nn·xc)")} if "Ft" in symbols else {}
    for name, value in zip(NORMAL_FORCES, forces, strict=True):
        branches = " or ".join("φn·" * bool(resistance.reduction) + each for each in couples.get(name, ()))
        words = "design resistance, in the load's direction"
        symbols[f"{name}R"] = Symbol(phi * value / used or np.nan, FORCE_KINDS[name], words, branches)
    if resistance.reduction:
        cap = resistance.reduction.axial_cap if forces[0] > 0 else resistance.reduction.tie_cap
        symbols["Nmax"] = Symbol(cap, "force", "the code's cap on the axial force")
    return symbols


def _giving(beam: Beam, candidates: Floats, utilisation: float) -> int:
    """Which row of forces the check kept."""
    used = beam.resistance.utilisation(np.ascontiguousarray(candidates[:, : beam.resistance.solver.width]))
    return int(np.abs(used - utilisation).argmin())


def off_centre_symbols(beam: Beam, load: Loads, share: float, utilisation: float) -> dict[str, Symbol]:
    """With N moved out to the least eccentricity, along the axis and in the sense that is worst."""
    forces, extents = normal_forces(load)[0], np.diff(np.reshape(beam.geometry.bounds, (2, 2)), axis=0)[0]
    least = np.maximum(share * extents, LEAST_ECCENTRICITY)
    candidates = np.tile(forces * (1, 0, 0, 1) if beam.walls.parts.is_round else forces, (4, 1))
    candidates[:2, 1], candidates[2:, 2] = np.outer(forces[0] * least, (1, -1))
    axis, moved = (row := _giving(beam, candidates, utilisation)) // 2, candidates[row]
    return limit_symbols(beam, moved) | {
        "h": Symbol(extents[axis], "length", "depth of the section that way"),
        "e0": Symbol(least[axis], "length", "least eccentricity", "max(h/30, 20 mm) or max(h/20, 20 mm)"),
        ("My*", "Mx*")[axis]: Symbol(moved[1 + axis], "moment", "moment with N moved out", "N·e0 or −N·e0"),
    }


def pulled_symbols(truss: Truss, cot: Floats | None, utilisation: float) -> dict[str, Symbol]:
    """The load with the truss's longitudinal pull added. A code's symbols give `Fv` and `Fl` their formulas."""
    beam, given = truss.beam, normal_forces(truss.loads)[0]
    candidates = np.vstack([truss.pulled_forces(cot), truss.pulled_forces(None)])
    row = _giving(beam, candidates, utilisation)
    pulled, factor = candidates[row], float(np.ravel(truss.pull_factor)[0])
    pull = given[0] - pulled[0]
    of_torsion = 0.0 if row or cot is None else float(truss.torsion_pull(cot).sum())
    of_shear = 0.0 if agrees(pull / factor, of_torsion) else pull / factor - of_torsion
    sums = "0 or Fv or Fl or Fv + Fl or φf·Fv or φf·Fl or φf·(Fv + Fl)"
    symbols = {
        "Fv": Symbol(of_shear, "force", "pull of the shear, at the tension chord"),
        "Fl": Symbol(of_torsion, "force", "pull of the torque, at the centre of each tube"),
        "φf": Symbol(factor, "", "φ of the surface, since these pulls are nominal"),
        "F": Symbol(pull, "force", "longitudinal pull of the truss", sums),
        "N*": Symbol(pulled[0], "force", "axial force with the pull", "−F or N − F"),
    }
    for index, name, arm, kind in ((1, "My", "xF", "length"), (2, "Mx", "yF", "length"), (3, "Mw", "ωF", "area")):
        place = round((given[index] - pulled[index]) / pull, 6) + 0.0 if pull else 0.0
        pulled[index] = given[index] - pull * place
        symbols[arm] = Symbol(place, kind, "place of F, from the centroid" if index < 3 else "ω where F acts")
        formulas = f"{name} or {name} − F·{arm}"
        symbols[f"{name}*"] = Symbol(pulled[index], FORCE_KINDS[name], f"{FORCE_WORDS[name]} with the pull", formulas)
    return limit_symbols(beam, pulled) | symbols
