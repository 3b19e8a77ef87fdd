"""Verdicts for any section: from a catalogue's tables where they are clear, and else by exact solving."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from surfaces.arrays import Floats, Ints, Mask, Utilisation
from surfaces.checks.assess import assess
from surfaces.checks.beam import Beam
from surfaces.checks.loads import Loads, in_state, normal_forces, take
from surfaces.checks.record import HINGES_ON_ANGLE, ROUNDING, Findings, Results, highest, passing, strength_used
from surfaces.checks.resistance import may_warp
from surfaces.checks.shear import Detail
from surfaces.codes.lookup import beam_for, code_of, resistance_of
from surfaces.codes.stirrup_trials import StirrupTrials
from surfaces.section.model import Section
from surfaces.tables.check import check, check_by_reading, close_calls
from surfaces.tables.coverage import Coverage
from surfaces.tables.query import within_bounds
from surfaces.tables.reading import SURELY_BELOW
from surfaces.tables.store import Catalogue

FIRST_CLOSE_CALLS = 8
USUAL_EXCESS = 0.015  # of a reading: where it is more, finding the governing load takes a second round


@dataclass(frozen=True)
class Verdicts:
    """Section-and-load pairs on the surface, by what decided them."""

    from_tables: int = 0
    exact: int = 0


class Judge:
    """With no catalogue it solves everything, and gives the same verdicts."""

    def __init__(self, catalogue: Catalogue | None) -> None:
        self.verdicts, self.notes = Verdicts(), catalogue.notes if catalogue else ()
        self._coverage = Coverage(catalogue)

    def covers(self, section: Section) -> bool:
        return bool(self._coverage.entries_for(section))

    def name_of(self, section: Section) -> str | None:
        """Of an entry whose table serves the section."""
        return next((entry["name"] for entry in self._coverage.entries_for(section)), None)

    def within_bounds(self, section: Section, loads: Loads) -> Mask:
        """False for the loads that the index alone shows to be beyond the section's surfaces. No table is read."""
        entry = self._coverage.own_entry(section)
        within = within_bounds(entry, loads) if entry else np.ones(len(loads), dtype=bool)
        self._count(int((~within).sum()), 0)
        return within

    def within_reach(self, section: Section, loads: Loads) -> Mask:
        """False for the ultimate loads that a table alone shows to fail by their normal forces. Nothing is solved."""
        warping, within = may_warp(section, loads["Mw"] if loads.warping else None), ~in_state(loads, "ultimate")
        if within.all() or not (reading := self._coverage.reading(section, warping)):
            return np.ones(len(loads), dtype=bool)
        within |= reading.utilisation(normal_forces(loads)[:, : 3 + warping]) < reading.surely_failing
        self._count(int((~within).sum()), 0)
        return within

    def within_surface(self, section: Section, loads: Loads) -> Mask:
        """False for the ultimate loads that fail by their normal forces alone, whatever the stirrups."""
        warping, ultimate = may_warp(section, loads["Mw"] if loads.warping else None), in_state(loads, "ultimate")
        within = ~ultimate
        if ultimate.any():
            within[ultimate] = (
                self.utilisation(section, warping)(normal_forces(loads)[ultimate, : 3 + warping]) <= 1 + ROUNDING
            )
        return within

    def within_other_limits(self, section: Section, loads: Loads) -> Mask:
        """False for the loads that fail any check in which stirrups play no part."""
        within = self.trials(section, loads).in_bending
        if len(rows := np.flatnonzero(~in_state(loads, "ultimate"))):
            within[rows] = self.solve(section, take(loads, rows)).ok
        return within

    def check(self, section: Section, loads: Loads) -> Results:
        """The verdicts and highest utilisation of `check`. Other loads may read higher, and are not `exact`."""
        beam, ultimate = beam_for(section, loads), in_state(loads, "ultimate")
        reading = self._coverage.reading(section, beam.warping) if ultimate.any() else None
        if reading is None:
            return self.solve(section, loads)
        results = check_by_reading(beam, loads, reading)
        self._count(int((~results.exact).sum()), int((results.exact & ultimate).sum()))
        return results

    def solve(self, section: Section, loads: Loads) -> Results:
        """`check` itself, counted: for a final confirmation."""
        self._count(0, int((in_state(loads, "ultimate")).sum()))
        return check(section, loads)

    def trials(self, section: Section, loads: Loads) -> StirrupTrials:
        beam = beam_for(section, loads)
        return StirrupTrials(beam, loads, self.utilisation(section, beam.warping), self.covers(section))

    def deciding(self, beam: Beam, loads: Loads, counts: Sequence[int]) -> tuple[Ints, Findings]:
        """For runs of so many loads: rows that decide whether each run passes, and its highest utilisation.

        The findings are those of these rows alone, by exact solving. Their notes are those of all.
        """
        code, ultimate, starts = code_of(beam.section), in_state(loads, "ultimate"), np.cumsum([0, *counts[:-1]])
        reading = self._coverage.reading(beam.section, beam.warping) if ultimate.any() else None
        if reading is None:
            self._count(0, int(ultimate.sum()))
            return np.arange(len(loads)), assess(code, beam, loads, beam.resistance.utilisation, "checks")
        findings = assess(code, beam, loads, reading.utilisation, "screen")
        used, wanted = strength_used(findings), findings.quantities.get(HINGES_ON_ANGLE, np.zeros(len(loads))) > 0
        detailing = highest(each for each in findings.checks if each.detailing) * ~wanted
        for start, count in zip(starts, counts, strict=True) if detailing.max() > 1 + ROUNDING else ():
            wanted[start + detailing[start : start + count].argmax()] = True
        detail: Detail = "checks" if wanted.any() else "strength"  # else the detailing has passed, whatever the surface
        governing = np.maximum.reduceat(used, starts) / (1 + USUAL_EXCESS)
        more = wanted | (used >= SURELY_BELOW * governing.repeat(counts))
        while more.any():  # a load that reads under this share of the governing one is less used, and passes if it does
            rows = np.flatnonzero(wanted := wanted | more)
            solved = assess(code, beam.under(rows), take(loads, rows), beam.resistance.utilisation, detail)
            governing = np.maximum.reduceat(strength_used(solved), np.searchsorted(rows, starts))
            more = ~wanted & (used > SURELY_BELOW * governing.repeat(counts))
        self._count(int((ultimate & ~wanted).sum()), int((ultimate & wanted).sum()))
        return rows, replace(solved, notes=findings.notes)

    def failing(self, section: Section, loads: Loads) -> Ints:
        """Some rows that fail, worst first; none only if all pass. It stops at the first that it is sure of."""
        ok, close, used = self._screened(section, loads)
        worst_first = np.argsort(-used, kind="stable")
        if (fails := ~ok & ~close).any():
            return worst_first[fails[worst_first]]
        for rows in np.split(worst_first[close[worst_first]], [FIRST_CLOSE_CALLS]):
            if len(rows) and not (passed := self.solve(section, take(loads, rows)).ok).all():
                return rows[~passed]
        return worst_first[:0]

    def utilisation(self, section: Section, warping: bool) -> Utilisation:
        """In place of the resistance's own: on the same side of 1, exact near it, and on the safe side elsewhere."""
        reading = self._coverage.reading(section, warping)

        def surface(forces: Floats) -> Floats:
            values = reading.utilisation(forces) if reading else np.ones(len(forces))
            close = (values > SURELY_BELOW) & (values < (reading.surely_failing if reading else np.inf))
            if close.any():
                values[close] = resistance_of(section, warping).utilisation(forces[close])
            self._count(int((~close).sum()), int(close.sum()))
            return values

        return surface

    def _screened(self, section: Section, loads: Loads) -> tuple[Mask, Mask, Floats]:
        """Each load's verdict, whether that is too close to call, and its highest ratio in any check."""
        beam, ultimate = beam_for(section, loads), in_state(loads, "ultimate")
        reading = self._coverage.reading(section, beam.warping) if ultimate.any() else None
        if reading is None:
            results = self.solve(section, loads)
            return results.ok, np.zeros(len(loads), bool), highest(results.checks)
        findings = assess(code_of(section), beam, loads, reading.utilisation, "checks")
        close = close_calls(findings, reading) & ultimate
        self._count(int((ultimate & ~close).sum()), 0)
        return passing(findings.checks), close, highest(findings.checks)

    def _count(self, from_tables: int, exact: int) -> None:
        self.verdicts = Verdicts(self.verdicts.from_tables + from_tables, self.verdicts.exact + exact)
