"""Ask a catalogue which sections carry a table of loads, what it holds, and whether it is sound."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from surfaces.arrays import Mask
from surfaces.checks.loads import Loads, in_state, normal_forces, take
from surfaces.checks.record import Results
from surfaces.errors import InputError, located
from surfaces.section.model import Section
from surfaces.storage import PathLike
from surfaces.tables.check import check
from surfaces.tables.store import Catalogue, Entry, curves_path, is_outdated, table_path
from surfaces.tables.stored_curves import read_curves
from surfaces.tables.summary import FORCE_COLUMNS
from surfaces.tables.table import Table
from surfaces.units import UNITS

HARDEST = 20
_BOUND_SIZES = {f"{name}_bound_{unit}": UNITS["SI"].of_force(name).size for name, unit in FORCE_COLUMNS.items()}


@dataclass(frozen=True, eq=False)
class Match:
    entry: Entry  # its row of the index
    section: Section
    results: Results  # from exact solving


@dataclass(frozen=True, eq=False)
class Ranking:
    matches: tuple[Match, ...]  # lightest first
    pruned: int  # by the index alone
    read: int
    notes: tuple[str, ...] = ()
    unreadable: int = 0  # tables that are missing or damaged, and so were never tried


def list_catalogue(
    folder: PathLike,
    family: str | None = None,
    code: str | None = None,
    min_depth: float | None = None,
    max_depth: float | None = None,
) -> list[dict[str, Any]]:
    """The rows of the index, lightest first. `family` is any part of an entry's family or name."""
    return matching_entries(Catalogue(folder), family, code, min_depth, max_depth)


def matching_entries(
    catalogue: Catalogue,
    family: str | None = None,
    code: str | None = None,
    min_depth: float | None = None,
    max_depth: float | None = None,
) -> list[Entry]:
    return [
        entry
        for entry in catalogue.entries
        if (not family or family.lower() in f"{entry['family']}\n{entry['name']}".lower())
        and code in (None, entry["code"])
        and (min_depth or 0) - 1e-6 <= entry["depth_mm"] <= (np.inf if max_depth is None else max_depth) + 1e-6
    ]


def units_of(folder: PathLike, given: str | None) -> str:
    """The system that goes with a catalogue's loads and filters."""
    found = {given} if given else {entry["units"] for entry in Catalogue(folder).entries} or {"SI"}
    if len(found) > 1 or not found <= UNITS.keys():
        raise InputError(f"{folder}: say which of {', '.join(UNITS)} the loads and depths are in, with --units.")
    return found.pop()


def within_bounds(entry: Entry, loads: Loads) -> Mask:
    """False for the ultimate loads that the index alone shows to be beyond the entry's surfaces."""
    if is_outdated(entry) or (entry["plane_only"] and loads.warping):
        return np.ones(len(loads), dtype=bool)
    bounds = [entry[column] * size for column, size in _BOUND_SIZES.items()]
    axial, moment = loads["N"], loads["Mx"]
    within = (np.abs(normal_forces(loads)) <= bounds).all(axis=1)
    within &= moment - entry["top_mm"] * axial <= 1e6 * entry["sagging_bound_kNm"]
    within &= entry["bottom_mm"] * axial - moment <= 1e6 * entry["hogging_bound_kNm"]
    return np.asarray(within | (~in_state(loads, "ultimate")))


def query_catalogue(folder: PathLike, loads: Loads, top: int | None = 10, **filters: Any) -> Ranking:
    """The `top` lightest entries that pass every check. `filters` are those of `list_catalogue`."""
    catalogue = Catalogue(folder)
    matches: list[Match] = []
    pruned = read = 0
    hardest: Loads | None = None  # what failed the last entry will most likely fail the next
    for entry in matching_entries(catalogue, **filters):
        if top is not None and len(matches) >= top:
            break
        if not within_bounds(entry, loads).all():
            pruned += 1
            continue
        read += 1
        with located(entry["name"]):
            if hardest and not check(catalogue.section(entry), hardest).ok.all():
                continue
            table = catalogue.table(entry)
            results = check(table.section if table.outdated else table, loads)
            if results.ok.all() and not table.outdated:
                results = check(table.section, loads)
        if results.ok.all():
            matches.append(Match(entry, table.section, results))
        else:
            hardest = take(loads, np.lexsort((-results.utilisation, results.ok))[:HARDEST])
    return Ranking(tuple(matches), pruned, read, catalogue.notes, len(catalogue.faults))


def verify_catalogue(folder: PathLike) -> dict[str, str]:
    """Read every file whole. Gives what is wrong with each that is missing, damaged or misplaced."""
    catalogue = Catalogue(folder)
    faults = dict(catalogue.faults)
    for entry in catalogue.stored:
        try:
            catalogue.table(entry)
        except InputError as error:
            faults[table_path(entry["key"])] = str(error.__cause__)
    for path in catalogue.folder.glob(curves_path("*", "*")):
        try:
            read_curves(path)
        except InputError as error:
            faults[path.relative_to(catalogue.folder).as_posix()] = str(error.__cause__)
    return faults


def lightest_tables(folder: PathLike, top: int, **filters: Any) -> tuple[list[Table], int]:
    """The tables of the `top` lightest entries that pass the filters, and how many pass them."""
    catalogue = Catalogue(folder)
    entries = matching_entries(catalogue, **filters)
    return [catalogue.table(entry) for entry in entries[:top]], len(entries)
