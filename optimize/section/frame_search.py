"""The search of a frame: screening on each group's hard rows, and confirming on all of them."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import groupby, pairwise
from typing import Any, TypeVar

import numpy as np

from optimize.section.choices import Candidate, Choice
from optimize.section.frame import FrameProblem
from optimize.section.group import Group, Peak
from optimize.section.model_check import ModelCheck
from surfaces.arrays import Floats, Ints, Mask, Progress
from surfaces.checks.blocks import BLOCK_ROWS
from surfaces.checks.loads import Loads, take
from surfaces.checks.record import Check, Results, highest
from surfaces.codes.lookup import beam_for
from surfaces.codes.stirrup_trials import by_kind, with_spacings
from surfaces.errors import InputError, located
from surfaces.tables.judge import Judge
from surfaces.tables.store import Catalogue

SHAPES_AT_A_TIME = 8  # so that their meshes stay in the caches
Found = TypeVar("Found")


class FrameSearch:
    """It goes choice by choice, with the rows of many groups in one pass: a check costs most to set up."""

    def __init__(self, problem: FrameProblem, loads: Loads, choices: list[Choice], catalogue: Catalogue | None) -> None:
        self.problem, self.loads, self.choices, self.catalogue = problem, loads, choices, catalogue
        self.judge = Judge(catalogue)

    def run(self, groups: list[Group], tell: Progress) -> None:
        unsettled = groups
        while unsettled:
            for group in unsettled:
                group.begin_round()
            for choice in self._lightest_first(unsettled):
                tell(len(groups) - len(unsettled), len(groups))
                self._screen(choice, unsettled)
            hopes: dict[Choice, dict[Group, Candidate]] = defaultdict(dict)
            for group in unsettled:
                for candidate in filter(group.is_hope, group.best()):
                    hopes[candidate.choice][group] = candidate
            for choice in filter(hopes.__contains__, self.choices):
                self._confirm(choice, {group: each for group, each in hopes[choice].items() if group.is_hope(each)})
            unsettled = [group for group in unsettled if not group.is_settled]
        tell(len(groups), len(groups))

    def _lightest_first(self, groups: list[Group]) -> Iterator[Choice]:
        """Among a few shapes at a time, so that little is tried that a lighter choice goes on to displace."""
        shapes = [list(each) for _, each in groupby(self.choices, lambda each: (each.section.shape, each.section.deck))]
        for start in range(0, len(shapes), SHAPES_AT_A_TIME):
            limit = max(group.mass_to_beat for group in groups)
            choices = (each for shape in shapes[start : start + SHAPES_AT_A_TIME] for each in shape)
            light = [each for each in choices if each.strand_mass + each.bar_mass <= limit]
            yield from sorted(light, key=lambda each: each.least_mass)

    def _screen(self, choice: Choice, groups: list[Group]) -> None:
        """Find each group's hope among this choice's candidates, if it could be among the best."""
        groups = [group for group in groups if group.due(choice) is not None]
        # No stirrups can save what fails these. Each costs more than the last.
        for passing in (self.judge.within_bounds, self.judge.within_reach, self.judge.within_other_limits):
            verdicts = _for_each(choice, groups, partial(self._on_hard_rows, partial(passing, choice.section)))
            for group in (group for group in groups if not verdicts.get(group)):
                group.close(choice)
            groups = [group for group in groups if verdicts.get(group)]
        try:
            if groups:
                self._screen_stirrups(choice, groups)
        except InputError as error:
            for group in groups:
                group.refuse(choice, str(error))
                group.close(choice)

    def _screen_stirrups(self, choice: Choice, groups: list[Group]) -> None:
        """When a candidate is first due, its other spacings are tried with it."""
        verdicts: dict[Group, dict[int, bool]] = {group: {} for group in groups}
        kinds = {number: kind for kind in by_kind([each.stirrups for each in choice.candidates]) for number in kind}
        for number, candidate in enumerate(choice.candidates):
            due = {group: own for group in verdicts if (own := group.due(choice)) is not None}
            if not due:
                return
            if any(own == number and number not in verdicts[group] for group, own in due.items()):
                wanted = {group: _worth_trying(choice, kinds[number], group, verdicts[group]) for group in due}
                groups = [group for group in due if wanted[group]]
                found = _for_each(choice, groups, partial(self._in_shear, choice, wanted))
                for group in groups:
                    verdicts[group] |= found.get(group) or dict.fromkeys(wanted[group], False)
            for group in (group for group, own in due.items() if own == number):
                if verdicts[group].get(number):
                    group.hope(candidate)
                else:
                    group.refute(choice)

    def _in_shear(
        self, choice: Choice, wanted: dict[Group, list[int]], groups: Sequence[Group]
    ) -> Iterator[dict[int, bool]]:
        """Whether each group's hard rows pass with each of the candidates that it wants. All are of one kind."""
        numbers = sorted({number for group in groups for number in wanted[group]})
        tried = np.array([[number in wanted[group] for group in groups] for number in numbers])

        def passing(loads: Loads) -> Mask:
            options, counts = [choice.candidates[each].stirrups for each in numbers], [len(g.hard) for g in groups]
            return self.judge.trials(choice.section, loads).in_shear(options, tried.repeat(counts, axis=1)).T

        for group, found in zip(groups, self._on_hard_rows(passing, groups), strict=True):
            yield {number: ok for number, ok in zip(numbers, found, strict=True) if number in wanted[group]}

    def _on_hard_rows(self, passing: Callable[[Loads], Mask], groups: Sequence[Group]) -> list[Any]:
        """Whether all the hard rows of each group pass. The loads run along the first axis of `passing`."""
        ok = passing(take(self.loads, np.concatenate([group.hard for group in groups])))
        found: list[Any] = np.logical_and.reduceat(ok, np.cumsum([0, *(len(g.hard) for g in groups[:-1])])).tolist()
        return found

    def _confirm(self, choice: Choice, hopes: dict[Group, Candidate]) -> None:
        for group, candidate in list(hopes.items()):
            if (model := self._model(group)) and not model.may_pass(candidate.section):
                group.refute(choice)
                del hopes[group]
        groups = list(hopes)
        for kind in by_kind([each.stirrups for each in hopes.values()]):
            ends = np.cumsum([len(groups[each].rows) for each in kind]) // BLOCK_ROWS
            for batch in ([groups[each] for each in np.array(kind)[ends == end]] for end in np.unique(ends)):
                found = _for_each(choice, batch, partial(self._peaks, hopes))
                for group in batch:
                    if group in found:
                        group.record(hopes[group], *found[group])
                    else:
                        group.refute(choice)

    def _peaks(
        self, hopes: dict[Group, Candidate], groups: Sequence[Group]
    ) -> Iterator[tuple[list[Peak], tuple[str, ...]]]:
        """Of every row of each group, with the notes. Their hopes differ only in spacing."""
        loads, counts = take(self.loads, np.concatenate([each.rows for each in groups])), [len(g.rows) for g in groups]
        beam = beam_for(hopes[groups[0]].choice.section, loads)
        beam = with_spacings(beam, [hopes[group].stirrups for group in groups], counts)
        rows, findings = self.judge.deciding(beam, loads, counts)
        used, starts = np.fmax([each.utilisation for each in findings.checks], -1.0), np.cumsum([0, *counts])
        for group, start, (first, last) in zip(groups, starts, pairwise(np.searchsorted(rows, starts)), strict=False):
            peaks = _peaks_of(findings.checks, used[:, first:last], rows[first:last] - start)
            if (model := self._model(group)) and (checks := model.checks(hopes[group].section)):
                peaks += _peaks_of(checks, np.fmax([checks[0].utilisation], -1.0), np.arange(len(group.rows)))
            yield peaks, findings.notes

    def _model(self, group: Group) -> ModelCheck | None:
        problem = self.problem
        return ModelCheck(problem.model, problem.model_span, group.loads, self.catalogue) if problem.model else None

    def nearest(self, group: Group) -> tuple[Candidate, Results] | None:
        """Of the heaviest candidate of each choice, the one that fails least; none if the group has a design."""
        if group.passed:
            return None
        hard, used = take(self.loads, group.hard), {}
        for choice in self.choices:
            with suppress(InputError):
                used[choice.candidates[-1]] = highest(
                    self.judge.solve(choice.candidates[-1].section, hard).checks
                ).max()
        with located(f"group {group.name}"):
            if not used:
                raise InputError(f"no section can be checked. {next(iter(group.refused.values()), '')}")
            candidate, model = min(used, key=used.__getitem__), self._model(group)
            results = self.judge.solve(candidate.section, group.loads)
        return candidate, model.added_to(results, candidate.section) if model else results


def _for_each(
    choice: Choice, groups: Sequence[Group], work: Callable[[Sequence[Group]], Iterable[Found]]
) -> dict[Group, Found]:
    """All together if they can be. A group for which the choice is refused is left out, and keeps the reason."""
    try:
        return dict(zip(groups, work(groups), strict=True)) if groups else {}
    except InputError as error:
        if len(groups) == 1:
            groups[0].refuse(choice, str(error))
            return {}
    return {key: found for group in groups for key, found in _for_each(choice, [group], work).items()}


def _worth_trying(choice: Choice, kind: list[int], group: Group, verdicts: dict[int, bool]) -> list[int]:
    """Those of a kind that are not yet refuted, and could be both among the group's best and this choice's lightest."""
    end = min((number for number, passes in verdicts.items() if passes), default=len(choice.candidates))
    numbers = range(group.due(choice) or 0, end)
    return [each for each in kind if each in numbers and choice.candidates[each].steel_mass <= group.mass_to_beat]


def _peaks_of(checks: Sequence[Check], used: Floats, rows: Ints) -> list[Peak]:
    """`used` runs over (check, row)."""
    columns = zip(checks, used.max(axis=1).tolist(), rows[used.argmax(axis=1)].tolist(), strict=True)
    return [Peak(check.name, check.detailing, utilisation, row) for check, utilisation, row in columns]
