"""A catalogue's folder: tables named for their content, their curves, and an index of them."""

import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from operator import itemgetter
from pathlib import Path
from typing import Any

import pyarrow as pa

from surfaces.errors import InputError, located
from surfaces.section.materials import Stirrups
from surfaces.section.model import Section, without_truss
from surfaces.storage import PathLike, write_whole
from surfaces.tables import parquet
from surfaces.tables.stored_curves import read_curves
from surfaces.tables.table import FIRST_METHOD, METHOD, Table, pattern_hash, surface_hash

VERSION = 1
INDEX = "index.parquet"
SHARED_PARTS = ("shape", "concrete", "bars", "tendons", "stirrups", "deck", "limits", "factors", "truss")
Entry = dict[str, Any]
Members = list[tuple[Entry, Stirrups | None]]  # entries that differ only in name and stirrups


def table_path(key: str) -> str:
    return f"tables/key={key}/table.parquet"


def curves_path(surface: str, name: str) -> str:
    return f"curves/surface_hash={surface}/{name}.parquet"


def is_outdated(entry: Entry) -> bool:
    """Whether its table, bounds and capacities come from another method than this release's."""
    return bool(entry["method"] != METHOD)


def _completed(entry: Entry) -> Entry:
    """With the columns that earlier files lack."""
    if entry.get("plane_only") is not None:
        return entry
    first = {"method": FIRST_METHOD, "definition_hash": entry["key"], "plane_only": False}
    first |= dict.fromkeys(("pattern_hash", "stress_MPa", "body_hash", "stirrups"))
    return entry | {name: value for name, value in first.items() if entry.get(name) is None}


def _rows(table: pa.Table) -> list[Entry]:
    """Several times faster than pyarrow's own."""
    columns = [each.to_pylist() if each.null_count else each.to_numpy().tolist() for each in table.columns]
    blank = dict.fromkeys(table.column_names)  # a copy has its full size from the start
    rows = [blank.copy() for _ in range(len(table))]
    for row, values in zip(rows, zip(*columns, strict=True), strict=True):
        row.update(zip(blank, values, strict=True))
    return rows


def _keys_in(folder: Path) -> set[str]:
    """Of the tables that are there. A glob takes several times as long."""
    with suppress(OSError), os.scandir(folder / "tables") as found:
        keys = (each.name.removeprefix("key=") for each in found if each.name.startswith("key="))
        return {key for key in keys if os.access(f"{folder}/{table_path(key)}", os.F_OK)}
    return set()


@lru_cache(maxsize=256)
def _stirrups(text: str | None) -> Stirrups | None:
    return Stirrups.model_validate_json(text) if text else None


def _indexed(folder: Path) -> dict[str, Entry]:
    """A damaged index counts as empty, but one of a later release, or a user's own file, is refused."""
    if not (folder / INDEX).exists():
        return {}
    with located(folder / INDEX):
        try:
            return {row["key"]: row for row in _rows(parquet.read_parquet(folder / INDEX, "catalogue", VERSION)[1])}
        except parquet.DamagedError:
            return {}


class Catalogue:
    """The tables are the truth and the index is their cache, so a killed or concurrent build loses nothing."""

    def __init__(self, folder: PathLike, must_exist: bool = True) -> None:
        self.folder = Path(folder)
        if must_exist and not any((self.folder / name).exists() for name in (INDEX, "tables")):
            raise InputError(f"{folder}: this is not a catalogue. Make one with `bimoment catalogue build`.")
        indexed, present = _indexed(self.folder), _keys_in(self.folder)
        self._patterns: dict[Section, str] = {}
        self._parts: dict[str, object] = {}
        self.faults = {table_path(key): "it is in the index, but missing." for key in indexed.keys() - present}
        found = [_completed(entry) for key in present if (entry := indexed.get(key) or self._from_header(key))]
        self.stored = sorted(found, key=itemgetter("mass_kg_m", "fc_MPa", "name", "key"))
        self.current = [each for each in self.stored if not is_outdated(each)]
        self.entries = self.stored
        if len(self.current) < len(self.stored):  # an outdated table stays on disk once it is rebuilt, but counts once
            rebuilt = {each["definition_hash"] for each in self.current}
            self.entries = [
                each for each in self.stored if not (is_outdated(each) and each["definition_hash"] in rebuilt)
            ]

    @property
    def notes(self) -> tuple[str, ...]:
        """What whoever uses the catalogue should be told."""
        count = len(self.entries) - len(self.current)
        advice = (
            f"{count} of the catalogue's {len(self.entries)} entries were swept by another release. Their stored "
            "surfaces, capacities and curves are outdated, so their sections are solved instead. A rebuild with "
            "`bimoment catalogue build` would be quicker."
        )
        unread = f"{len(self.faults)} tables are missing or damaged, and left out. `catalogue verify` names them."
        return (advice,) * bool(count) + (unread,) * bool(self.faults)

    def _from_header(self, key: str) -> Entry | None:
        try:
            header = parquet.read_header(self.folder / table_path(key))
            return {"key": key, **header["summary"], "surface_hash": header["surface_hash"], "path": table_path(key)}
        except InputError as error:
            self.faults[table_path(key)] = str(error)
            return None

    def write_index(self) -> None:
        rows = pa.Table.from_pylist(self.stored) if self.stored else pa.table({"key": pa.array([], pa.string())})
        write_whole(self.folder / INDEX, parquet.parquet_bytes(rows, {"format": "catalogue", "version": VERSION}))

    def table(self, entry: Entry) -> Table:
        return parquet.read_entry(self.folder / table_path(entry["key"]), entry["key"])

    def section(self, entry: Entry) -> Section:
        """From the table's header alone. Entries share their shapes and steel, so each is validated and hashed once."""
        with located(path := self.folder / table_path(entry["key"])):
            given = parquet.read_header(path)["section"]
            texts = {key: f"{key} = {given[key]}" for key in SHARED_PARTS if key in given}
            known = {key: self._parts[text] for key, text in texts.items() if text in self._parts}
            section = Section.model_validate(given | known)
        self._parts |= {text: getattr(section, key) for key, text in texts.items()}
        return section

    def bodies(self, entries: Iterable[Entry]) -> Iterator[tuple[Section, Members]]:
        """Each section but for its name and stirrups, with the entries that share it. One header is read for each."""
        alike: dict[str, list[Entry]] = {}
        for entry in entries:
            alike.setdefault(entry["body_hash"] or entry["key"], []).append(entry)
        for first, *others in alike.values():
            section = self.section(first)
            if not is_outdated(first):
                self._patterns[without_truss(section)] = first["pattern_hash"]
            members = [(first, section.stirrups), *((each, _stirrups(each["stirrups"])) for each in others)]
            yield section.model_copy(update={"name": "", "stirrups": None}), members

    def pattern_of(self, section: Section) -> str:
        """Its `pattern_hash`, which the index already has for one of `bodies`."""
        return self._patterns.get(without_truss(section)) or pattern_hash(section)

    def curves_for(self, section: Section) -> list[pa.Table]:
        """The hash holds the method, so outdated curves are never found."""
        return [read_curves(path) for path in self.folder.glob(curves_path(surface_hash(section), "*"))]
