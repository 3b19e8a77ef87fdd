"""On a first run, a second process compiles the small kernels into the disk cache while this one compiles the solver.

numba compiles only one function at a time, whatever the threads.
"""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from surfaces.checks.angle_kernel import narrow
from surfaces.checks.angle_laws import AngleLaws
from surfaces.checks.ranges import ranges
from surfaces.checks.record import worst
from surfaces.limits.kernel.interpolate import NEGATING
from surfaces.limits.kernel.unpack import WHOLE
from surfaces.tables.lattice import root_numbers
from surfaces.tables.packing import Packed
from surfaces.tables.surface import Surface
from surfaces.threads import thread_count


def compile_small_kernels() -> None:
    """By calling each once, in the order that a catalogue and then a search need them."""
    roots, ones = int(root_numbers(3, NEGATING).max()) + 1, np.ones((2, 2))
    nodes, margins = np.zeros(27 * roots, np.int32), np.zeros(roots, np.float32)
    unhalved = Packed(nodes, nodes[:0], margins, np.full(roots, WHOLE, np.int8), np.zeros(0, np.int8))
    Surface(np.eye(3), NEGATING, unhalved).lookup(np.ones((2, 3)))
    ranges(np.ones((2, 4)), np.ones((2, 4)))
    worst("", "", "", ones, ones)
    AngleLaws(ones, ones, ones, ones, 1.0, None, True, 1.0, 0.0).search().best_within(ones[0], 2 * ones[0])
    narrow(np.arange(0), np.arange(0), (ones[0],) * 4, (ones[0],) * 3, (ones[0],) * 4)


@contextmanager
def compiling_alongside() -> Iterator[None]:
    """Nothing waits for it: whatever is not in the cache in time is compiled here as usual."""
    if thread_count() == 1:
        yield
        return
    with subprocess.Popen([sys.executable, "-P", "-m", __name__], stderr=subprocess.DEVNULL) as other:
        try:
            yield
        finally:
            other.kill()


if __name__ == "__main__":
    compile_small_kernels()
