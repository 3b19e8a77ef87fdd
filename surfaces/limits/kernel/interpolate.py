"""Table lookup: find the block that a load points at, and interpolate in it."""

import numpy as np
from numpy.typing import NDArray

from surfaces.arrays import Floats, Ints
from surfaces.limits.jit import Index, compiled, entry_point, inlined
from surfaces.limits.kernel.algebra import row, times

BITS = 12  # a face is 2**BITS steps across
RADIUS = 2 ** (BITS - 1)
INDEX_BITS = 4  # a grid this fine on each face says where in the tree to start
BLOCK_SIZE = 32
BATCH = 256  # loads
# What a symmetric section's mirror image does to the cube: it negates axes 1 and 3, or swaps axes 0 and 1 with 2 and 3.
# A second image, about the level axis, also swaps 0 with 1 and 2 with 3.
NO_MIRROR, NEGATING, SWAPPING, SWAPPING_TWICE = range(4)


@inlined
def _between(low: float, high: float, share: float) -> float:
    return low + share * (high - low)


@inlined
def _in_plane(nodes: NDArray[np.float32], at: int, q: float, r: float) -> float:
    near = _between(nodes[Index(at)], nodes[Index(at + 1)], r)
    return _between(near, _between(nodes[Index(at + 3)], nodes[Index(at + 4)], r), q)


@inlined
def _in_block(position: float, per_step: float) -> tuple[int, float]:
    """Which half of its block a position is in, and how far through that half."""
    steps = position * per_step
    return int(steps) & 1, steps - int(steps)


@inlined
def _place_on_cube(transform: Floats, mirror: int, warping: bool, count: int, places: Floats, steps: Ints) -> None:
    """`places` turns from forces to a position on a face and a size. `steps` gets it packed, and where to search."""
    matrix, coarse = (row(transform, 0), row(transform, 1), row(transform, 2), row(transform, 3)), BITS - INDEX_BITS
    for index in range(count):
        v0, v1, v2, v3 = times(matrix, (places[0, index], places[1, index], places[2, index], places[3, index]))
        v0 = v0 if abs(v0) > 1e-300 else 1e-300  # so that no load, too, points at a stored face
        size = max(abs(v0), abs(v1), abs(v2), abs(v3))
        # The small addition keeps My = 0 from rounding into the half that is not stored.
        v3 = -v3 if (mirror == NEGATING) & (v1 < 0) else v3
        v1 = max(abs(v1), 1e-12 * size) if mirror == NEGATING else v1
        swap = (mirror >= SWAPPING) & (max(abs(v0), abs(v1)) < size)
        v0, v1, v2, v3 = v2 if swap else v0, v3 if swap else v1, v0 if swap else v2, v1 if swap else v3
        swap = (mirror == SWAPPING_TWICE) & (abs(v0) < size)
        v0, v1, v2, v3 = v1 if swap else v0, v0 if swap else v1, v3 if swap else v2, v2 if swap else v3
        past0 = abs(v0) < size
        past1 = past0 & (abs(v1) < size)
        past2 = past1 & (abs(v2) < size) & warping
        lead = v3 if past2 else v2 if past1 else v1 if past0 else v0
        face = 2 * (int(past0) + int(past1) + int(past2)) + int(lead < 0)
        scale = (RADIUS - 1e-9) / size
        p = (v0 if past0 else v1) * scale + RADIUS
        q = (v1 if past1 else v2) * scale + RADIUS
        r = (v2 if past2 else v3) * scale + RADIUS
        places[0, index], places[1, index], places[2, index] = p, q, r
        places[3, index] = size if size > 1e-300 else 0.0
        i, j, k = np.int32(p), np.int32(q), np.int32(r)
        steps[0, index] = (np.int64(i) << 2 * BITS) | (j << BITS) | k
        steps[1, index] = ((face << INDEX_BITS | i >> coarse) << INDEX_BITS | j >> coarse) << INDEX_BITS | k >> coarse


@compiled
def _find_blocks(tree: NDArray[np.int32], count: int, steps: Ints) -> None:
    """All loads go down one level before any goes down the next, so no branch waits on a load's depth."""
    packed, entries, waiting, left = steps[0], steps[1], steps[2], Index(0)
    for index in range(count):
        entry = tree[Index(entries[index])]
        entries[index], waiting[left] = entry, index
        left += Index(entry < 0)
    while left:
        turns, left = left, Index(0)
        for turn in range(turns):
            load = Index(waiting[turn])
            code = -entries[load]
            entry = tree[Index((code >> 6) + (packed[load] >> (code & 63) & 1))]
            entries[load], waiting[left] = entry, load
            left += Index(entry < 0)


@entry_point
def look_up(
    transform: Floats,
    mirror: int,
    tree: NDArray[np.int32],
    nodes: NDArray[np.float32],
    loads: Floats,
    layout: tuple[int, int, int],
    places: Floats,
    steps: Ints,
    fields: Floats,
    found: NDArray[np.int32],
) -> None:
    """For each field, a block of `nodes` holds 27 node values. After the first field's come 1/span along each axis.

    A tree entry is a block's number, or else minus (64 × the place of its two children + the bit of
    the packed position that picks between them). A plane surface is constant along the last axis.
    `loads` is flat. `layout` has the number of forces, and the steps to the next load and to the next force.
    `places` and `steps` are work space, (4, BATCH). `found` receives each load's block, unless it is empty.
    `fields` is (field, load). The first is a utilisation, and grows with the load; the rest go by its direction.
    """
    width, to_load, to_force = layout
    for first in range(0, fields.shape[1], BATCH):
        count = min(BATCH, fields.shape[1] - first)
        for index in range(count):
            at = (first + index) * to_load
            places[0, index], places[1, index] = loads[Index(at)], loads[Index(at + to_force)]
            places[2, index] = loads[Index(at + 2 * to_force)]
            places[3, index] = loads[Index(at + 3 * to_force)] if width == 4 else 0.0
        _place_on_cube(transform, mirror, width == 4, count, places, steps)
        _find_blocks(tree, count, steps)
        for index in range(count if len(found) else 0):
            found[first + index] = steps[1, index]
        for index in range(count):
            block = BLOCK_SIZE * len(fields) * steps[1, index]
            i, places[0, index] = _in_block(places[0, index], nodes[Index(block + 27)])
            j, places[1, index] = _in_block(places[1, index], nodes[Index(block + 28)])
            k, places[2, index] = _in_block(places[2, index], nodes[Index(block + 29)])
            steps[2, index] = block + 9 * i + 3 * j + k
        for field in range(len(fields)):
            values = fields[field, first : first + BATCH]
            for index in range(count):
                at, p, q, r = steps[2, index] + field * BLOCK_SIZE, places[0, index], places[1, index], places[2, index]
                value = _between(_in_plane(nodes, at, q, r), _in_plane(nodes, at + 9, q, r), p)
                values[index] = value if field else places[3, index] * value
