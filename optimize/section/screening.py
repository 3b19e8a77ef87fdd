"""One choice against the hard rows of many groups, in as few calls as it can: a check costs most to set up."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate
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

ALL_ROWS, NO_ROW = -1, -2  # in place of a row's number
Verdicts = dict[int, bool]  # on a group's hard rows, by the number of the candidate
Found = TypeVar("Found")


class Screening:
    """It finds each group's hope among the choice's candidates, if that could be among the group's best."""

    def __init__(self, choice: Choice, loads: Loads, judge: Judge) -> None:
        self.choice, self.loads, self.judge = choice, loads, judge

    def run(self, groups: list[Group]) -> Iterator[float]:
        """It pauses at the mass of heavier stirrups, as another choice may make it needless to try them."""
        choice, judge = self.choice, self.judge
        groups = self._within(judge.within_bounds, [group for group in groups if group.due(choice) is not None])
        try:
            verdicts = self._foregone(groups)
            misfitting = [group for group in groups if self._expects_only_misfits(group, verdicts[group])]
            others = [group for group in groups if group not in misfitting]
            if groups := misfitting + self._within(judge.within_other_limits, self._within(judge.within_reach, others)):
                yield from self._try_stirrups(groups, verdicts)
        except InputError as error:
            for group in groups:
                group.refuse(choice, str(error))
                group.close(choice)

    def _within(self, limits: Callable[[Section, Loads], Mask], groups: list[Group]) -> list[Group]:
        """No stirrups can save the others."""

        def passing(groups: Sequence[Group]) -> Any:
            rows, starts = _hard_rows(groups)
            return np.logical_and.reduceat(limits(self.choice.section, take(self.loads, rows)), starts)

        verdicts = for_each(self.choice, groups, passing)
        for group in (group for group in groups if not verdicts.get(group)):
            group.close(self.choice)
        return [group for group in groups if verdicts.get(group)]

    def _foregone(self, groups: list[Group]) -> dict[Group, Verdicts]:
        """Those that need no check, as the code bounds the spacing of hoops."""
        torque, numbers = 0.0, list[int]()
        if any(group.torque for group in groups):
            torque, numbers = ruled_out(
                self.choice.stock, self.choice.section.model_copy(update={"name": "", "tendons": ()})
            )
        return {group: dict.fromkeys(numbers if group.torque > torque else (), False) for group in groups}

    def _expects_only_misfits(self, group: Group, verdicts: Verdicts) -> bool:
        """They are refuted sooner than the surface is consulted."""
        options = self.choice.stock.options
        numbers = self._worth_trying(range(len(options)), group, self._first_open(group, verdicts), verdicts)
        return all(group.misfits and options[each] in group.misfits for each in numbers)

    def _first_open(self, group: Group, verdicts: Verdicts) -> int | None:
        """The group's due candidate, once it has taken in the verdicts that are known."""
        while (number := group.due(self.choice)) is not None and number in verdicts:
            if verdicts[number]:
                group.hope(self.choice.candidates[number])
            else:
                group.refute(self.choice)
        return number

    def _worth_trying(
        self, numbers: Iterable[int], group: Group, first: int | None, verdicts: Verdicts
    ) -> Iterator[int]:
        """Those that are still open, and could be both among the group's best and the lightest of this choice."""
        end = min((number for number, passes in verdicts.items() if passes), default=np.inf)
        for number in numbers:
            if first is None or number >= end or self.choice.candidates[number].steel_mass > group.mass_to_beat:
                return
            if number >= first and number not in verdicts:
                yield number

    def _try_stirrups(self, groups: list[Group], verdicts: dict[Group, Verdicts]) -> Iterator[float]:
        """When a candidate is first due, its other spacings are tried with it."""
        choice, reached = self.choice, None
        while due := {each: own for each in groups if (own := self._first_open(each, verdicts[each])) is not None}:
            groups, number = list(due), min(due.values())
            is_heavier = reached is not None and number > reached
            if is_heavier and not any(True in verdicts[each].values() for each in groups if due[each] == number):
                yield choice.candidates[number].steel_mass
            else:
                kind = choice.stock.kinds[number]
                wanted = {each: list(self._worth_trying(kind, each, due[each], verdicts[each])) for each in groups}
                found = for_each(choice, [each for each in groups if wanted[each]], partial(self._in_shear, wanted))
                for group in groups:
                    verdicts[group] |= found.get(group, dict.fromkeys(wanted[group], False))
            reached = number

    def _in_shear(self, wanted: dict[Group, list[int]], groups: Sequence[Group]) -> Iterator[Verdicts]:
        """Each group's verdicts on the candidates that it wants. One whose misfit has come to pass stays open."""
        numbers, (rows, starts) = sorted({each for group in groups for each in wanted[group]}), _hard_rows(groups)
        options = [self.choice.stock.options[each] for each in numbers]
        asked = [
            [group.misfits.get(option, ALL_ROWS) if number in wanted[group] else NO_ROW for group in groups]
            for number, option in zip(numbers, options, strict=True)
        ]
        by_row = np.repeat(asked, np.diff(starts, append=len(rows)), axis=1)
        trials = self.judge.trials(self.choice.section, take(self.loads, rows))
        strong, detailed = trials.strong_and_detailed(options, (by_row == ALL_ROWS) | (by_row == rows))
        passing = np.logical_and.reduceat(strong & detailed, starts, axis=1).tolist()
        misfits = np.maximum.reduceat(np.where(detailed, NO_ROW, rows), starts, axis=1).tolist()
        for column, group in enumerate(groups):
            verdicts = {}
            for line in map(numbers.index, wanted[group]):
                if asked[line][column] == ALL_ROWS or not passing[line][column]:
                    verdicts[numbers[line]] = passing[line][column]
                if misfits[line][column] == NO_ROW:
                    group.misfits.pop(options[line], None)
                else:
                    group.misfits[options[line]] = misfits[line][column]
            yield verdicts


def _hard_rows(groups: Sequence[Group]) -> tuple[Ints, Ints]:
    """And where those of each group start."""
    rows = [each.hard for each in groups]
    return np.concatenate(rows), np.array([0, *accumulate(map(len, rows[:-1]))])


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
