"""The compiled loop that runs planned steps, on `WIDTH` loads at a time."""

from surfaces.arrays import Floats, Ints
from surfaces.checks.fused import kinds
from surfaces.checks.fused.kinds import KINDS, value_of
from surfaces.checks.fused.steps import REGISTER, WIDTH
from surfaces.limits.jit import compiled, entry_point, inlined
from surfaces.limits.kernel.lanes import LANES, Lanes, greater, greatest, lane_of, lesser, spread, where
from surfaces.limits.kernel.transfer import load, save

Place = tuple[int, int]  # where an operand starts, and its step from load to load: 0 for a constant
# The tables, each after a row that holds its length; the (column, load) values given; the loads to read, if not all.
Sources = tuple[Floats, Floats, Ints]


@inlined
def _place(lines: Ints, line: int, operand: int, origin: int) -> Place:
    return origin + lines[line, 2 + 2 * operand], lines[line, 3 + 2 * operand]


@inlined
def _at(memory: Floats, place: Place, i: int) -> Lanes:
    return load(memory, 0, place[0] + i * place[1])


@inlined
def _fill(kind: int, memory: Floats, out: int, operands: tuple[Place, Place, Place, Place]) -> None:
    a, b, c, d = operands
    for i in range(0, WIDTH, LANES):
        value = value_of(kind, _at(memory, a, i), _at(memory, b, i), _at(memory, c, i), _at(memory, d, i))
        save(memory, 0, out + i, value)


@compiled
def _fill_least_plane(memory: Floats, out: int, a: Place, b: Place, c: Place, d: Place, table: Floats) -> None:
    """Each row of `table` has four slopes and an offset."""
    for i in range(0, WIDTH, LANES):
        p, q, r, s = _at(memory, a, i), _at(memory, b, i), _at(memory, c, i), _at(memory, d, i)
        least = spread(1e300)
        for k in range(len(table)):
            least = lesser(least, table[k, 4] + p * table[k, 0] + q * table[k, 1] + r * table[k, 2] + s * table[k, 3])
        save(memory, 0, out + i, least)


@compiled
def _fill_interpolated(memory: Floats, out: int, a: Place, table: Floats) -> None:
    """Each row of `table` has a knot, the value there and the slope after it. Loads seldom span many."""
    low, high = spread(table[-1, 0]), spread(table[0, 0])
    for i in range(0, WIDTH, LANES):
        low, high = lesser(_at(memory, a, i), low), greater(_at(memory, a, i), high)
    lowest, highest, first, stop = -lane_of(greatest(-low), 0), lane_of(greatest(high), 0), 0, 1
    for k in range(len(table)):
        first, stop = k if table[k, 0] <= lowest else first, k + 1 if table[k, 0] <= highest else stop
    for i in range(0, WIDTH, LANES):
        x = lesser(table[-1, 0], greater(table[0, 0], _at(memory, a, i)))
        value = x
        for k in range(first, stop):
            value = where(x >= table[k, 0], table[k, 1] + (x - table[k, 0]) * table[k, 2], value)
        save(memory, 0, out + i, value)


@entry_point
def run(lines: Ints, memory: Floats, origin: int, sources: Sources, found: Floats, first: int, stop: int) -> None:
    """For the columns of `found` from `first` to `stop`."""
    tables, given, rows = sources
    for start in range(first, stop, WIDTH):
        count = min(WIDTH, stop - start)
        for line in range(len(lines)):
            kind, place, out = lines[line, 0] & (KINDS - 1), lines[line, 0] // KINDS, origin + lines[line, 1] * REGISTER
            a, b = _place(lines, line, 0, origin), _place(lines, line, 1, origin)
            c, d = _place(lines, line, 2, origin), _place(lines, line, 3, origin)
            # Each call has a constant kind, so that each compiles to a loop of its own.
            if kind == kinds.ADD:
                _fill(kinds.ADD, memory, out, (a, b, c, d))
            elif kind == kinds.SUBTRACT:
                _fill(kinds.SUBTRACT, memory, out, (a, b, c, d))
            elif kind == kinds.MULTIPLY:
                _fill(kinds.MULTIPLY, memory, out, (a, b, c, d))
            elif kind == kinds.DIVIDE:
                _fill(kinds.DIVIDE, memory, out, (a, b, c, d))
            elif kind == kinds.LESSER:
                _fill(kinds.LESSER, memory, out, (a, b, c, d))
            elif kind == kinds.GREATER:
                _fill(kinds.GREATER, memory, out, (a, b, c, d))
            elif kind == kinds.BELOW:
                _fill(kinds.BELOW, memory, out, (a, b, c, d))
            elif kind == kinds.EQUAL:
                _fill(kinds.EQUAL, memory, out, (a, b, c, d))
            elif kind == kinds.CHOOSE:
                _fill(kinds.CHOOSE, memory, out, (a, b, c, d))
            elif kind == kinds.ADD_PRODUCT:
                _fill(kinds.ADD_PRODUCT, memory, out, (a, b, c, d))
            elif kind == kinds.RATIO:
                _fill(kinds.RATIO, memory, out, (a, b, c, d))
            elif kind < kinds.LEAST_PLANE:
                _fill(kind, memory, out, (a, b, c, d))
            elif kind == kinds.LEAST_PLANE:
                _fill_least_plane(memory, out, a, b, c, d, tables[place + 1 : place + 1 + int(tables[place, 0])])
            elif kind == kinds.INTERPOLATE:
                _fill_interpolated(memory, out, a, tables[place + 1 : place + 1 + int(tables[place, 0])])
            elif kind == kinds.READ and (len(rows) or count < WIDTH):
                for i in range(count):
                    memory[0, out + i] = given[place, rows[start + i] if len(rows) else start + i]
            elif kind == kinds.READ:
                for i in range(0, WIDTH, LANES):
                    save(memory, 0, out + i, load(given, place, start + i))
            elif count < WIDTH:
                for i in range(count):
                    found[place, start + i] = memory[0, a[0] + i * a[1]]
            else:
                for i in range(0, WIDTH, LANES):
                    save(found, place, start + i, _at(memory, a, i))
