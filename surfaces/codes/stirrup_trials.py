"""What a search or a girder's own checks ask of a section's truss."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from surfaces.arrays import Floats, Ints, Mask, Utilisation
from surfaces.checks import record
from surfaces.checks.actions import round_off, without_round_off
from surfaces.checks.angle import best_angle
from surfaces.checks.assess import has_shear, normal_findings, surface_of
from surfaces.checks.beam import Beam
from surfaces.checks.loads import Loads, in_state, take
from surfaces.checks.record import HINGES_ON_ANGLE, ROUNDING
from surfaces.checks.shear import shear_findings
from surfaces.checks.truss import Truss
from surfaces.codes.lookup import beam_for, code_of
from surfaces.errors import InputError
from surfaces.section.materials import Stirrups
from surfaces.section.model import Section
from surfaces.units import FORCE_KINDS


def by_kind(options: Sequence[Stirrups | None]) -> list[list[int]]:
    """The numbers of those that differ only in spacing, which one call can check together."""
    alike = defaultdict(list)
    for number, option in enumerate(options):
        alike[option and tuple((vars(option) | {"spacing": None}).values())].append(number)
    return list(alike.values())


def with_spacings(beam: Beam, options: Sequence[Stirrups | None], counts: Sequence[int] | Ints | int) -> Beam:
    """For a table that has so many loads for each of the `options` in turn. They are of one kind."""
    spacings = np.repeat([each.spacing if each else np.inf for each in options], counts)[:, None]
    return replace(beam, section=beam.section.model_copy(update={"stirrups": options[0]}), trial_spacing=spacings)


def too_far_apart(section: Section, options: Sequence[Stirrups | None]) -> tuple[float, list[int]]:
    """A torque; and the numbers of the options that fail under it or any greater, in an ultimate load of any kind."""
    code, found = code_of(section), list[int]()
    for numbers in by_kind(options):
        with suppress(InputError):  # the check of these stirrups will say why
            widest = code.widest_hoops(section.model_copy(update={"stirrups": options[numbers[0]]}))
            found += (each for each in numbers if (own := options[each]) and own.spacing > widest * (1 + 2 * ROUNDING))
    return float(round_off(section)[list(FORCE_KINDS).index("T")]), found


class StirrupTrials:
    """The verdicts of `check` on ultimate loads, for any stirrups in place of the section's. Other loads pass."""

    def __init__(self, beam: Beam, loads: Loads, utilisation: Utilisation | None = None, is_read: bool = False) -> None:
        """`utilisation` stands in for the beam's own. If it `is_read` from tables, it is exact only near 1."""
        self.beam, self.loads, self._is_read = beam, without_round_off(beam, loads), is_read
        self._surface = surface_of(beam, utilisation or beam.resistance.utilisation)

    @cached_property
    def in_bending(self) -> Mask:
        """The checks that no stirrups can help."""
        beam, passing = self.beam, np.ones(len(self.loads), dtype=bool)
        if len(rows := np.flatnonzero(in_state(self.loads, "ultimate"))):
            findings = normal_findings(code_of(beam.section), beam, take(self.loads, rows), self._surface)
            passing[rows] = record.passing(findings.checks)
        return passing

    def in_shear(self, options: Sequence[Stirrups | None], wanted: Mask | bool = True) -> Mask:
        """(option, load), for stirrups of one kind. What is not `wanted`, by load or by option and load, passes."""
        passing = np.ones((len(options), len(self.loads)), dtype=bool)
        tried = passing & (wanted & has_shear(self.beam, self.loads) & in_state(self.loads, "ultimate"))
        if tried.any():
            passing[tried] = self._sheared(with_spacings(self.beam, options, tried.sum(axis=1)), tried.nonzero()[1])
        return passing

    def _sheared(self, beam: Beam, rows: Ints) -> Mask:
        code = code_of(beam.section)
        findings = shear_findings(code, beam, take(self.loads, rows), self._surface, "verdict")
        passing = record.passing(findings.checks)
        # Where a detailing rule depends on the strut angle, only the angle of exact solving can decide.
        if self._is_read and (hinges := findings.quantities.get(HINGES_ON_ANGLE, np.zeros(1)) > 0).any():
            is_strong = record.passing(each for each in findings.checks if not each.detailing)
            if len(again := np.flatnonzero(is_strong & hinges)):
                exact = surface_of(beam, beam.resistance.utilisation)
                findings = shear_findings(code, beam.under(again), take(self.loads, rows[again]), exact, "checks")
                passing[again] = record.passing(findings.checks)
        return passing


def passing_stirrups(section: Section, loads: Loads, options: Sequence[Stirrups | None]) -> Mask:
    """(option, load): whether each ultimate load passes every check with these stirrups in place of the section's."""
    trials = StirrupTrials(beam_for(section, loads), loads)
    passing = np.tile(trials.in_bending, (len(options), 1))
    for numbers in by_kind(options):
        passing[numbers] &= trials.in_shear([options[number] for number in numbers], trials.in_bending)
    return passing


@dataclass(frozen=True, eq=False)
class ShearState:
    """Of the whole section under Vy, for each load. The shears are design values."""

    lever: Floats
    depth: Floats
    web_width: Floats
    cot_theta: Floats
    concrete_shear: Floats
    stirrup_shear: Floats  # of the steel that torsion leaves


def shear_state(section: Section, loads: Loads) -> ShearState:
    code, beam = code_of(section), beam_for(section, loads)
    truss = code.truss(beam, without_round_off(beam, loads))
    cot = np.broadcast_to(truss.cot_range[0], len(loads))[:, None]
    if section.stirrups:
        cot = best_angle(truss, surface_of(beam, beam.resistance.utilisation))[0]
    return state_at(truss, cot)


def state_at(truss: Truss, cot: Floats) -> ShearState:
    webs = truss.walls.webs & (truss.forces.share > 0)

    def of_the_section(values: Floats | float) -> Floats:
        return np.where(webs, values / np.maximum(truss.forces.share, 1e-30), np.inf).min(axis=1)

    spare = np.maximum(truss.beam.leg_area_per_length - truss.torsion_legs(cot), 0) * truss.legged
    return ShearState(
        lever=np.where(webs, truss.lever, np.inf).min(axis=1),
        depth=np.where(webs, truss.depth, np.inf).min(axis=1),
        web_width=of_the_section(truss.width),
        cot_theta=cot[:, 0],
        concrete_shear=of_the_section(truss.concrete_shear(cot)),
        stirrup_shear=of_the_section(spare * truss.shear_per_leg_area(cot)),
    )
