"""Shear and torsion, articles 44 and 45."""

from functools import cached_property

import numpy as np

from surfaces.arrays import Floats, Mask, length_of, outer
from surfaces.checks.actions import actions_of
from surfaces.checks.beam import Beam
from surfaces.checks.flows import wall_forces
from surfaces.checks.loads import Loads
from surfaces.checks.most_used import HOPELESS
from surfaces.checks.plastic_truss import PlasticTruss
from surfaces.checks.record import Check, ratio, worst
from surfaces.checks.truss import Term, interaction
from surfaces.codes.ehe import shear_clauses as clauses
from surfaces.codes.ehe.book import STEEL_STRETCH, EheFactors, mean_tensile_strength
from surfaces.codes.eurocode.shear_clauses import ROUND_WIDTH, lever_arm
from surfaces.codes.eurocode.truss_rules import closed_hoop_rules, needs_close_hoops, overstrength
from surfaces.section.model import concretes


class EheTruss(PlasticTruss):
    concrete_range = (0.5, 2.0)
    pull_is_straight = False

    def __init__(self, code: EheFactors, beam: Beam, loads: Loads) -> None:
        actions, is_round = actions_of(beam, loads, trust_in_vp=1.0), beam.walls.parts.is_round
        depth, widest = actions.depth, ROUND_WIDTH * beam.walls.chords.height.min() if is_round else np.inf
        forces = wall_forces(actions, depth, lever_arm(depth, actions.lever_arm), clauses.GROUTED_DUCT, widest)
        fctm = np.array([mean_tensile_strength(each.fc) for each in concretes(beam.section)])
        super().__init__(actions, forces, list(0.7 * fctm / code.gamma_c), clauses.GROUTED_DUCT)
        self.code, self.book, self.recent = code, code.book, code.edition == 2008
        self.stirrup_clause = f"{self.book} 44.2.3.2.2, 45.2.2.2"
        self.pull_clause = f"{self.book} 44.2.3.4.2, 45.2.2.3"
        # The 0.85 of 1998 belongs to the stress diagram; the 2008 αcc is part of fcd.
        self.fcd = (code.alpha_cc if self.recent else 1) * self.fc / code.gamma_c
        self.f1cd, self.fctm = clauses.strut_strength(self.fc, self.fcd), fctm[1 * self.walls.in_deck]
        self.stirrup_stress = min(beam.stirrup_fy / code.gamma_s, clauses.TRUSS_STEEL_CAP)
        self.bar_stress = beam.bar_fy / code.gamma_s
        self.leg_efficiency = clauses.ROUND_HOOPS if is_round else 1.0
        # Tu3 of 2008 may count on 400 MPa at most, beyond any prestress, while the surface works the steel harder.
        cap = clauses.TRUSS_STEEL_CAP if self.recent else np.inf
        self.overstrength = overstrength(beam, beam.resistance.prestress.strain + STEEL_STRETCH, cap, cap)
        self.wall_stress = self.mean_stress - outer(np.maximum(self.mean_stress[:, 0], 0), self.walls.in_deck)
        self.crack_angle = clauses.crack_angle(self.wall_stress, self.fctm)
        self.shear_beside_stirrups = self._cracked_shear(0.15, self.fc)
        self.strut_factor = self._strut_factor()
        self.allow_angles(code.cot_min, code.cot_max, f"{self.book} 44.2.3.1")
        if self.compatibility:
            self.set_torque(np.zeros_like(loads["T"]))
            self.notes.append(f"T is compatibility torsion, so it needs only the least steel ({self.book} 45.1).")
        elif not beam.section.stirrups and loads["T"].any():
            self.notes.append(f"{self.book} gives no resistance to torque without hoops. T is held below cracking.")

    def terms(self) -> list[Term]:
        own = {"fcd": self.fcd, "f1cd": self.f1cd, "fctd": self.fctd}
        stresses = [(symbol, float(values[self.walls.webs][0]), "stress") for symbol, values in own.items()]
        return [*stresses, ("K", float(self.strut_factor[0, self.walls.webs][0]), "")]

    def _strut_factor(self) -> Floats:
        """K. In 2008 σ'cd is net of the compression steel, which may raise K only in a column with no prestress."""
        beam, stress = self.beam, self.mean_stress
        bars = beam.steel.area * ~beam.steel.is_tendon * beam.steel_value("fy", "fpy") / self.code.gamma_s
        in_chord = self.by_wall(self.actions.chord(bars)) / beam.geometry.area
        in_compression = bars.sum() / beam.geometry.area - in_chord
        net = np.maximum(self.wall_stress - in_compression, np.minimum(self.wall_stress, 0))
        if not self.recent or beam.prestressed:
            return np.minimum(*(clauses.strut_factor(each / self.fcd, self.recent) for each in (net, stress)))
        # As the load nears the centre, the tension chord is compressed too.
        centric = np.clip(self.staged.least_stress / np.maximum(stress, 1e-9), 0, 1)
        relief = (in_compression + centric * in_chord) / self.overstrength
        gain = clauses.strut_factor(np.minimum(net / self.fcd, 0.5), True)
        return np.minimum(gain, clauses.strut_factor(np.maximum((stress - relief) / self.fcd, 0.5), True))

    def _cracked_shear(self, coefficient: float, fcv: Floats) -> Floats:
        area, stress = self.width * self.depth, np.minimum(self.wall_stress, np.minimum(0.3 * self.fcd, 12))
        steel = self.chord(self.beam.steel.area) / area
        # 1998 writes 0.12 and 0.10, which a lower γc does not raise.
        gamma_c = self.code.gamma_c if self.recent else max(self.code.gamma_c, 1.5)
        return area * clauses.cracked_shear_stress(coefficient, fcv, gamma_c, self.depth, steel, stress, self.recent)

    @cached_property
    def cracked_shear(self) -> Floats:
        return self._cracked_shear(0.18, np.minimum(self.fc, 60))

    @property
    def is_uncracked(self) -> Mask:
        return super().is_uncracked & self.recent

    def concrete_shear(self, cot: Floats) -> Floats:
        return clauses.concrete_share(cot, self.crack_angle) * self.shear_beside_stirrups * self._heading

    @cached_property
    def _heading(self) -> Floats:
        """The concrete resists the resultant shear once, so each way gets only its component of Vcu."""
        used = ratio(self.shear, self.shear_beside_stirrups)
        return np.where(used > 0, ratio(used, self.both_ways(used)), 1)

    def chord_pull(self, cot: Floats) -> Floats:
        return (1 - self.stirrup_shear_share(cot) / 2) * cot

    def bare_pull(self) -> Floats:
        return np.where(self.is_uncracked, 0, self.depth / self.lever)

    def torsion_pull(self, cot: Floats) -> Floats:
        return super().torsion_pull(cot) * self.overstrength

    def _crushing_ratios(self, cot: Floats) -> tuple[Floats, Floats]:
        """Vrd/Vu1 and Td/Tu1. 44.2.3.1 and 45.2.2.1."""
        shear, torsion = self._crushing_at_45
        steepness = (cot + 1 / cot) / 2
        return np.minimum(shear * steepness, HOPELESS), np.minimum(torsion * steepness, HOPELESS)

    @cached_property
    def _crushing_at_45(self) -> tuple[Floats, Floats]:
        strength = self.f1cd / 2
        for_torsion = self.tube_modulus * (clauses.OUTER_HOOPS_ONLY * strength)
        shear = ratio(self.shear, self.width * self.depth * strength * self.strut_factor)
        return shear, ratio(self.torque, for_torsion * self.strut_factor if self.recent else for_torsion)

    def struts(self, cot: Floats) -> list[Check]:
        """The β-th root of (Td/Tu1)^β + (Vrd/Vu1)^β, so that it grows in step with the load."""
        used = np.minimum(self._struts_at_45 * ((cot + 1 / cot) / 2), HOPELESS)
        return [interaction("struts", f"{self.book} 45.3.2.2", used)]

    @cached_property
    def _struts_at_45(self) -> Floats:
        shear, torsion = self._crushing_at_45
        breadth = np.minimum(2 * self.tubes.real_wall[self.part, self.layout.axis], self.tubes.thickness[self.part])
        power = clauses.interaction_power(self.wall, breadth)
        return (self.both_ways(shear) ** power + torsion**power) ** (1 / power)

    def other_checks(self, cot: Floats) -> list[Check]:
        """The principal compression where bending and torsion meet, in the uncracked section. 45.3.2.1."""
        elastic = np.where(
            self.walls.in_deck,
            *(each.max(axis=1)[:, None] for each in (self.staged.deck_stress, self.staged.girder_stress)),
        )
        normal = np.clip(elastic, 0, self.code.alpha_cc * self.fc / self.code.gamma_c)
        principal = normal / 2 + length_of(normal / 2, self.torque / self.tube_modulus)
        limit, applies = 2 * clauses.OUTER_HOOPS_ONLY * self.f1cd, self.twisted & (self.torque > 0)
        return [worst("compression chord", f"{self.book} 45.3.2.1", "stress", principal, limit, applies)]

    def concrete_alone(self, bare: Mask) -> list[Check]:
        used, applies = self.concrete_used(bare, self.bare_shear)
        return [interaction("concrete shear and torsion", f"{self.book} 44.2.3.2.1", used, applies)]

    def detailing(self, cot: Floats) -> list[Check]:
        if not self.beam.section.stirrups:
            return []
        least = clauses.least_stirrup_force(self.fctm, self.fcd, self.whole_width, self.recent) / self.stirrup_stress
        hooped = self.twisted & self.hooped & self.is_long_side
        needed = self.is_sheared | hooped | self.walls.webs & (self.forces.direct > 0)
        return [
            self.least_stirrups(f"{self.book} 44.2.3.4.1", least, needed),
            *self.rules_on_angle(cot),
            *closed_hoop_rules(self, f"{self.book} 45.2.2.2, 45.2.3"),
        ]

    def rules_on_angle(self, cot: Floats) -> list[Check]:
        sheared = self.is_sheared
        shear, torsion = self._crushing_ratios(cot)
        least_side = (self.tubes.thickness - self.tubes.wall.min(axis=1))[self.part]
        for_torsion = np.minimum(
            clauses.widest_hoop_spacing(self.flow_perimeter[self.part]),
            clauses.widest_spacing(torsion, least_side, self.recent),
        )
        for_shear = clauses.widest_spacing(shear, self.depth, self.recent)
        along = np.minimum(np.where(sheared, for_shear, np.inf), np.where(needs_close_hoops(self), for_torsion, np.inf))
        across = np.where(sheared, clauses.widest_leg_gap(self.depth), np.inf)
        return self.spacing_rules(f"{self.book} 44.2.3.4.1, 45.2.3", along, across)
