"""The compiled record of steps: adding to it, and ordering those that a result needs.

A term is a complex number. Its imaginary part is the step that gives its value; where that is 0, the term is a
constant, its real part. So numpy can index, stack and broadcast terms, and mix them with plain numbers.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from surfaces.arrays import Floats, Ints
from surfaces.checks.fused import kinds
from surfaces.limits.jit import compiled, entry_point, unchecked_entry_point
from surfaces.limits.kernel.lanes import LANES, lane_of, spread

Terms: TypeAlias = NDArray[np.complex128]

OPERANDS = 4
WIDTH = 256  # the loads that are run together
REGISTER = WIDTH + LANES  # the gap keeps registers from competing for the same sets of the cache
NEW = -1j


@compiled
def _shortcut(kind: int, a: complex, b: complex, c: complex) -> complex:
    """Most walls have no share of most forces, so most steps need not be taken. Even NaN times 0 is then 0."""
    if kind == kinds.CHOOSE:
        return b if b == c or (a.imag == 0 and a.real != 0) else c if a == 0 else NEW
    if kind == kinds.ADD_PRODUCT:
        return a if b == 0 or c == 0 else NEW
    if kind == kinds.MULTIPLY:
        return 0j if a == 0 or b == 0 else b if a == 1 else a if b == 1 else NEW
    if kind == kinds.RATIO:
        return a if a == 0 else NEW
    if kind == kinds.DIVIDE:
        return a if a == 0 or b == 1 else NEW
    if kind == kinds.ADD:
        return b if a == 0 else a if b == 0 else NEW
    if kind == kinds.SUBTRACT:
        return a if b == 0 else NEW
    if kind == kinds.BELOW:
        return 0j if a == b else NEW
    if kind == kinds.EITHER:
        return a if a == b or a == 1 or b == 0 else b if b == 1 or a == 0 else NEW
    if kind in (kinds.LESSER, kinds.GREATER):
        never_wins = np.inf if kind == kinds.LESSER else -np.inf
        return a if a == b or b.real == never_wins else b if a.real == never_wins else NEW
    return NEW


@compiled
def _slot(action: int, terms: Terms, item: int, actions: Ints, operands: Terms, slots: Ints) -> int:
    """Where this step is in the hash table, or where it belongs."""
    code = action
    for each in range(OPERANDS):
        term = terms[each, item]
        code = code * 8191 + int(term.imag) + (int(term.real * 4093) if abs(term.real) < 1e14 else 1)
    slot = (code * 0x2545F4914F6CDD1D >> 32) & (len(slots) - 1)
    while slots[slot]:
        step = slots[slot]
        same = actions[step] == action
        for each in range(OPERANDS):
            same &= operands[step, each] == terms[each, item]
        if same:
            break
        slot = (slot + 1) & (len(slots) - 1)
    return slot


@unchecked_entry_point
def add_steps(
    action: int, terms: Terms, chain: tuple[int, int], actions: Ints, operands: Terms, slots: Ints, count: int
) -> int:
    """`terms` is (operand, item), and its last row gets the results. Gives the new count: no step is recorded twice.

    `chain` names an operand, and how many items back the result lies that takes its place.
    """
    carried, back = chain
    for item in range(terms.shape[1]):
        if item >= back:
            terms[carried, item] = terms[OPERANDS, item - back]
        a, b, c, d = terms[0, item], terms[1, item], terms[2, item], terms[3, item]
        result = _shortcut(action, a, b, c)
        if action < kinds.LEAST_PLANE and a.imag + b.imag + c.imag + d.imag == 0:
            result = lane_of(kinds.value_of(action, spread(a.real), spread(b.real), spread(c.real), spread(d.real)), 0)
        elif result == NEW:
            slot = _slot(action, terms, item, actions, operands, slots)
            if not slots[slot]:
                slots[slot], actions[count] = count, action
                for each in range(OPERANDS):
                    operands[count, each] = terms[each, item]
                count += 1
            result = complex(0, slots[slot])
        terms[OPERANDS, item] = result
    return count


@entry_point
def plan(
    actions: Ints, operands: Terms, first: int, work: Ints, lines: Ints, constants: Floats
) -> tuple[int, int, int]:
    """Order the steps that those from `first` on need, and give each a register until its last use.

    A line is an action, its register, and for each operand where it starts and its step from load to load.
    Registers lie after the memory's origin, and constants before it.
    `work` is (3, step), all zero. Gives the counts of lines, constants and registers.
    """
    last_use, register, free = work[0], work[1], work[2]
    for step in range(len(actions) - 1, 0, -1):
        for each in range(OPERANDS if step >= first or last_use[step] else 0):
            source = int(operands[step, each].imag)
            last_use[source] = max(last_use[source], step)
    line, constant, registers, unused = 0, 1, 0, 0
    constants[0] = 0
    for step in range(1, len(actions)):
        if step < first and not last_use[step]:
            continue
        for each in range(OPERANDS):
            term = operands[step, each]
            source = int(term.imag)
            if term.real != 0:
                constants[constant] = term.real
                constant += 1
            start = REGISTER * register[source] if source else -LANES * (constant if term.real != 0 else 1)
            lines[line, 2 + 2 * each], lines[line, 3 + 2 * each] = start, source != 0
            if source and last_use[source] == step:
                last_use[source], free[unused] = 0, register[source]
                unused += 1
        if step < first and unused:
            unused -= 1
            register[step] = free[unused]
        elif step < first:
            register[step] = registers
            registers += 1
        lines[line, 0], lines[line, 1] = actions[step], register[step]
        line += 1
    return line, constant, registers
