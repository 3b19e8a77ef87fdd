"""The design problem of a frame: a table of loads in groups, and the sections to choose from."""

from collections import defaultdict
from itertools import count
from typing import Self

import numpy as np
from pydantic import Field, model_validator

from optimize.section.problem import SectionProblem
from surfaces.arrays import Ints
from surfaces.checks.loads import Loads
from surfaces.errors import InputError
from surfaces.section.fields import Count, Length, Run, suggestion
from surfaces.section.materials import Bars, Concrete, Deck
from surfaces.section.overrides import TrussOptions
from surfaces.section.shapes import Shape
from surfaces.tables.family import Rules, StirrupChoices, Strands

MOST_GROUPS = 10_000
ONE_GROUP = "all"
_FILTERS = ("family", "min_depth", "max_depth")


class FrameProblem(Rules):
    """In N and mm: the keys of a `SectionProblem`, and more. With no `shape`, a catalogue's entries are the choices."""

    name: str = "section"
    loads: str | None = None
    group_by: str | None = None  # a label of the load table
    runners_up: Count = Field(default=2, le=20)
    shape: Shape | None = None
    concrete: Concrete | None = None
    bars: tuple[Bars, ...] | None = None
    strands: Strands | None = None
    deck: Deck | None = None
    stirrups: StirrupChoices | None = None
    truss: TrussOptions = TrussOptions()
    model: str | None = None
    model_span: Run | None = None
    family: str | None = None
    min_depth: Length | None = None
    max_depth: Length | None = None

    @model_validator(mode="after")
    def _is_sound(self) -> Self:
        if self.shape is None:
            placed = {"bars": self.bars, "deck": self.deck, "strands.at": self.strands and self.strands.at}
            for key in (key for key, value in placed.items() if value):
                raise ValueError(f"{key}: with no [shape], the catalogue's entries bring their own. Leave it out")
            if self.strands and self.strands.stresses:
                raise ValueError("strands.stresses is for a catalogue. Give the frame's effective stress")
            return self
        for key in (key for key in _FILTERS if getattr(self, key) is not None):
            raise ValueError(f"{key} chooses among a catalogue's entries. Leave it out, or else [shape]")
        for key in (key for key in ("concrete", "strands", "stirrups") if getattr(self, key) is None):
            raise ValueError(f"{key} is missing. A [shape] needs it")
        one_section(self)
        return self


def one_section(problem: FrameProblem) -> SectionProblem:
    """Of a frame that has a shape."""
    return SectionProblem(**{key: getattr(problem, key) for key in SectionProblem.model_fields})


def groups_of(loads: Loads, label: str | None) -> dict[str, Ints]:
    """The rows of each group, in the order that the groups first appear."""
    if label is None:
        return {ONE_GROUP: np.arange(len(loads))}
    headers = [each for each in loads.labels if each == label] or [
        each for each in loads.labels if each.casefold() == label.casefold()
    ]
    if len(headers) != 1:
        hint = suggestion(label, list(loads.labels)) if loads.labels else "It has only forces."
        raise InputError(f"group_by: the load table has no label {label!r}. {hint}")
    values, spellings = loads.labels[headers[0]], defaultdict[str, int](count().__next__)
    spelt, names = np.fromiter(map(spellings.__getitem__, values), np.int64, len(values)), dict[str, int]()
    numbers = [names.setdefault(each.strip(), len(names)) for each in spellings]
    if len(names) > MOST_GROUPS:
        raise InputError(f"group_by: {label} makes {len(names):,} groups, and the most is {MOST_GROUPS:,}.")
    group = np.array(numbers, np.uint16)[spelt]
    rows = dict(zip(names, np.split(group.argsort(kind="stable"), np.bincount(group).cumsum()[:-1]), strict=True))
    if "" in rows:
        raise InputError(f"group_by: load {rows[''][0] + 1} has a blank {label}. Give every row its group.")
    return rows
