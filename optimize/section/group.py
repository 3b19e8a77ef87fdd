"""What the search of a frame has learnt about one group of its rows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from optimize.section.choices import Candidate, Choice
from surfaces.arrays import Ints
from surfaces.checks.actions import without_round_off
from surfaces.checks.loads import Loads, all_forces, in_state, name_of, states_of, take, truss_forces
from surfaces.checks.record import ROUNDING
from surfaces.checks.unchecked import unchecked_rules
from surfaces.codes.lookup import beam_for, code_of
from surfaces.section.model import Section

MINOR_SHARE = 0.07  # the weight of N, My and Mw beside Mx, each as a share of its greatest
MIXED_ROWS = 3


class Peak(NamedTuple):
    """Where one check is most used in a group."""

    check: str
    detailing: bool
    utilisation: float
    row: int  # of the group


@dataclass(frozen=True, eq=False)
class Passed:
    """A candidate that passes every row of a group. The highest utilisation is from exact solving."""

    candidate: Candidate
    loads: Loads
    utilisation: float
    governing: str
    load: str
    notes: tuple[str, ...]  # of all the groups that were checked with it

    @cached_property
    def not_checked(self) -> tuple[str, ...]:
        beam = beam_for(self.section, self.loads)
        rules = unchecked_rules(code_of(self.section).unchecked, beam, without_round_off(beam, self.loads))
        return (*rules, *self.loads.left_out)

    @property
    def section(self) -> Section:
        return self.candidate.section

    @property
    def steel_mass(self) -> float:
        return self.candidate.steel_mass


class Group:
    """Its few `hard` rows refute most candidates. One that passes them is a hope, until all rows are checked."""

    def __init__(self, name: str, frame: Loads, run: slice, wanted: int) -> None:
        """Its loads are one `run` of the frame's, in which `rows` and `hard` count."""
        self.name, self.loads, self._wanted = name, take(frame, run), wanted
        self.rows = np.arange(run.start, run.stop)
        self.hard = self.rows[_extremes(self.loads)]
        hard = take(frame, self.hard)  # they have the most of each force
        self.torque = float(np.abs(hard["T"]).max(where=in_state(hard, "ultimate"), initial=0))
        self.is_sheared = bool(truss_forces(hard).any())
        self.passed: dict[Choice, Passed] = {}
        self.refused: dict[Choice, str] = {}
        self._refuted: dict[Choice, int] = defaultdict(int)  # how many of its candidates, lightest first
        self._hopes: dict[Choice, Candidate] = {}
        self._doubted: set[Choice] = set()  # hopes that have not faced the latest hard rows
        self._closed: set[Choice] = set()
        self.mass_to_beat, self._has_lost_hope = np.inf, False

    def best(self) -> list[Candidate]:
        """The lightest that have passed or are hopes, one for each choice."""
        known = [*(each.candidate for each in self.passed.values()), *self._hopes.values()]
        return sorted(known, key=lambda each: each.rank)[: self._wanted]

    def begin_round(self) -> None:
        self._has_lost_hope = False

    @property
    def is_settled(self) -> bool:
        """Its best have passed, and the last round refuted whatever is lighter. A lost hope calls for another."""
        return not self._has_lost_hope and all(each.choice in self.passed for each in self.best())

    def _rank(self) -> None:
        best = self.best()
        self.mass_to_beat = best[-1].steel_mass * (1 + 1e-9) if len(best) == self._wanted else np.inf

    def due(self, choice: Choice) -> int | None:
        """The number of its lightest candidate that has not been refuted, if that is worth screening."""
        if choice.least_mass > self.mass_to_beat or choice in self._closed:
            return None
        number = self._refuted.get(choice, 0)
        is_heavy = number and choice.masses[number] > self.mass_to_beat
        return None if is_heavy or (choice in self._hopes and choice not in self._doubted) else number

    def is_hope(self, candidate: Candidate) -> bool:
        return self._hopes.get(candidate.choice) is candidate and candidate.choice not in self._doubted

    def hope(self, candidate: Candidate) -> None:
        self._hopes[candidate.choice] = candidate
        self._doubted.discard(candidate.choice)
        self._rank()

    def refute(self, choice: Choice, count: int = 1) -> None:
        """So many of its next candidates."""
        self._give_up_hope(choice)
        self._refuted[choice] += count
        if self._refuted[choice] == len(choice.stock.options):
            self.close(choice)

    def close(self, choice: Choice) -> None:
        self._give_up_hope(choice)
        self._closed.add(choice)

    def _give_up_hope(self, choice: Choice) -> None:
        if self._hopes.pop(choice, None):
            self._has_lost_hope = True
            self._rank()

    def refuse(self, choice: Choice, reason: str) -> None:
        self.refused.setdefault(choice, reason)

    def record(self, candidate: Candidate, peaks: Sequence[Peak], notes: tuple[str, ...]) -> None:
        """The check of every row. Those that fail worst join the hard ones, so the other hopes must face them."""
        if failing := [each.row for each in peaks if each.utilisation > 1 + ROUNDING]:
            self.hard = np.union1d(self.hard, self.rows[failing])
            self.refute(candidate.choice)
            self._doubted = set(self._hopes)
            return
        worst = max((each for each in peaks if not each.detailing), key=lambda each: (each.utilisation, -each.row))
        name = name_of(self.loads, worst.row)
        self.passed[candidate.choice] = Passed(candidate, self.loads, worst.utilisation, worst.check, name, notes)
        del self._hopes[candidate.choice]
        self.close(candidate.choice)


def _extremes(loads: Loads) -> Ints:
    """In each state, the rows with the most of each force either way, and with much bending beside N."""
    found = []
    for rows in (np.flatnonzero(in_state(loads, state)) for state in states_of(loads)):
        forces = all_forces(take(loads, rows)).T
        at_most, at_least, each = forces.argmax(axis=1), forces.argmin(axis=1), np.arange(len(forces))
        most, least = forces[each, at_most], forces[each, at_least]
        found += [rows[at_most[most > 0]], rows[at_least[least < 0]]]
        weights = (MINOR_SHARE, MINOR_SHARE, 1, MINOR_SHARE) / np.maximum(np.maximum(most, -least)[:4], 1e-30)
        axial, bending = weights[0] * forces[0], weights[1:] @ np.abs(forces[1:4])
        mixed = np.array([bending - axial, bending + axial])
        for _ in range(MIXED_ROWS):
            found.append(rows[highest := mixed.argmax(axis=1)])
            mixed[(0, 1), highest] = -np.inf
    return np.unique(np.concatenate(found))
