"""The kinds of step, and what each makes of its operands."""

from surfaces.limits.jit import inlined
from surfaces.limits.kernel.lanes import Lanes, greater, lesser, root, where

# True and false are 1 and 0.
ADD, SUBTRACT, MULTIPLY, DIVIDE, LESSER, GREATER, GREATER_NUMBER, ROOT, SIZE = range(9)
BELOW, AT_MOST, EQUAL, EITHER, CHOOSE, ADD_PRODUCT, RATIO = range(9, 16)
# These name a place too: of a table, of a given column, or of a column of results.
LEAST_PLANE, INTERPOLATE, READ, WRITE = range(16, 20)
KINDS = 32  # a step's action is its kind, plus this times its place


@inlined
def value_of(kind: int, a: Lanes, b: Lanes, c: Lanes, d: Lanes) -> Lanes:
    """For a kind that names no place, with numpy's rules for NaN."""
    if kind == ADD:
        return a + b
    if kind == SUBTRACT:
        return a - b
    if kind == MULTIPLY:
        return a * b
    if kind == DIVIDE:
        return a / b
    if kind == LESSER:
        return where(a == a, lesser(a, b), a)
    if kind == GREATER:
        return where(a == a, greater(a, b), a)
    if kind == GREATER_NUMBER:
        return where(b == b, greater(a, b), a)
    if kind == EITHER:
        return greater(a, b)
    if kind == ROOT:
        return root(a)
    if kind == SIZE:
        return abs(a)
    if kind == BELOW:
        return where(a < b, 1.0, 0.0)
    if kind == AT_MOST:
        return where(a <= b, 1.0, 0.0)
    if kind == EQUAL:
        return where(a == b, 1.0, 0.0)
    if kind == CHOOSE:
        return where(a > 0.0, b, c)
    if kind == ADD_PRODUCT:
        return a + b * c
    return lesser(d, greater(0.0, a) / greater(c, b))
