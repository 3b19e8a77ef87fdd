"""The search of a frame: screening on each group's hard rows, and confirming on all of them."""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain, groupby, pairwise

import numpy as np

from optimize.section.choices import Candidate, Choice
from optimize.section.frame import FrameProblem
from optimize.section.group import Group, Peak
from optimize.section.model_check import ModelCheck
from optimize.section.screening import Screening, for_each, hard_loads_in
from surfaces.arrays import Floats, Ints, Progress
from surfaces.checks.blocks import BLOCK_ROWS
from surfaces.checks.loads import Loads, in_a_row, take
from surfaces.checks.record import Check, Results, highest
from surfaces.codes.lookup import beam_for
from surfaces.codes.stirrup_trials import by_kind, with_spacings
from surfaces.errors import InputError, located
from surfaces.tables.judge import Judge
from surfaces.tables.store import Catalogue

SHAPES_AT_A_TIME = 8  # so that their meshes stay in the caches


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
            for choices in self._few_shapes_at_a_time(unsettled):
                for _ in self._lightest_first(choices, unsettled):
                    tell(len(groups) - len(unsettled), len(groups))
            hopes: dict[Choice, dict[Group, Candidate]] = defaultdict(dict)
            for group in unsettled:
                for candidate in filter(group.is_hope, group.best()):
                    hopes[candidate.choice][group] = candidate
            for choice in filter(hopes.__contains__, self.choices):
                self._confirm(choice, {group: each for group, each in hopes[choice].items() if group.is_hope(each)})
            unsettled = [group for group in unsettled if not group.is_settled]
        tell(len(groups), len(groups))

    def _few_shapes_at_a_time(self, groups: list[Group]) -> Iterator[list[Choice]]:
        """Of their choices, those that may be light enough."""
        shapes = [list(each) for _, each in groupby(self.choices, lambda each: (each.section.shape, each.section.deck))]
        for start in range(0, len(shapes), SHAPES_AT_A_TIME):
            limit = max(group.mass_to_beat for group in groups)
            choices = (each for shape in shapes[start : start + SHAPES_AT_A_TIME] for each in shape)
            yield [each for each in choices if each.strand_mass + each.bar_mass <= limit]

    def _lightest_first(self, choices: list[Choice], groups: list[Group]) -> Iterator[float]:
        """Screen them, a step for each item, so that little is tried that a lighter choice goes on to displace.

        Each screening yields the mass that it would try next, and the merge resumes the one with the least.
        """
        hard = hard_loads_in(self.loads)
        screenings = (chain([each.least_mass], Screening(each, hard, self.judge).run(groups)) for each in choices)
        return heapq.merge(*screenings)

    def _confirm(self, choice: Choice, hopes: dict[Group, Candidate]) -> None:
        for group, candidate in list(hopes.items()):
            if (model := self._model(group)) and not model.may_pass(candidate.section):
                group.refute(choice)
                del hopes[group]
        groups = list(hopes)
        for kind in by_kind([each.stirrups for each in hopes.values()]):
            ends = np.cumsum([len(groups[each].rows) for each in kind]) // BLOCK_ROWS
            for batch in ([groups[each] for each in np.array(kind)[ends == end]] for end in np.unique(ends)):
                found = for_each(choice, batch, partial(self._peaks, hopes))
                for group in batch:
                    if group in found:
                        group.record(hopes[group], *found[group])
                    else:
                        group.refute(choice)

    def _peaks(
        self, hopes: dict[Group, Candidate], groups: Sequence[Group]
    ) -> Iterator[tuple[list[Peak], tuple[str, ...]]]:
        """Of every row of each group, with the notes. Their hopes differ only in spacing."""
        loads, counts = in_a_row([each.loads for each in groups]), [len(each.rows) for each in groups]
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
        hard, used, reasons = take(self.loads, group.hard), {}, list(group.refused.values())
        for choice in self.choices:
            try:
                heaviest = choice.candidates[-1]
                used[heaviest] = highest(self.judge.solve(heaviest.section, hard).checks).max()
            except InputError as error:
                reasons.append(str(error))
        with located(f"group {group.name}"):
            if not used:
                raise InputError(f"no section can be checked. {reasons[0]}")
            candidate, model = min(used, key=used.__getitem__), self._model(group)
            results = self.judge.solve(candidate.section, group.loads)
        return candidate, model.added_to(results, candidate.section) if model else results


def _peaks_of(checks: Sequence[Check], used: Floats, rows: Ints) -> list[Peak]:
    """`used` runs over (check, row)."""
    columns = zip(checks, used.max(axis=1).tolist(), rows[used.argmax(axis=1)].tolist(), strict=True)
    return [Peak(check.name, check.detailing, utilisation, row) for check, utilisation, row in columns]
