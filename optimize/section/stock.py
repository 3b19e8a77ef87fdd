"""The stirrups that a section may have. All its strand counts share them."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from surfaces.codes.stirrup_trials import by_kind, too_far_apart
from surfaces.section.materials import Stirrups
from surfaces.section.model import Section
from surfaces.torsion.mass import stirrup_length, stirrup_mass


@dataclass(frozen=True, eq=False)
class Stock:
    """The distinct options, lightest first."""

    options: tuple[Stirrups | None, ...]
    masses: tuple[float, ...]  # kg/mm
    numbers: tuple[int, ...]  # among those that were given

    @cached_property
    def kinds(self) -> dict[int, list[int]]:
        """For the place of each option, those of all that differ from it only in spacing."""
        return {place: kind for kind in by_kind(self.options) for place in kind}


@lru_cache(maxsize=64)
def ruled_out(stock: Stock, section: Section) -> tuple[float, list[int]]:
    """`too_far_apart`, for a section with no tendons."""
    return too_far_apart(section, stock.options)


@lru_cache(maxsize=64)
def stock_of(section: Section, given: tuple[Stirrups | None, ...]) -> Stock:
    """For a section with no bars or tendons."""
    distinct: dict[object, tuple[float, int]] = {}
    for kind in by_kind(given):
        first = given[kind[0]]
        length = stirrup_length(section.model_copy(update={"stirrups": first}))
        # Where there is no flange to leave a hoop out of, the two are one.
        alike = first and first.model_copy(update={"flange_hoops": None, "spacing": None})
        for number in kind:
            mass = stirrup_mass(own := given[number], length)
            distinct.setdefault((alike, own and own.spacing, round(mass, 12)), (mass, number))
    masses, numbers = zip(*sorted(distinct.values()), strict=True)
    return Stock(tuple(given[each] for each in numbers), masses, numbers)
