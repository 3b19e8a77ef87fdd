"""One choice against the hard rows of many groups, in as few calls as it can: a check costs most to set up."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from itertools import accumulate, count
from typing import Any, TypeVar

import numpy as np

from optimize.section.choices import Choice
from optimize.section.group import Group
from optimize.section.stock import ruled_out
from surfaces.arrays import Ints, Mask
from surfaces.checks.loads import Loads, take
from surfaces.errors import InputError
from surfaces.section.model import Section
from surfaces.tables.judge import Judge

Verdicts = dict[int, bool]  # on a group's hard rows, by the number of the candidate
HardLoads = Callable[..., tuple[Loads, Ints]]  # of some groups, and where those of each start
Found = TypeVar("Found")


class Screening:
    """It finds each group's hope among the choice's candidates, if that could be among the group's best."""

    def __init__(self, choice: Choice, hard_loads: HardLoads, judge: Judge) -> None:
        self.choice, self._hard_loads, self.judge = choice, hard_loads, judge

    def run(self, groups: list[Group]) -> Iterator[float]:
        """It pauses at the mass of heavier stirrups, as another choice may make it needless to try them."""
        choice, judge = self.choice, self.judge
        groups = self._within(judge.within_bounds, [group for group in groups if group.due(choice) is not None])
        verdicts = self._foregone(groups)
        groups = [group for group in groups if self._advance(group, verdicts[group]) is not None]
        groups = self._within(judge.within_other_limits, self._within(judge.within_reach, groups))
        try:
            for group in (each for each in groups if not (each.is_sheared or choice.section.truss.Vp)):
                verdicts[group] = dict.fromkeys(range(len(choice.stock.options)), True)
            yield from self._try_stirrups(groups, verdicts)
        except InputError as error:
            for group in groups:
                group.refuse(choice, str(error))
                group.close(choice)

    def _within(self, limits: Callable[[Section, Loads], Mask], groups: list[Group]) -> list[Group]:
        """No stirrups can save the others."""

        def passing(groups: Sequence[Group]) -> Any:
            loads, starts = self._hard_loads(*groups)
            return np.logical_and.reduceat(limits(self.choice.section, loads), starts).tolist()

        verdicts = for_each(self.choice, groups, passing)
        for group in (group for group in groups if not verdicts.get(group)):
            group.close(self.choice)
        return [group for group in groups if verdicts.get(group)]

    def _foregone(self, groups: list[Group]) -> dict[Group, Verdicts]:
        """Those that need no check, as the code bounds the spacing of hoops."""
        torque, numbers = 0.0, list[int]()
        if any(group.torque for group in groups):
            section = self.choice.section.model_copy(update={"name": "", "tendons": ()})
            with suppress(InputError):  # it is reported if the search gets as far as the stirrups
                torque, numbers = ruled_out(self.choice.stock, section)
        return {group: dict.fromkeys(numbers if group.torque > torque else (), False) for group in groups}

    def _advance(self, group: Group, verdicts: Verdicts) -> int | None:
        """Tell the group the known verdicts, lightest first. Gives its first candidate that has none, if any is due."""
        while (number := group.due(self.choice)) is not None and number in verdicts:
            if verdicts[number]:
                group.hope(self.choice.candidates[number])
            else:
                group.refute(self.choice, next(each for each in count(1) if verdicts.get(number + each) is not False))
        return number

    def _worth_trying(self, kind: list[int], group: Group, first: int, verdicts: Verdicts) -> list[int]:
        """Those that are still open, and could be both among the group's best and the lightest of this choice."""
        masses = self.choice.masses
        end = min((number for number, passes in verdicts.items() if passes), default=len(masses))
        untried = (each for each in kind if first <= each < end and each not in verdicts)
        return [each for each in untried if masses[each] <= group.mass_to_beat]

    def _try_stirrups(self, groups: list[Group], verdicts: dict[Group, Verdicts]) -> Iterator[float]:
        """When a candidate is first due, its other spacings are tried with it."""
        choice, reached = self.choice, None
        while due := {each: own for each in groups if (own := self._advance(each, verdicts[each])) is not None}:
            groups, number = list(due), min(due.values())
            is_heavier = reached is not None and number > reached
            if is_heavier and not any(True in verdicts[each].values() for each in groups if due[each] == number):
                yield choice.masses[number]
            else:
                kind = choice.stock.kinds[number]
                wanted = {each: self._worth_trying(kind, each, due[each], verdicts[each]) for each in groups}
                found = for_each(choice, [each for each in groups if wanted[each]], partial(self._in_shear, wanted))
                for group in groups:
                    verdicts[group] |= found.get(group, dict.fromkeys(wanted[group], False))
            reached = number

    def _in_shear(self, wanted: dict[Group, list[int]], groups: Sequence[Group]) -> Iterator[Verdicts]:
        """Each group's verdicts on the candidates that it wants. All are of one kind."""
        numbers, (loads, starts) = (
            sorted({each for group in groups for each in wanted[group]}),
            self._hard_loads(*groups),
        )
        asked = [[number in wanted[group] for group in groups] for number in numbers]
        trials = self.judge.trials(self.choice.section, loads)
        options = [self.choice.stock.options[each] for each in numbers]
        passing = trials.in_shear(options, np.repeat(asked, [len(group.hard) for group in groups], axis=1))
        for group, found in zip(groups, np.logical_and.reduceat(passing, starts, axis=1).T.tolist(), strict=True):
            yield {number: ok for number, ok in zip(numbers, found, strict=True) if number in wanted[group]}


def hard_loads_in(frame: Loads) -> HardLoads:
    """It is good until a group gains hard rows. Most stages, and many choices, ask for the same groups."""

    @lru_cache(maxsize=4)
    def of_groups(*groups: Group) -> tuple[Loads, Ints]:
        rows = [each.hard for each in groups]
        return take(frame, np.concatenate(rows)), np.array([0, *accumulate(map(len, rows[:-1]))])

    return of_groups


def for_each(
    choice: Choice, groups: Sequence[Group], work: Callable[[Sequence[Group]], Iterable[Found]]
) -> dict[Group, Found]:
    """All together if they can be. A group for which the choice is refused is left out, and keeps the reason."""
    try:
        return dict(zip(groups, work(groups), strict=True)) if groups else {}
    except InputError as error:
        if len(groups) == 1:
            groups[0].refuse(choice, str(error))
            return {}
    return {key: found for group in groups for key, found in for_each(choice, [group], work).items()}
