"""The tree and blocks that a lookup reads, unpacked part by part as loads come to point at them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from threading import Lock

import numpy as np

from surfaces.errors import InputError
from surfaces.limits.kernel.interpolate import BLOCK_SIZE
from surfaces.limits.kernel.unpack import CELLS_A_ROOT, LARGE, ROOT_LEVEL, WHOLE, Int32s, unpack
from surfaces.tables.lattice import root_numbers
from surfaces.tables.packing import ROOTS_A_PART, Packed

_UNPACKING = Lock()


@dataclass(frozen=True)
class Parts:
    """A surface whole, or in runs of ROOTS_A_PART root blocks."""

    makers: Sequence[Callable[[], Packed]]
    blocks: int
    fields: int

    @classmethod
    def whole(cls, packed: Packed) -> "Parts":
        return cls([partial(replace, packed)], packed.blocks, packed.margins.size // packed.blocks)


class Unpacked:
    """Block number n, below `stand_ins`, holds NaN. The tree leads to it in place of part n, until that is fetched."""

    def __init__(self, parts: Parts, width: int, mirror: int) -> None:
        self._makers, self._roots = parts.makers, root_numbers(width, mirror)
        self.stand_ins = self._filled = len(parts.makers)
        self.missing, self.tree = frozenset(range(self.stand_ins)), _index_of_parts(width, mirror)
        self.nodes = np.empty((self.stand_ins + parts.blocks, parts.fields, BLOCK_SIZE), np.float32)
        self.nodes[: self.stand_ins, :, :27], self.nodes[: self.stand_ins, :, 27:] = np.nan, 0
        if self.stand_ins == 1:
            self.fetch([0])

    def fetch(self, parts: Iterable[int]) -> None:
        """Other threads may be reading, so the tree is replaced whole, and before `missing` says so."""
        with _UNPACKING:
            wanted = {part: self._makers[part]() for part in sorted(self.missing.intersection(parts))}
            entries, filled = len(self.tree), self._filled
            tree = np.empty(entries + sum(len(each.axes) for each in wanted.values()), np.int32)
            tree[:entries] = self.tree
            for part, packed in wanted.items():
                filled += self._unpack(packed, self._roots - part * ROOTS_A_PART, tree, entries, filled)
                entries += len(packed.axes)
            self.tree, self._filled = tree, filled
            self.missing = self.missing.difference(wanted)

    def _unpack(self, packed: Packed, numbers: Int32s, tree: Int32s, first_entry: int, first_block: int) -> int:
        """Gives its number of blocks."""
        axes, blocks, fields = packed.axes, packed.blocks, self.nodes.shape[1]
        halved, nodes = len(axes) - blocks, self.nodes[first_block : first_block + blocks]
        roots, codes = blocks - halved, nodes.view(np.int32)
        # The kernel checks no index, so every count is checked here.
        counts = len(nodes), packed.roots.size, packed.margins.size, len(packed.small), len(packed.large)
        large = np.count_nonzero(packed.small == LARGE)
        if counts == (blocks, 27 * roots * fields, blocks * fields, 18 * halved * fields, large):
            codes[:roots, :, :27], codes[:roots, :, 27:] = packed.roots.reshape(roots, fields, 27), ROOT_LEVEL
            stored = axes, packed.small, packed.large, packed.margins.reshape(blocks, fields)
            if axes.view(np.uint8).max() <= WHOLE and unpack(
                numbers, *stored, tree, first_entry, first_block, codes.ravel(), nodes.ravel()
            ):
                return blocks
        raise InputError("the table's blocks do not cover every direction once. Build it again.")


@cache
def _index_of_parts(width: int, mirror: int) -> Int32s:
    index = (root_numbers(width, mirror).clip(min=0) // ROOTS_A_PART).reshape(8, 4, 4, 4)
    for axis in (1, 2, 3):
        index = index.repeat(CELLS_A_ROOT, axis)
    return index.ravel()
