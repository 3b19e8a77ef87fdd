"""The steps recorded for one table of loads, and their values on demand."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from surfaces.arrays import Floats, Ints
from surfaces.checks.fused.kinds import KINDS, READ, WRITE
from surfaces.checks.fused.machine import run
from surfaces.checks.fused.steps import OPERANDS, REGISTER, Terms, add_steps, plan
from surfaces.limits.assembly import empty_aligned
from surfaces.limits.kernel.lanes import LANES
from surfaces.threads import in_shares

TABLE_WIDTH = 5
COLUMNS = 48  # room for given values, which costs nothing until it is used
Bench = tuple[list[Terms], Terms, Terms, int]  # a step's operands and result; all as (operand, item); its items
_NO_ROWS = np.empty(0, np.int64)


class Graph:
    def __init__(self, loads: int, only_ratios: bool = False) -> None:
        self.only_ratios = only_ratios  # whether a check may give its utilisation as its demand, against 1
        self.loads, self._count, self._columns = loads, 1, 0  # step 0 stands for "a constant"
        self._given, self._tables = np.empty((COLUMNS, loads)), np.empty((0, TABLE_WIDTH))
        self._actions, self._operands = np.zeros(1, np.int64), np.zeros((1, OPERANDS), complex)
        self._benches: dict[tuple[int, tuple[int, ...]], Bench] = {}
        self._make_room(4096)

    def _make_room(self, more: int) -> None:
        if self._count + more > len(self._actions):
            size = 1 << (self._count + more).bit_length()
            self._actions, self._operands = _grown(self._actions, size), _grown(self._operands, size)
            self._slots = np.zeros(2 * size, np.int64)  # to forget the earlier steps can only repeat a few

    def step(self, action: int, *operands: Any, carried: int | None = None) -> Terms:
        """Of operands that broadcast together.

        With `carried`, the steps follow each other along the first axis, and that operand is the last one's result.
        """
        key = len(operands), np.broadcast(*operands).shape
        rows, result, items, size = self._benches.get(key) or self._new_bench(*key)
        for row, operand in zip(rows, operands):  # noqa: B905 - the key has their count, and `strict` is slow
            row[...] = operand
        if self._count + size > len(self._actions):
            self._make_room(size)
        chain = (0, size) if carried is None else (carried, size // len(result))
        self._count = add_steps(action, items, chain, self._actions, self._operands, self._slots, self._count)
        return (result if carried is None else result[-1:]).copy()

    def pair(self, action: int, first: Any, second: Any) -> Terms:
        """`step` for two operands, as most have, with no loop."""
        key = 2, np.broadcast(first, second).shape
        rows, result, items, size = self._benches.get(key) or self._new_bench(*key)
        rows[0][...], rows[1][...] = first, second
        if self._count + size > len(self._actions):
            self._make_room(size)
        self._count = add_steps(action, items, (0, size), self._actions, self._operands, self._slots, self._count)
        return result.copy()

    def _new_bench(self, operands: int, shape: tuple[int, ...]) -> Bench:
        """To set up these arrays takes longer than a step, so they are kept."""
        terms = np.zeros((OPERANDS + 1, *shape), complex)
        self._benches[operands, shape] = list(terms[:operands]), terms[-1], terms.reshape(len(terms), -1), terms[0].size
        return self._benches[operands, shape]

    def step_by_table(self, kind: int, table: Floats, *operands: Terms) -> Terms:
        place, rows = len(self._tables), np.zeros((len(table) + 1, TABLE_WIDTH))
        rows[0, 0], rows[1:, : table.shape[1]] = len(table), table
        self._tables = np.concatenate([self._tables, rows])
        return self.step(kind + KINDS * place, *operands)

    def given(self, values: NDArray[Any]) -> Terms:
        """The (1, ...) terms of a (load, ...) array. It is copied, so the caller may go on to change it."""
        columns = values.reshape(self.loads, -1).T
        terms = columns[:, 0].astype(complex)
        varying = [n for n, each in enumerate(columns) if each[0] != each[-1] or not (each == each[0]).all()]
        copies, terms[varying] = self._new_columns(len(varying))
        for copy, number in zip(copies, varying, strict=True):
            copy[:] = columns[number]
        return terms.reshape(1, *values.shape[1:])

    def through_numpy(self, ufunc: np.ufunc, operands: Terms) -> Terms:
        """Of each row of `operands`, in which all but the first are constants."""
        columns, terms = self._new_columns(len(operands))
        self._fill(columns, operands[:, 0], _NO_ROWS)
        constants = operands.real.T[1:, :, None]
        in_shares(lambda start, stop: ufunc(columns[:, start:stop], *constants, out=columns[:, start:stop]), self.loads)
        return terms

    def _new_columns(self, count: int) -> tuple[Floats, Terms]:
        first, self._columns = self._columns, self._columns + count
        if self._columns > len(self._given):
            self._given = _grown(self._given[:first], 2 * self._columns)
        steps = self._placed(READ, first, np.zeros(count, complex))
        self._count = steps.stop
        return self._given[first : self._columns], np.arange(steps.start, steps.stop) * 1j

    def _placed(self, kind: int, first_place: int, operands: Terms) -> slice:
        """After the recorded steps, one for each of a run of places."""
        self._make_room(count := len(operands))
        steps = slice(self._count, self._count + count)
        self._actions[steps] = np.arange(kind + KINDS * first_place, kind + KINDS * (first_place + count), KINDS)
        self._operands[steps, 0], self._operands[steps, 1:] = operands, 0
        return steps

    def values(self, terms: Terms, rows: Ints | int | None = None) -> Floats:
        """(term, load), for a flat array of terms: of these rows, of this many of the first, or of all."""
        count = self.loads if rows is None else min(rows, self.loads) if isinstance(rows, int) else len(rows)
        self._fill(found := np.empty((len(terms), count)), terms, rows if isinstance(rows, np.ndarray) else _NO_ROWS)
        return found

    def _fill(self, found: Floats, terms: Terms, rows: Ints) -> None:
        first, end = self._count, self._placed(WRITE, 0, terms).stop
        lines, constants = np.empty((end, 2 + 2 * OPERANDS), np.int64), np.empty(OPERANDS * end)
        work = np.zeros((3, end), np.int64)
        length, used, registers = plan(self._actions[:end], self._operands, first, work, lines, constants)

        def fill_share(start: int, stop: int) -> None:
            memory, origin = empty_aligned((1, LANES * used + REGISTER * registers)), LANES * used
            memory[0, :origin], memory[0, origin:] = constants[used - 1 :: -1].repeat(LANES), 0
            run(lines[:length], memory, origin, (self._tables, self._given, rows), found, start, stop)

        in_shares(fill_share, found.shape[1])


def _grown(array: NDArray[Any], length: int) -> NDArray[Any]:
    grown = np.empty((length, *array.shape[1:]), array.dtype)
    grown[: len(array)] = array
    return grown
