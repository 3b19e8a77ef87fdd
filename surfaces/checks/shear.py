"""Shear and torsion checks: at the best strut angle, put the truss's pull to the surface."""

from typing import Literal

import numpy as np

from surfaces.arrays import Floats, Utilisation
from surfaces.checks.angle import best_angle, rough_angle
from surfaces.checks.beam import Beam
from surfaces.checks.fused.functions import alongside
from surfaces.checks.loads import Loads, fused
from surfaces.checks.protocol import Code
from surfaces.checks.record import HINGES_ON_ANGLE, Check, Findings, either, highest, in_numbers, only_where
from surfaces.checks.truss import Truss

Detail = Literal[
    "all",
    "checks",  # with no required steel or torques, and perhaps with utilisations in place of demands
    "strength",  # nor detailing rules
    "screen",  # as "checks", at a rough strut angle, so that a load may read high
    "verdict",  # fit only to say what passes
]


def shear_findings(code: Code, beam: Beam, loads: Loads, surface: Utilisation, detail: Detail = "all") -> Findings:
    """`surface` takes rows of four forces."""
    loads = fused(loads, only_ratios=detail != "all")
    if beam.trial_spacing is not None:
        beam = beam.spaced(alongside(loads["N"], beam.trial_spacing))
    return in_numbers(_findings(code.truss(beam, loads), surface, detail))


def _findings(truss: Truss, surface: Utilisation, detail: Detail) -> Findings:
    def pull_check(utilisation: Floats) -> Check:
        return Check(
            "normal forces with truss pull", truss.pull_clause, "", utilisation, np.ones_like(truss.loads["N"])
        )

    if not truss.beam.section.stirrups:
        checks = [*truss.concrete_alone(truss.bare), pull_check(surface(truss.pulled_forces(None)))]
        checks += _detailing(truss, truss.at(1.0))
        return Findings(tuple(checks), _torques(truss) if detail == "all" else {}, tuple(truss.notes))

    quantities = {} if detail == "strength" else {HINGES_ON_ANGLE: _hinges_on_angle(truss)}
    for_verdict = detail == "verdict" and np.asarray(quantities[HINGES_ON_ANGLE] == 0)
    cot, pulled = rough_angle(truss, surface) if detail == "screen" else best_angle(truss, surface, for_verdict)
    checks = [truss.stirrups(cot), *truss.struts(cot), *truss.other_checks(cot)]
    own = truss.concrete_alone(truss.bare) if truss.bare.any() or not truss.hooped.any() else []
    if len(rows := np.flatnonzero(truss.concrete_may_suffice())):
        alone, better = truss.concrete_alone(np.ones_like(truss.bare)), np.zeros(len(pulled), dtype=bool)
        by_concrete, by_truss = np.column_stack([highest(alone), highest([*checks, *own])])[rows].T
        by_truss = np.maximum(by_truss, pulled[rows])
        rows, by_truss = rows[by_concrete < by_truss], by_truss[by_concrete < by_truss]
        own_pulled = surface(truss.pulled_forces(None)[rows])
        better[rows] = own_pulled < by_truss
        pulled[better], better = own_pulled[better[rows]], alongside(cot, better)
        checks = [only_where(check, ~better) for check in checks]
        own = [either(better, first, own[index] if own else None) for index, first in enumerate(alone)]
    checks += [*own, pull_check(pulled)]
    if detail == "strength":
        return Findings(tuple(checks))
    checks += _detailing(truss, cot)
    if detail == "all":
        quantities = {"cot_theta": cot[:, 0], **truss.required_steel(cot), **_torques(truss), **quantities}
    return Findings(tuple(checks), quantities, () if detail == "verdict" else (*truss.notes, *_assumptions(truss)))


def _torques(truss: Truss) -> dict[str, Floats]:
    threshold = {} if truss.threshold_torque is None else {"threshold_torque": truss.threshold_torque}
    return {"cracking_torque": truss.cracking_torque, **threshold}


def _detailing(truss: Truss, cot: Floats) -> list[Check]:
    return [] if truss.beam.section.truss.temporary else truss.detailing(cot)


def _hinges_on_angle(truss: Truss) -> Floats:
    """1 for the loads whose detailing passes at some angles and fails at others."""
    (low, high), hinges = map(truss.at, truss.cot_range), np.zeros_like(truss.loads["N"], dtype=bool)
    if (low < high).any() and not truss.beam.section.truss.temporary:
        for steep, flat, between in zip(*map(truss.rules_on_angle, (low, high, np.clip(1.0, low, high))), strict=True):
            hinges = hinges | (steep.ok != flat.ok) | (steep.ok != between.ok)
    return hinges.astype(float)


def _assumptions(truss: Truss) -> list[str]:
    """What derived stirrups were taken to be, where a reader could expect less."""
    stirrups, walls, found = truss.beam.section.stirrups, truss.walls, []
    if stirrups is None or stirrups.shapes:
        return []
    webs = walls.webs & truss.legged
    side_by_side = (walls.legs.count[webs] / walls.layout.share[webs]).min(initial=np.inf)
    if truss.actions.shear[:, 1].any() and stirrups.legs * 1.01 < side_by_side < np.inf:
        found.append(f"`legs` is in each web, so {side_by_side:.3g} legs carry Vy. Give `stirrups.shapes` if fewer do.")
    flanges = (truss.part[:, None] != truss.part[walls.webs]).all(axis=1) & truss.hooped
    if (((truss.torque > 0) | (truss.shear > 0) & ~walls.layout.runs_on) & flanges).any():
        found.append("Each flange is taken to have a closed hoop. Set `flange_hoops = false` if it has none.")
    return found
