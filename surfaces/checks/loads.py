"""A table of load cases."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from surfaces.arrays import Floats, Ints, Mask
from surfaces.checks.fused.functions import deferred
from surfaces.errors import InputError
from surfaces.limits.jit import entry_point
from surfaces.units import FORCE_KINDS, NORMAL_FORCES

LARGEST_FORCE = 1e30
_COLUMNS = {name: index for index, name in enumerate(FORCE_KINDS)}
STATES = ("ultimate", "transfer", "service", "sustained", "service-i", "service-iii")


@dataclass(frozen=True, eq=False, init=False)
class Loads:
    """Load cases in N and mm, compression positive. Scalars apply to every case.

    Leave `Mw` out and plane sections stay plane. Give it, even as 0, and the section may warp.
    `state` is one of `STATES`. `Mx_girder` is the part of Mx that the girder carries before its deck
    has hardened. `z` is the station, and `labels` are columns of text that pass through to the results.
    `notes` say how a file was read, and `left_out` names its columns that may hold a force, but were not read.
    """

    warping: bool
    z: Floats | None
    notes: tuple[str, ...]
    left_out: tuple[str, ...]
    _values: Floats
    _states: NDArray[np.int8]  # places in STATES
    # The checks take many subsets and read no text, so a subset shares its table's, and knows its own rows in it.
    _rows: Ints = field(repr=False)
    _names: tuple[str, ...] | None = field(repr=False)
    _labels: Mapping[str, tuple[str, ...]] = field(repr=False)

    def __init__(
        self,
        *,
        N: ArrayLike = 0.0,
        My: ArrayLike = 0.0,
        Mx: ArrayLike = 0.0,
        Mw: ArrayLike | None = None,
        Vx: ArrayLike = 0.0,
        Vy: ArrayLike = 0.0,
        T: ArrayLike = 0.0,
        Tw: ArrayLike = 0.0,
        Mx_girder: ArrayLike = 0.0,
        state: str | Sequence[str] = "ultimate",
        names: Sequence[str] | None = None,
        z: ArrayLike | None = None,
        labels: Mapping[str, Sequence[str]] | None = None,
        notes: Sequence[str] = (),
        left_out: Sequence[str] = (),
    ) -> None:
        given = (N, My, Mx, 0.0 if Mw is None else Mw, Vx, Vy, T, Tw, Mx_girder, 0.0 if z is None else z)
        columns = [np.atleast_1d(np.asarray(column, dtype=float)) for column in given]
        states = np.atleast_1d(np.asarray(state, dtype=str))
        numbers = _state_numbers(states)
        counts = {len(column) for column in (*columns, states) if len(column) != 1}
        counts |= {len(each) for each in (names, *(labels or {}).values()) if each is not None}
        if len(counts) > 1 or 0 in counts or any(column.ndim > 1 for column in columns):
            raise InputError("loads: give each force as a number, or as a flat list with one for each case.")
        count = counts.pop() if counts else 1
        values = np.empty((count, len(columns)), order="F")  # each force side by side in memory
        for index, column in enumerate(columns):
            values[:, index] = column
        require_finite(values, [*FORCE_KINDS, "z"])
        values.flags.writeable = False
        object.__setattr__(self, "_rows", np.arange(count))
        object.__setattr__(self, "_names", None if names is None else tuple(map(str, names)))
        object.__setattr__(self, "warping", Mw is not None)
        object.__setattr__(self, "_states", np.full(count, numbers))
        object.__setattr__(self, "z", None if z is None else values[:, -1])
        object.__setattr__(self, "_labels", {key: tuple(map(str, each)) for key, each in (labels or {}).items()})
        object.__setattr__(self, "notes", tuple(notes))
        object.__setattr__(self, "left_out", tuple(left_out))
        object.__setattr__(self, "_values", values[:, :-1])

    def __len__(self) -> int:
        return len(self._rows)

    @cached_property
    def state(self) -> NDArray[np.str_]:
        return np.array(STATES)[self._states]

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(map(str, (self._rows + 1).tolist())) if self._names is None else self._own(self._names)

    @cached_property
    def labels(self) -> Mapping[str, tuple[str, ...]]:
        return {key: self._own(each) for key, each in self._labels.items()}

    def _own(self, text: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(map(text.__getitem__, self._rows.tolist()))

    def __getitem__(self, force: str) -> Floats:
        return self._values[:, _COLUMNS[force]]

    def _take(self, rows: Ints | slice) -> "Loads":
        subset = object.__new__(Loads)
        columns = self._values.T  # `take` is the quicker, but would first copy all of a slice
        if isinstance(rows, slice) or (not columns.flags.c_contiguous and 8 * len(rows) < len(self)):
            values = columns[:, rows].T
        else:
            values = columns.take(rows, axis=1).T
        fields = self.__dataclass_fields__
        vars(subset).update(zip(fields, map(vars(self).__getitem__, fields), strict=True))
        vars(subset).update(_rows=self._rows[rows], _states=self._states[rows], _values=values)
        vars(subset).update(z=None if self.z is None else self.z[rows])
        return subset


def _state_numbers(states: NDArray[np.str_]) -> NDArray[np.int8]:
    numbers = np.full(states.shape, -1, np.int8)
    for number, state in enumerate(STATES):
        numbers[states == state] = number
        if numbers.min(initial=0) == 0:
            return numbers
    raise InputError(f"loads: state {str(states[numbers < 0][0])!r} is not one of {', '.join(STATES)}.")


def in_state(loads: Loads, state: str) -> Mask:
    return loads._states == STATES.index(state)


def states_of(loads: Loads) -> list[str]:
    """Those that some load has, in the order of `STATES`."""
    return [STATES[each] for each in np.unique(loads._states)] if loads._states.any() else [STATES[0]]


def name_of(loads: Loads, row: int) -> str:
    """Without making all the `names`."""
    number = int(loads._rows[row])
    return str(number + 1) if loads._names is None else loads._names[number]


def take(loads: Loads, rows: Ints | slice) -> Loads:
    """All the rows, in order, are not copied."""
    is_all = not isinstance(rows, slice) and len(rows) == len(loads) and (rows[1:] > rows[:-1]).all()
    return loads if is_all else loads._take(rows)


def in_a_row(parts: Sequence[Loads]) -> Loads:
    """Of subsets of one table. It is quicker than to `take` their rows."""
    whole, first = parts[0]._take(slice(0)), parts[0]
    arrays = ("_rows", "_states", "_values", *(() if first.z is None else ("z",)))
    vars(whole).update({name: np.concatenate([getattr(each, name).T for each in parts], axis=-1).T for name in arrays})
    return whole


def zeroed_below(loads: Loads, limits: Floats) -> Loads:
    """By size, with a limit for each force."""
    columns = np.require(loads._values.T, requirements=("C", "W"))
    _fill_zeroed(columns, limits, kept := np.empty(columns.shape))
    return _with_values(loads, kept.T)


@entry_point
def _fill_zeroed(columns: Floats, limits: Floats, kept: Floats) -> None:
    for force in range(len(columns)):
        given, own, limit = columns[force], kept[force], limits[force]
        for i in range(len(given)):
            own[i] = 0.0 if abs(given[i]) < limit else given[i]


def fused(loads: Loads, is_light: bool = False, only_ratios: bool = False) -> Loads:
    """Many loads, as arrays that only record the formulas applied to them. See `checks.fused`."""
    return _with_values(loads, deferred(all_forces(loads), is_light, only_ratios))


def _with_values(loads: Loads, values: Floats) -> Loads:
    other = object.__new__(Loads)
    vars(other).update(vars(loads), _values=values)
    return other


def all_forces(loads: Loads) -> Floats:
    """(load, force), in the order of `FORCE_KINDS`."""
    return loads._values


def force_columns(loads: Loads, form: Callable[[Floats], Any] = np.asarray) -> dict[str, Any]:
    """Mw is left out for plane sections."""
    return {name: form(loads[name]) for name in FORCE_KINDS if name != "Mw" or loads.warping}


def changed(loads: Loads, **forces: Any) -> Loads:
    rest: dict[str, Any] = {"state": loads.state, "names": loads.names, "z": loads.z, "labels": loads.labels}
    return Loads(**force_columns(loads) | forces | rest, left_out=loads.left_out)


def joined(first: Loads, second: Loads) -> Loads:
    """Both need z. Labels that only the first has are left blank for the second."""
    assert first.z is not None and second.z is not None
    columns: dict[str, Any] = {
        name: np.append(first[name], second[name]) for name in force_columns(first) | force_columns(second)
    }
    columns |= {"state": np.append(first.state, second.state), "z": np.append(first.z, second.z)}
    labels = {key: each + ("",) * len(second) for key, each in first.labels.items()}
    return Loads(**columns, names=first.names + second.names, labels=labels, left_out=first.left_out)


def without_shear(loads: Loads) -> Loads:
    return changed(loads, Vx=0.0, Vy=0.0, T=0.0, Tw=0.0)


def normal_forces(loads: Loads) -> Floats:
    """Rows of (N, My, Mx, Mw)."""
    return loads._values[:, :4]


def shears(loads: Loads) -> Floats:
    """Rows of (Vx, Vy)."""
    return loads._values[:, _COLUMNS["Vx"] : _COLUMNS["Vy"] + 1]


def truss_forces(loads: Loads) -> Floats:
    """Rows of (Vx, Vy, T, Tw)."""
    return loads._values[:, _COLUMNS["Vx"] : _COLUMNS["Tw"] + 1]


def require_finite(values: Floats, columns: Sequence[str]) -> None:
    if values.size and not (values.min() > -LARGEST_FORCE and values.max() < LARGEST_FORCE):
        row, column = np.argwhere(~(np.abs(values) < LARGEST_FORCE))[0]
        raise InputError(f"{columns[column]} in row {row + 1} is {values[row, column]}. Give a finite number.")


def force_rows(forces: ArrayLike, columns: Sequence[str] = NORMAL_FORCES) -> Floats:
    """A user's array as checked rows of three or four numbers."""
    rows = np.atleast_2d(np.asarray(forces, dtype=float))
    if rows.ndim != 2 or rows.shape[1] not in (3, 4):
        raise InputError(
            f"give rows of ({', '.join(columns[:3])}) for plane sections, or of ({', '.join(columns)}) "
            f"with warping, not an array of shape {rows.shape}."
        )
    require_finite(rows, columns)
    return rows
