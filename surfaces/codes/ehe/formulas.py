"""The formulas of this code's checks, as a calculation writes them."""

import numpy as np

from surfaces.arrays import Floats
from surfaces.checks.bending import BendingRows
from surfaces.checks.formulas import CONCRETE_SHEAR_AND_TORSION, STIRRUPS, Formulas
from surfaces.checks.record import ratio
from surfaces.checks.substitution import Symbol
from surfaces.checks.symbols.steel import cracking_symbols
from surfaces.checks.symbols.walls import plastic_symbols, ratio_across, under_torque, wall_symbols, with_formulas
from surfaces.codes.ehe import shear_clauses as clauses
from surfaces.codes.ehe.bending import DEAD_FACTOR, MIDDLE, flexural_strength, geometric_ratio, tendon_depth
from surfaces.codes.ehe.book import EheFactors, mean_tensile_strength
from surfaces.codes.ehe.shear import EheTruss
from surfaces.codes.eurocode.bending import bar_grade
from surfaces.section.model import concretes

_TENSILE = ("0.3·{0}^(2/3)", "0.58·√{0}")
_MEAN_TENSILE = " or ".join(f"{each.format('fc')} [MPa]" for each in _TENSILE)
_YOUNG_TENSILE = " or ".join(
    f"{text} [MPa]" for each in _TENSILE for text in (f"{each.format('fc')}·(fci + 8)/(fc + 8)", each.format("fci"))
)


def _cracked_shear(recent: bool, coefficient: float, fcv: str) -> str:
    own = f"{coefficient}·ξ·∛(100·ρ·{fcv})"
    own = f"max({own}, 0.075·ξ^1.5·√({fcv}))/γc" if recent else f"{own}/max(γc, 1.5)"
    return f"max({own} + 0.15·σcd, 0)·bw·d [MPa]"


def _concrete_symbols(truss: EheTruss, cot: Floats) -> dict[str, Symbol]:
    size = "min(1 + √(200 mm/d), 2)" if truss.recent else "1 + √(200 mm/d)"
    share = "1 or (2·cot θ − 1)/(2·cot θe − 1) or (2 − cot θ)/(2 − cot θe) or 0"
    beside, kept = truss.shear_beside_stirrups, clauses.concrete_share(cot, truss.crack_angle)
    return {
        **plastic_symbols(truss, truss.bare_shear, f"{_cracked_shear(truss.recent, 0.18, 'min(fc, 60)')} or Vcr"),
        "γc": Symbol(truss.code.gamma_c, "", "partial factor of the concrete"),
        "γs": Symbol(truss.code.gamma_s, "", "partial factor of the steel"),
        "fcd": Symbol(truss.fcd, "stress", "design strength of the concrete", "fc/γc or …"),
        "fctm": Symbol(truss.fctm, "stress", "mean tensile strength", _MEAN_TENSILE),
        "fctd": Symbol(truss.fctd, "stress", "design tensile strength", "0.7·fctm/γc"),
        "ξ": Symbol(None, "", "size effect", size),
        "σcp": Symbol(truss.wall_stress, "stress", "mean compression, from prestress and N"),
        "σcd": Symbol(None, "stress", "as far as it counts", "min(σcp, 0.3·fcd, 12 MPa)"),
        "cot θe": Symbol(truss.crack_angle, "", "of the cracks, from 0.5 to 2", "√(1 + σcp/fctm) or 2 or 0.5"),
        "βc": Symbol(kept, "", "what the struts' angle leaves of the concrete's shear", share),
        "Vcu": Symbol(beside, "force", "the concrete's shear", _cracked_shear(truss.recent, 0.15, "fc")),
        "kc": Symbol(ratio(truss.concrete_shear(cot), kept * beside), "", "its component along the wall"),
    }


def _strut_symbols(truss: EheTruss, cot: Floats) -> dict[str, Symbol]:
    tubes, part = truss.tubes, truss.part
    crushing = truss.strut_factor * truss.f1cd * truss.width * truss.depth / (cot + 1 / cot)
    faces = (each.max() for each in (truss.staged.deck_stress, truss.staged.girder_stress))
    normal = np.clip(np.where(truss.walls.in_deck, *faces), 0, truss.code.alpha_cc * truss.fc / truss.code.gamma_c)
    breadth = np.minimum(2 * tubes.real_wall[part, truss.layout.axis], tubes.thickness[part])
    return {
        "f1cd": Symbol(truss.f1cd, "stress", "strength of the struts", "0.6·fcd or max(0.9 − fc/200 MPa, 0.5)·fcd"),
        "K": Symbol(truss.strut_factor, "", "factor for σcp", "1 or 1 + σcp/fcd or 1.25 or 2.5·(1 − σcp/fcd) or …"),
        "Vu1": Symbol(crushing, "force", "shear that crushes the struts", "K·f1cd·bw·d/(cot θ + 1/cot θ)"),
        "Tu1": Symbol(None, "moment", "torque that does", f"1.2·{'K·' * truss.recent}f1cd·Ak·t/(cot θ + 1/cot θ)"),
        "u1": ratio_across(truss, crushing),
        "b": Symbol(breadth, "length", "breadth of the part, or of a box's webs together"),
        "β": Symbol(None, "", "power of the interaction", "max(2·(1 − t/b), 1)"),
        "σmd": Symbol(normal, "stress", "greatest elastic compression, at most fcd"),
        "a": Symbol(
            under_torque(truss, (tubes.thickness - tubes.wall.min(axis=1))[part]), "length", "least side of the tube"
        ),
    }


def _wall_symbols(truss: EheTruss, cot: Floats) -> dict[str, Symbol]:
    own = {"fw": "min(fy/γs, 400 MPa)", "Vc": "βc·Vcu or kc·βc·Vcu"}
    return {
        **with_formulas(wall_symbols(truss, cot), own),
        **_concrete_symbols(truss, cot),
        **_strut_symbols(truss, cot),
        "Vs": Symbol(truss.stirrup_shear_share(cot) * truss.shear, "force", "shear that the stirrups carry, at most V"),
        "b0": Symbol(truss.whole_width, "length", "whole width of the wall"),
        "ko": Symbol(truss.overstrength, "", "the steel's strength on the surface, over what torsion may count on"),
    }


def _steel_symbols(code: EheFactors, rows: BendingRows) -> dict[str, Symbol]:
    beam, height = rows.beam, rows.beam.walls.chords.height
    depth = height[1] if rows.axis[0] else height.min()
    strengths = [flexural_strength(each.fc, depth) for each in concretes(beam.section)]
    forces, tendons = beam.resistance.yield_forces / code.gamma_s, beam.steel.is_tendon
    bars, inertia = rows.chord(forces * ~tendons), np.diag(beam.geometry.inertia)
    upper = np.clip(0.5 + beam.steel.position / (MIDDLE * height), 0, 1).T[rows.axis[0]]
    faces = np.array([upper, 1 - upper])
    return cracking_symbols(rows, strengths, DEAD_FACTOR, "max(1.6 − h/1000 mm, 1)·fctm") | {
        "γc": Symbol(code.gamma_c, "", "partial factor of the concrete"),
        "fcd": Symbol(None, "stress", "design strength of the concrete", "fc/γc"),
        "fctm": Symbol(mean_tensile_strength(beam.fc), "stress", "mean tensile strength", _MEAN_TENSILE),
        "fycd": Symbol(min(bar_grade(beam) / code.gamma_s, 400), "stress", "fyd in compression, at most 400 MPa"),
        "Ix": Symbol(inertia[rows.axis], "inertia", "second moment of the gross section"),
        "y1": Symbol(rows.pick(np.abs(np.reshape(beam.geometry.bounds, (2, 2)))), "length", "to the face in tension"),
        "Asb": Symbol(rows.chord(rows.bar_areas), "area", "bars in the tension chord"),
        "Fs": Symbol(bars, "force", "As·fyd of the tension chord"),
        "Fp": Symbol(rows.chord(forces * tendons), "force", "Ap·fpd of the tension chord"),
        "Fpt": Symbol(forces @ tendons, "force", "Ap·fpd of all the tendons"),
        "Ftot": Symbol(forces.sum(), "force", "As·fyd + Ap·fpd of all the steel"),
        "dp": Symbol(tendon_depth(rows, forces), "length", "depth of the centroid of all the tendons"),
        "ds": Symbol(
            np.where(bars > 0, rows.pick(beam.chord_depth(forces * ~tendons)), 0.9 * rows.height),
            "length",
            "depth of the bars, or 0.9·h",
        ),
        "Ac": Symbol(beam.geometry.regions[0].area, "area", "area of the concrete, without a deck"),
        "ρb": Symbol(geometric_ratio(bar_grade(beam), False), "", "least ratio of a beam"),
        "ρs": Symbol(geometric_ratio(bar_grade(beam), True), "", "least ratio of a slab"),
        "Amin": Symbol((faces @ beam.steel.area).min(), "area", "steel of the lighter face"),
        "Amax": Symbol((faces @ rows.bar_areas).max(), "area", "bars of the heavier face"),
    }


_STEPS = ((0.75, 600), (0.6, 450), (0.3, 300), (0.8, 300), (0.6, 300), (0.3, 200))  # of 2008, then of 1998
_SPACINGS = " or ".join(
    form.format(*step) for form in ("min({}·a, {} mm, uk/8)", "min({}·d, {} mm)") for step in _STEPS
)
_SHEAR = ("V/Vu1", "√((V/Vu1)² + u1²)")
FORMULAS = Formulas(
    of_walls={
        "stirrups": STIRRUPS,
        "struts": " or ".join([*_SHEAR, "T/Tu1", *(f"(({each})^β + (T/Tu1)^β)^(1/β)" for each in _SHEAR)]) + " ≤ 1",
        "compression chord": "σmd/2 + √((σmd/2)² + (T/(2·Ak·t))²) ≤ 1.2·f1cd",
        "concrete shear and torsion": CONCRETE_SHEAR_AND_TORSION,
        "least stirrups": "fctm·b0/(7.5·n·fw) or 0.02·fcd·b0/(n·fw) ≤ Aw/s or 0",
        "stirrup spacing": f"s ≤ {_SPACINGS}; the limit falls in steps as V/Vu1 or T/Tu1 passes 1/5 and 2/3",
        "leg spacing": "st ≤ min(d, 500 mm)",
        "closed hoop": "1 ≤ 0; an equilibrium torque needs a closed hoop, and the section has none",
    },
    wall_symbols=_wall_symbols,
    pulls={"Fv": "(V − Vs/2)·cot θ or V·d/z", "Fl": "T·uk·cot θ/(2·Ak) or ko·T·uk·cot θ/(2·Ak)"},
    of_steel={
        "least tension steel": "Mcr/(0.8·h) or 0.25·Ix·fcd/(y1·h) ≤ Fs or Fs + Fp or Fs + Fpt·min(dp/ds, 1)",
        "geometric steel ratio": "ρb·Ac or ρs·Ac ≤ As or Atot or Asb or Ab",
        "least column steel": "0.1·N/fycd or 0.004·Ag ≤ Atot or 2·Amin",
        "most steel": "2·Amax ≤ fcd·Ag/fycd",
        "least tie steel": "P + Ag·fctm or 0.2·Ag·fcd ≤ Ftot",
    },
    steel_symbols=_steel_symbols,
    compression_limit="0.6·fci or 0.6·fc",
    tension_limit=f"{_YOUNG_TENSILE} or {_MEAN_TENSILE}",
    steel_limit="fy or min(0.85·fpy, 0.7·fpu) or min(0.9·fpy, 0.75·fpu) or fpy",
)
