"""Conditions on the truss that Eurocode 2 and the EHE read alike."""

from collections.abc import Callable

import numpy as np

from surfaces.arrays import Floats, Mask
from surfaces.checks.beam import Beam
from surfaces.checks.plastic_truss import PlasticTruss
from surfaces.checks.record import Check, rule
from surfaces.checks.truss import Truss
from surfaces.section.model import Section
from surfaces.section.steel import steel_stresses
from surfaces.torsion.layout import layout_of
from surfaces.torsion.legs import legs_of
from surfaces.torsion.parts import parts_of
from surfaces.torsion.tubes import Tubes, tubes_of

MINOR_PART = 0.1  # of the torque


def closed_hoop_rules(truss: Truss, clause: str) -> list[Check]:
    """Equilibrium torque needs a closed hoop, even where it is too small to crack the concrete."""
    if truss.hooped.any() or truss.compatibility:
        return []
    return [rule("closed hoop", clause, "", 1.0, 0.0, truss.loads["T"] != 0)]


def needs_close_hoops(truss: PlasticTruss) -> Mask:
    """Where the spacing rules of torsion apply: not in a wing or nib that its small share leaves uncracked."""
    idle = (truss.tube_share < MINOR_PART) & (truss.torque <= truss.tube_modulus * truss.fctd)
    return truss.twisted & truss.hooped & ~idle


def widest_in_major_tubes(section: Section, widest: Callable[[Tubes], Floats]) -> float:
    """The least of a limit on each tube's hoops, among those that `needs_close_hoops` finds under any torque."""
    tubes, layout = tubes_of(section, around_bars=True), layout_of(parts_of(section))
    hooped = legs_of(layout, section.stirrups, section.units).has_hoop & (tubes.share >= MINOR_PART)
    parts = layout.part[layout.on_tube & hooped[layout.part]]
    return np.inf if section.truss.temporary else float(widest(tubes)[parts].min(initial=np.inf))


def overstrength(beam: Beam, strain: Floats | float, bar_cap: float, tendon_gain: float) -> float:
    """What the surface can draw from a chord at `strain`, over what torsion may count on, in the worst chord."""
    steel, solver = beam.steel, beam.resistance.solver
    drawn = steel_stresses(solver.laws, steel, np.broadcast_to(strain, (1, len(steel.area))))[0]
    allowed = np.minimum(drawn, np.where(steel.is_tendon, beam.resistance.prestress.stress + tendon_gain, bar_cap))
    return float((beam.chord_sum(steel.area * drawn) / beam.chord_sum(steel.area * allowed)).max())
