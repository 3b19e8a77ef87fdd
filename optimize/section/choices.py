"""The sections to choose from, each with the stirrups that it may have."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from math import isclose

from optimize.section.frame import FrameProblem, one_section
from optimize.section.problem import SectionProblem, section_with
from optimize.section.stock import Stock, stock_of
from surfaces.errors import InputError, located
from surfaces.files.definitions import as_input_errors
from surfaces.section.materials import Stirrups, Tendons, area_of, stirrup_name
from surfaces.section.model import Section, regions
from surfaces.tables.family import StirrupChoices, stirrup_options
from surfaces.tables.query import matching_entries
from surfaces.tables.store import Catalogue, Entry, Members
from surfaces.torsion.mass import STEEL_DENSITY, strand_mass
from surfaces.units import UNITS


@dataclass(frozen=True, eq=False)
class Choice:
    """A section but for its stirrups. Masses are in kg/mm."""

    name: str
    section: Section
    stirrups: tuple[Stirrups | None, ...]
    entries: tuple[Entry, ...] = ()  # the one that each of `stirrups` belongs to, or one for them all
    bar_mass: float = 0.0  # only where the bars come with the choice

    @cached_property
    def strands(self) -> int:
        return sum(len(group.at) for group in self.section.tendons)

    @cached_property
    def strand_mass(self) -> float:
        return strand_mass(self.section)

    @cached_property
    def stock(self) -> Stock:
        return stock_of(self.section.model_copy(update={"name": "", "bars": (), "tendons": ()}), self.stirrups)

    @cached_property
    def candidates(self) -> list["Candidate"]:
        """In the order of `stock`."""
        stock = self.stock
        entries: Sequence[Entry | None] = self.entries or (None,)
        entries = [entries[each] for each in stock.numbers] if len(entries) > 1 else [entries[0]] * len(stock.numbers)
        return list(map(partial(Candidate, self), stock.options, stock.masses, entries))

    @cached_property
    def masses(self) -> list[float]:
        """The `steel_mass` of each of `candidates`, which most choices never make."""
        return [self.strand_mass + self.bar_mass + each for each in self.stock.masses]

    @cached_property
    def least_mass(self) -> float:
        with suppress(InputError):  # stirrups that do not fit are reported if the search gets as far as them
            return self.masses[0]
        return self.strand_mass + self.bar_mass


@dataclass(frozen=True, eq=False)
class Candidate:
    choice: Choice
    stirrups: Stirrups | None
    stirrup_mass: float
    entry: Entry | None

    @cached_property
    def section(self) -> Section:
        return self.choice.section.model_copy(update={"stirrups": self.stirrups})

    @cached_property
    def steel_mass(self) -> float:
        return self.choice.strand_mass + self.choice.bar_mass + self.stirrup_mass

    @cached_property
    def rank(self) -> tuple[float, float, float, int, str]:
        """Of equal steel, the less and weaker concrete comes first."""
        area, fc = regions(self.choice.section)[0].area, self.choice.section.concrete.fc
        return round(self.steel_mass, 12), area, fc, self.choice.strands, self.choice.name


@lru_cache(maxsize=1)
def _with_and_without_flange_hoops(choices: StirrupChoices) -> tuple[Stirrups, ...]:
    options = tuple(stirrup_options(choices))
    return options + tuple(each.model_copy(update={"flange_hoops": False}) for each in options)


def strand_counts(problem: SectionProblem) -> list[Choice]:
    stirrups = _with_and_without_flange_hoops(problem.stirrups)
    return [
        Choice(f"{problem.name}, {count} strands", section_with(problem, count), stirrups)
        for count in sorted(set(problem.strands.counts))
    ]


def choices_of(problem: FrameProblem, catalogue: Catalogue | None) -> list[Choice]:
    """Those of one shape come together, so that it is meshed once. The largest need least steel, so they go first."""
    if problem.shape:
        return strand_counts(one_section(problem))
    if catalogue is None:
        raise InputError("shape is missing. Give one, or choose among a catalogue's entries with --catalogue.")
    alike: dict[Section, Members] = {}
    for section, members in _bodies(problem, catalogue):
        alike.setdefault(section, []).extend(members)
    if not alike:
        raise InputError(f"no entry of {catalogue.folder} has this file's code, grade, strands, family and depth.")
    if len(codes := {section.code for section in alike}) > 1:
        raise InputError(f"code is missing. The catalogue has entries under {', '.join(sorted(codes))}: name one.")
    choices = [_choice(problem, section, entries) for section, entries in alike.items()]
    return sorted(choices, key=lambda each: (-regions(each.section)[0].area, each.strand_mass + each.bar_mass))


def _bodies(problem: FrameProblem, catalogue: Catalogue) -> Iterator[tuple[Section, Members]]:
    """Those that the file's keys select, with what it says of units, materials and rules in place of their own."""
    given = problem.model_fields_set
    code = problem.code if "code" in given else None
    changes = {key: getattr(problem, key) for key in ("limits", "factors", "truss", "concrete") if key in given}
    selected = (
        entry
        for entry in matching_entries(catalogue, problem.family, code, problem.min_depth, problem.max_depth)
        if (not problem.concrete or isclose(problem.concrete.fc, entry["fc_MPa"], rel_tol=1e-6))
        and (not problem.strands or entry["strands"] in problem.strands.counts)
    )
    for section, members in catalogue.bodies(selected):
        entry = members[0][0]
        if "units" not in given and section.units != problem.units:
            raise InputError(f"units is missing. Say which the loads are in: {entry['name']} is in {section.units}.")
        section = section.model_copy(
            update={key: each for key, each in changes.items() if each} | {"units": problem.units}
        )
        if problem.strands:
            material = problem.strands.model_dump(exclude={"counts", "stresses", "at"})
            tendons = tuple(Tendons(**material, at=group.at) for group in section.tendons)
            with located(entry["name"]), as_input_errors():  # larger strands may not fit
                section = Section.model_validate(dict(section) | {"tendons": tendons})
        yield section, members


def _choice(problem: FrameProblem, section: Section, entries: Members) -> Choice:
    first, own = entries[0]
    name = first["name"].replace(f", {stirrup_name(own, UNITS[first['units']])}", "") if own else first["name"]
    bar_mass = STEEL_DENSITY * sum(area_of(group) * len(group.at) for group in section.bars)
    section = section.model_copy(update={"name": name})
    if problem.stirrups:
        return Choice(name, section, _with_and_without_flange_hoops(problem.stirrups), (first,), bar_mass)
    members, stirrups = zip(*entries, strict=True)
    return Choice(name, section, stirrups, members, bar_mass)
