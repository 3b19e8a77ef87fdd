"""Shear and torsion, 6.2 and 6.3."""

from functools import cached_property

import numpy as np

from surfaces.arrays import Floats, Mask, outer
from surfaces.checks.actions import NEGLIGIBLE, actions_of
from surfaces.checks.beam import Beam
from surfaces.checks.bending import COLUMN_LOAD
from surfaces.checks.flows import wall_forces
from surfaces.checks.loads import Loads
from surfaces.checks.most_used import HOPELESS
from surfaces.checks.plastic_truss import PlasticTruss
from surfaces.checks.record import Check, ratio
from surfaces.checks.truss import Term, interaction
from surfaces.codes.eurocode import shear_clauses as clauses
from surfaces.codes.eurocode.book import BOOK, TENDON_STRAIN, Eurocode2Factors, mean_tensile_strength
from surfaces.codes.eurocode.truss_rules import closed_hoop_rules, needs_close_hoops, overstrength
from surfaces.section.materials import diameter_of
from surfaces.section.model import concretes

COMPACT = 0.95  # of the torque in one solid tube


class EurocodeTruss(PlasticTruss):
    stirrup_clause = f"{BOOK} (6.8), 6.3.2"
    pull_clause = f"{BOOK} (6.18), (6.28)"
    tendon_gain = 500.0  # MPa, in torsion. 6.3.2(3)

    def __init__(self, code: Eurocode2Factors, beam: Beam, loads: Loads) -> None:
        actions, is_round = actions_of(beam, loads, trust_in_vp=1.0), beam.walls.parts.is_round
        depth, ducts = actions.depth, clauses.duct_share(bool(beam.section.truss.plastic_duct))
        widest = clauses.ROUND_WIDTH * beam.walls.chords.height.min() if is_round else np.inf
        forces = wall_forces(actions, depth, clauses.lever_arm(depth, actions.lever_arm), ducts, widest)
        # 3.1.6(2)
        fctd = [code.alpha_ct * 0.7 * mean_tensile_strength(each.fc) / code.gamma_c for each in concretes(beam.section)]
        super().__init__(actions, forces, fctd, ducts)
        self.gamma_c, self.fcd = code.gamma_c, code.alpha_cc * self.fc / code.gamma_c
        self.stirrup_stress, self.bar_stress = beam.stirrup_fy / code.gamma_s, beam.bar_fy / code.gamma_s
        self.overstrength = overstrength(beam, TENDON_STRAIN, np.inf, self.tendon_gain)
        self.leg_efficiency = clauses.ROUND_HOOPS if is_round else 1.0
        in_bars = 0 if beam.prestressed else clauses.SQUASH_STRESS * beam.steel.area.sum() / beam.geometry.area
        factor = clauses.strut_stress_factor((self.mean_stress - in_bars) / self.fcd)
        # The gain is for prestressed concrete, which a deck is not; the loss at high stress is real.
        self.strut_factor = np.minimum(factor, 1) + outer(
            np.maximum(factor[:, 0] - 1, 0), beam.prestressed & ~self.walls.in_deck
        )
        self.allow_angles(code.cot_min, code.cot_max, f"{BOOK} (6.7N)")
        if self.is_uncracked.any() and not beam.section.truss.continuous:
            self.notes.append(f"{BOOK} (6.4) takes a single span, and the prestress as given: lower it near the ends.")
        if self.compatibility:
            self.set_torque(np.zeros_like(loads["T"]))
            self.notes.append(f"T is compatibility torsion, so it needs only the least steel ({BOOK} 6.3.1).")

    def terms(self) -> list[Term]:
        own = {"fcd": (self.fcd, "stress"), "fctd": (self.fctd, "stress"), "αcw": (self.strut_factor[0], "")}
        return [(symbol, float(values[self.walls.webs][0]), kind) for symbol, (values, kind) in own.items()]

    def struts(self, cot: Floats) -> list[Check]:
        """TEd/TRd,max + VEd/VRd,max, with (6.9) and (6.30)."""
        used = np.minimum(self._struts_at_45 * ((cot + 1 / cot) / 2), HOPELESS)
        return [interaction("struts", f"{BOOK} (6.9), (6.29)", used)]

    @cached_property
    def _struts_at_45(self) -> Floats:
        stress = self.both_ways(self.shear / (self.width * self.lever)) + self.torque / self.tube_modulus
        return ratio(stress, self.strut_factor * (clauses.strut_strength(self.fc, self.fcd) / 2))

    @cached_property
    def cracked_shear(self) -> Floats:
        area = self.width * self.depth
        steel = self.chord(self.beam.steel.area) / area
        return area * clauses.cracked_shear_stress(self.fc, self.fcd, self.gamma_c, self.depth, steel, self.mean_stress)

    @cached_property
    def continuity(self) -> Floats:
        """(load, 1), from 0 to 1. (6.4) is for single spans, and a hogging moment shows that this is not one."""
        negligible = NEGLIGIBLE * self.beam.fc * self.beam.geometry.area * self.walls.chords.height[1]
        shown = np.clip(-self.loads["Mx"][:, None] / negligible, 0, 1) * (not self.layout.parts.is_round)
        return np.maximum(shown, bool(self.beam.section.truss.continuous))

    @cached_property
    def bare_shear(self) -> Floats:
        in_a_single_span = super().bare_shear
        return in_a_single_span - self.continuity * np.maximum(in_a_single_span - self.cracked_shear, 0)

    def concrete_alone(self, bare: Mask) -> list[Check]:
        crushing = 0.5 * self.width * self.depth * clauses.strut_strength(self.fc, self.fcd)  # (6.5)
        used, applies = self.concrete_used(bare, np.minimum(self.bare_shear, crushing))
        return [interaction("concrete shear and torsion", f"{BOOK} (6.2), (6.4), (6.31)", used, applies)]

    def torsion_pull(self, cot: Floats) -> Floats:
        return super().torsion_pull(cot) * self.overstrength

    def bare_pull(self) -> Floats:
        """6.2.2(5): where it is cracked, the moment line moves by d."""
        return np.where(self.is_uncracked, 0, self.depth / self.lever)

    def concrete_may_suffice(self) -> Mask:
        """6.2.1(3); with torsion only for a compact solid section, 6.3.2(5)."""
        compact = (self.tubes.share * (self.layout.parts.hollow < 1)).max() > COMPACT
        return ~(self.twisted & (self.torque > 0)).any(axis=1) | compact

    def detailing(self, cot: Floats) -> list[Check]:
        if not self.beam.section.stirrups:
            return []
        # The ties of a column follow 9.5.3, and a beam's rules only where they carry shear.
        column = self.axial >= COLUMN_LOAD * self.beam.fc * self.beam.geometry.area
        as_beam = ~column | (column.any() and self.both_ways(ratio(self.shear, self.bare_shear)) > 1)
        sheared, hooped = self.is_sheared & as_beam, self.twisted & self.hooped
        depth = outer(self.actions.depth[:, 1], np.ones(len(self.part)))
        for_torsion = clauses.widest_hoop_spacing(
            self.tubes.perimeter[self.part], self.tubes.thickness[self.part], depth
        )
        along = np.minimum(
            np.where(sheared, clauses.widest_spacing(self.depth), np.inf),
            np.where(needs_close_hoops(self), for_torsion, np.inf),
        )
        bars = [diameter_of(each) for each in self.beam.section.bars]
        for_ties = clauses.widest_tie_spacing(min(bars, default=np.inf), self.walls.chords.height.min())
        along = np.minimum(along, np.where(column, for_ties, np.inf))
        across = np.where(sheared, clauses.widest_leg_gap(self.depth), np.inf)
        least = clauses.least_stirrups(self.fc, self.beam.stirrup_fy, self.whole_width)
        # 6.2.1(4): a web needs the least stirrups even where its concrete suffices.
        needed = sheared | hooped & self.is_long_side | self.walls.webs & (self.forces.direct > 0) & as_beam
        return [
            self.least_stirrups(f"{BOOK} (9.5N)", least, needed),
            *self.spacing_rules(f"{BOOK} (9.6N), (9.8N), 9.2.3, 9.5.3", along, across),
            *closed_hoop_rules(self, f"{BOOK} 6.3.2(5), 9.2.3(1)"),
        ]
