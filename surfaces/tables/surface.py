"""One interaction surface: its lookup, and the nodes that it was made from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from surfaces.arrays import Floats, Ints
from surfaces.errors import InputError
from surfaces.limits.kernel.interpolate import BATCH, RADIUS, look_up
from surfaces.tables.lattice import keys_of, node_keys
from surfaces.tables.packing import Packed, packed
from surfaces.tables.phi import Phi
from surfaces.tables.unpacking import Parts, Unpacked


class Surface:
    """Three forces wide for plane sections, four with warping."""

    def __init__(self, transform: Floats, mirror: int, stored: Packed | Parts, phi: Phi | None = None) -> None:
        self.transform = transform  # takes forces in N and mm to the cube's axes
        self.mirror = mirror  # with one, only half is stored: (N, −My, Mx, −Mw) is as strong as (N, My, Mx, Mw)
        self.parts = stored if isinstance(stored, Parts) else Parts.whole(stored)
        self.phi, self.width = phi, len(transform)
        self._unpacked = Unpacked(self.parts, self.width, mirror)
        self._padded = np.zeros((4, 4))
        self._padded[: self.width, : self.width] = transform

    def lookup(self, loads: Floats) -> Floats:
        fields = self.locate(loads)[0] if self._unpacked.missing else self._look_up(loads, np.empty(0, np.int32))
        return self.phi.utilisation(fields, loads[:, 0]) if self.phi else fields[0]

    def locate(self, loads: Floats) -> tuple[Floats, NDArray[np.int32]]:
        """The (field, load) values interpolated, and each load's block."""
        blocks, stand_ins = np.empty(len(loads), np.int32), self._unpacked.stand_ins
        fields = self._look_up(loads, blocks)
        if blocks.min(initial=stand_ins) < stand_ins:
            parts = blocks[waiting := np.flatnonzero(blocks < stand_ins)]
            self._unpacked.fetch(np.flatnonzero(np.bincount(parts)).tolist())
            fields[:, waiting], blocks[waiting] = self._look_up(loads[waiting], parts), parts
        return fields, blocks - stand_ins

    def _look_up(self, loads: Floats, blocks: NDArray[np.int32]) -> Floats:
        tree, nodes = self._unpacked.tree, self._unpacked.nodes
        (count, width), by_force = loads.shape, abs(loads.strides[0]) < abs(loads.strides[1])
        flat, fields = np.require(loads.ravel("F" if by_force else "C"), float, "W"), np.empty((nodes.shape[1], count))
        layout = (width, 1, count) if by_force else (width, width, 1)
        work = np.empty((4, BATCH)), np.empty((4, BATCH), dtype=np.int64)
        look_up(self._padded, self.mirror, tree, nodes.ravel(), flat, layout, *work, fields, blocks)
        return fields


@dataclass(frozen=True, eq=False)
class Nodes:
    """The rows of a table's file, sorted by their key. No lookup needs them."""

    points: Ints
    utilisation: Floats  # of the force that the surface's transform takes to points / RADIUS
    margin: Floats  # at the centre of a block, a share that makes interpolating `utilisation` in it safe; else NaN
    strains: Floats  # at the limit

    def forces(self, transform: Floats) -> Floats:
        """As points of the surface."""
        return (self.points / RADIUS / self.utilisation[:, None]) @ np.linalg.inv(transform).T

    def surface(self, transform: Floats, mirror: int) -> Surface:
        """For a file that holds only these."""
        is_centre = ~np.isnan(self.margin)
        centres, keys = self.points[is_centre], keys_of(self.points)
        wanted = node_keys(centres)
        nodes = np.searchsorted(keys, wanted.T).T.clip(max=len(keys) - 1)  # in this order they are nearly sorted
        if (keys[nodes] != wanted).any():
            raise InputError("some of its nodes are missing")
        values, margins = self.utilisation[nodes, None], self.margin[is_centre, None]
        return Surface(transform, mirror, packed(centres, mirror, values, margins)[0])
