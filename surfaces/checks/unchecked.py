"""The rules that apply to an input and that a section's checks leave out.

A code names its clause for each topic that it has. Each entry starts with its topic, so that a girder can
drop those that it does check.
"""

from collections.abc import Iterable, Mapping

import numpy as np

from surfaces.checks.beam import Beam
from surfaces.checks.bending import COLUMN_LOAD
from surfaces.checks.loads import Loads, in_state
from surfaces.torsion.layout import layout_of
from surfaces.torsion.parts import parts_of

BOND = "Anchorage, laps and bond"
COVER = "Cover, and the spacing of bars and tendons"
SERVICE = "Stresses in service, since no load is in that state"
TRANSFER = "Stresses at transfer, since no load is in that state"
STRENGTH = "Strength, since no load is ultimate"
CRACK_WIDTH = "Crack control"
DEFLECTION = "Deflection"
FATIGUE = "Fatigue"
END_ZONES = "Splitting and confinement where the prestress enters"
DISTURBED = "Regions near supports and point loads"
OTHER_CHORD = "Shear's pull on the other chord, where the moment is too small to cancel it, as near contraflexure"
FLANGE_PULL = "The pull of Vx on each flange's own bars: it is put at the centroid of that side's steel"
INTERFACE = "Shear between deck and girder"
FLANGE_SHEAR = "Shear between web and flanges, and hanger steel for loads on a ledge"
DECK_CELL = "The deck's transverse bars and its joint, which are taken to close the cell as a stirrup leg would"
TORSION_BARS = "The size and spacing of the longitudinal torsion bars, and one in each corner"
SKIN = "Skin steel in a deep web"
SLENDERNESS = "Slenderness and second-order moments"
TIES = "Ties round bars in compression"
STABILITY = "Lateral stability"
NO_STIRRUPS = "Least stirrups: there are none, which only slabs and minor members may do without"
THIN_WALLS = "Buckling of slender walls in a hollow section"
LEAST_MOMENT = "Least steel about the axis with the lesser moment"
PRESTRESS_SCATTER = "The upper and lower values of the prestress in stress checks, which take it as given"
FLANGE_WIDTH = "The effective width of flanges and deck, which are taken to act whole"
FLANGE_STRAIN = "The lower limit on the mean strain of a flange that is wholly in compression"
JACKING = "The tendons' stress at the jack, and just before transfer"
WEB_TENSION = "Principal tension in the webs in service, if post-tensioned or stronger than 10 ksi"
LIGHT_COLUMN = "The steel of a column, if this is one: compression under 0.1·fc·Ag is taken to act on a beam"

DEEP_WEB = 900.0  # mm
SLENDER_WALL = 15


def unchecked_rules(clauses: Mapping[str, str], beam: Beam, loads: Loads) -> tuple[str, ...]:
    if not clauses:
        return ()
    section, ultimate = beam.section, in_state(loads, "ultimate")
    transfer = in_state(loads, "transfer")

    def acts(*forces: str) -> bool:
        return any(((loads[force] != 0) & ultimate).any() for force in forces)

    def outweighs(shear: str, moment: str, depth: float) -> bool:
        return bool(((np.abs(loads[moment]) < np.abs(loads[shear]) * depth) & ultimate).any())

    width, height = np.ptp(np.reshape(beam.geometry.bounds, (2, 2)), axis=0)
    bends, twists = loads["Mx"].any() or loads["My"].any(), acts("T", "Tw")
    shears, axial = acts("Vx", "Vy"), loads["N"][ultimate].max(initial=0)
    parts = parts_of(section)
    layout = layout_of(parts)  # not from the walls, which rows in service never need
    flanged = section.deck or layout.runs_on.any() or len(parts.polygons) > 1
    bar_levels = beam.steel.position[~beam.steel.is_tendon, 1]
    pressed = any(((sign * loads["Mx"] > 0) & ultimate).any() and (sign * bar_levels > 0).any() for sign in (1, -1))
    applies = {
        STRENGTH: not ultimate.any(),
        SERVICE: (ultimate | transfer).all(),
        TRANSFER: beam.prestressed and not transfer.any(),
        NO_STIRRUPS: not section.stirrups and (shears or twists),
        DECK_CELL: parts.closed_by_deck and (twists or acts("Vx")),
        INTERFACE: section.deck and (shears or twists),
        FLANGE_SHEAR: shears and flanged,
        FLANGE_WIDTH: bends and flanged,
        FLANGE_STRAIN: acts("Mx", "My") and flanged,
        PRESTRESS_SCATTER: beam.prestressed and not ultimate.all(),
        TORSION_BARS: twists,
        DISTURBED: shears or twists,
        OTHER_CHORD: outweighs("Vy", "Mx", height) or outweighs("Vx", "My", width),
        FLANGE_PULL: acts("Vx") and (flanged or parts.hollow.any()) and not parts.is_round,
        SLENDERNESS: axial > 0,
        TIES: pressed or axial >= COLUMN_LOAD * beam.fc * beam.geometry.area,
        THIN_WALLS: layout.beside_void.any() and _has_slender_wall(beam),
        LEAST_MOMENT: acts("Mx") and acts("My") and not parts.is_round,
        LIGHT_COLUMN: 0 < axial < COLUMN_LOAD * beam.fc * beam.geometry.area,
        JACKING: beam.prestressed,
        WEB_TENSION: beam.prestressed,
        END_ZONES: beam.prestressed,
        SKIN: bends and np.ptp(beam.geometry.regions[0].bounds[1::2]) > DEEP_WEB,
        STABILITY: bends and not parts.hollow.any() and not parts.is_round,
        CRACK_WIDTH: bends or (loads["N"] < 0).any() or twists,
        DEFLECTION: bends,
        FATIGUE: True,
        BOND: True,
        COVER: True,
    }
    return tuple(f"{topic} ({clauses[topic]})" for topic, holds in applies.items() if holds and topic in clauses)


def _has_slender_wall(beam: Beam) -> bool:
    layout = beam.walls.layout
    return bool((layout.beside_void & (layout.extent > SLENDER_WALL * beam.walls.width.min(axis=0))).any())


def without_topics(entries: Iterable[str], topics: Iterable[str]) -> list[str]:
    checked = tuple(f"{topic} (" for topic in topics)
    return [entry for entry in entries if not entry.startswith(checked)]
