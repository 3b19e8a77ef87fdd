"""Which of a catalogue's tables serve a section, at its own effective stress."""

from collections import defaultdict
from functools import lru_cache
from math import ceil, copysign

import numpy as np

from surfaces.errors import InputError, SolveError
from surfaces.section.model import Section
from surfaces.tables.pattern import effective_stress
from surfaces.tables.reading import Margin, Reading, measured_margin, reading_at, reading_of
from surfaces.tables.store import Catalogue, Entry
from surfaces.tables.table import Table

WIDEST_GAP, REACH = 400.0, 200.0  # MPa: between two tables, and from a single one
REACH_STEP = 50.0  # a single table's margin is measured at the next such step outward
TABLES_KEPT = 64  # of about 10 MB each


def _kind(strands: int, stress: float | None) -> tuple[int, bool]:
    return strands, stress is None


class Coverage:
    def __init__(self, catalogue: Catalogue | None) -> None:
        self._catalogue, self._table = catalogue, lru_cache(TABLES_KEPT)(self._read)
        self._by_pattern: dict[str, dict[float | None, str]] = defaultdict(dict)
        self._entries = {each["key"]: each for each in catalogue.current} if catalogue else {}
        for key, entry in self._entries.items():
            self._by_pattern[entry["pattern_hash"]].setdefault(entry["stress_MPa"], key)
        self._kinds = {
            _kind(self._entries[key]["strands"], stress)
            for own in self._by_pattern.values()
            for stress, key in own.items()
        }
        self.reading = lru_cache(4)(self._reading)  # each stage of a search asks again
        self._margins: dict[tuple[object, ...], Margin | None] = {}

    def entries_for(self, section: Section) -> list[Entry]:
        return [self._entries[key] for key in self._keys_for(section)]

    def own_entry(self, section: Section) -> Entry | None:
        """One whose surfaces are those of the section."""
        key = self._stresses_of(section).get(effective_stress(section))
        return self._entries[key] if key else None

    def _read(self, key: str) -> Table:
        assert self._catalogue
        return self._catalogue.table(self._entries[key])

    def _stresses_of(self, section: Section) -> dict[float | None, str]:
        kind = _kind(sum(len(group.at) for group in section.tendons), effective_stress(section))
        if not self._catalogue or kind not in self._kinds:  # which spares most of a girder's stations a hash
            return {}
        return self._by_pattern.get(self._catalogue.pattern_of(section), {})

    def _keys_for(self, section: Section) -> tuple[str, ...]:
        """Of the table at its stress, or else those on either side of it, or else the nearest."""
        keys, stress = self._stresses_of(section), effective_stress(section)
        if stress in keys:
            return (keys[stress],)
        stored = [each for each in keys if each]  # steel with no prestress has other rules
        if not stress or not stored:
            return ()
        below = max((each for each in stored if each < stress), default=-np.inf)
        above = min((each for each in stored if each > stress), default=np.inf)
        if above - below <= WIDEST_GAP:
            return keys[below], keys[above]
        nearest = below if stress - below < above - stress else above
        return (keys[nearest],) if abs(nearest - stress) <= REACH else ()

    def _reading(self, section: Section, warping: bool) -> Reading | None:
        keys, stress = self._keys_for(section), effective_stress(section)
        if not keys or (warping and any(self._entries[key]["plane_only"] for key in keys)):
            return None
        tables, stored = [self._table(key) for key in keys], [self._entries[key]["stress_MPa"] for key in keys]
        if stress is None or stored == [stress]:
            return reading_of(tables[0], warping)
        # The trials stand at fixed stresses, so that no verdict depends on the order of the questions.
        if len(keys) == 2:
            trials = tuple(np.linspace(stored[0], stored[1], 5)[1:-1].tolist())
        else:
            offset = stress - stored[0]
            trials = (stored[0] + copysign(REACH_STEP * ceil(abs(offset) / REACH_STEP), offset),)
        if (keys, trials, warping) not in self._margins:
            try:
                self._margins[keys, trials, warping] = measured_margin(tables, trials, warping)
            except (InputError, SolveError):  # a trial's prestress breaks the section, so there is no margin
                self._margins[keys, trials, warping] = None
        margin = self._margins[keys, trials, warping]
        return reading_at(tables, stress, margin) if margin else None
