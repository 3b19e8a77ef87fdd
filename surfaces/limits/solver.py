"""The limit-strain solver of one section, for plane sections or with free warping."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from surfaces.arrays import Floats, Ints
from surfaces.errors import InputError, SolveError
from surfaces.limits.assembly import empty_aligned, new_scratch, pack_body, pack_bounds, pack_concrete, scales_of
from surfaces.limits.cells import Cells, plane_cells, warping_cells
from surfaces.limits.kernel import batch
from surfaces.limits.kernel.layout import Body, Bounds, Concrete, Scratch
from surfaces.limits.kernel.rays import AIM, EQUILIBRATE, FIND_SEED, QUEUES, RAY_SIZE, SLOTS
from surfaces.limits.kernel.seeds import new_seeds
from surfaces.section.geometry import geometry_of
from surfaces.section.laws import Laws
from surfaces.section.model import Section
from surfaces.section.steel import basis_of, steel_of
from surfaces.threads import in_threads, thread_count

TOLERANCE = 1e-7  # on the residual force and on the limit strain, both relative
FINE_CELLS, ROUGH_CELLS = 0.006, 0.08
ROWS_A_TASK = {3: 8192, 4: 1024}  # by width: a few milliseconds of work
_NO_SEEDS = new_seeds(3)[:0].copy()


class _Prepared(NamedTuple):
    body: Body
    bounds: Bounds
    rough: Concrete
    rough_bounds: Bounds
    frame: Floats
    seeds: Floats


class Limits(NamedTuple):
    """The first limit on each load's ray. No load gives the strains at rest, NaN forces and 0."""

    strains: Floats
    forces: Floats
    causes: Ints  # the kernel's code for what governs
    utilisation: Floats


class Solver:
    """Rows of forces and strains have 3 columns for plane sections and 4 with warping, in N and mm."""

    def __init__(
        self, section: Section, laws: Laws, prestrain: Floats, warping: bool, cell_tolerance: float = FINE_CELLS
    ) -> None:
        self.laws, self.prestrain, self.width = laws, prestrain, 4 if warping else 3
        self.geometry, self.steel = geometry_of(section), steel_of(section)
        self.basis = basis_of(self.geometry, self.steel, warping)
        self.scales = scales_of(self.geometry, laws, warping)
        self._cell_tolerance = cell_tolerance
        self._idle_work: list[tuple[Scratch, Floats, Ints]] = []

    @cached_property
    def cells(self) -> Cells:
        return plane_cells(self.geometry) if self.width == 3 else warping_cells(self.geometry, self._cell_tolerance)

    @cached_property
    def packed(self) -> _Prepared:
        """With no rough cells, rest state or seeds, which only limit states need."""
        body = pack_body(self.geometry, self.cells, self.steel, self.basis, self.prestrain, self.laws, self.scales)
        bounds, frame = self._bounds(self.cells), np.zeros((3, 4))
        frame[1], frame[2] = 1 / self.scales.force, 1 / self.scales.strain
        return _Prepared(body, bounds, body.concrete, bounds, frame, _NO_SEEDS)

    @cached_property
    def _for_limits(self) -> _Prepared:
        body, bounds, rough, rough_bounds, frame, _ = self.packed
        if self.width == 4:
            cells = min(warping_cells(self.geometry, ROUGH_CELLS), self.cells, key=lambda each: len(each.corners))
            rough, rough_bounds = pack_concrete(cells, self.scales), self._bounds(cells)
        frame = frame.copy()
        frame[0, : self.width] = self.rest[0] * frame[2, : self.width]
        return _Prepared(body, bounds, rough, rough_bounds, frame, new_seeds(self.width))

    def _bounds(self, cells: Cells) -> Bounds:
        return pack_bounds(cells, self.steel, self.basis, self.prestrain, self.laws, self.scales)

    def _rows(self, given: Floats) -> Floats:
        rows = np.ascontiguousarray(given, dtype=float)
        if rows.shape[1:] != (self.width,):  # the kernel checks nothing
            raise ValueError(f"forces and strains must be rows of {self.width}, not {rows.shape}.")
        return rows

    def forces(self, strains: Floats) -> Floats:
        body, forces = self.packed.body, np.empty(strains.shape)
        batch.fill_forces(body, new_scratch(body), self.packed.frame, self._rows(strains), forces)
        return forces

    def limit_ratios(self, strains: Floats) -> tuple[Floats, Ints]:
        """Strain over limit strain where that is highest, and the kernel's code for the place."""
        ratios, causes = np.empty(len(strains)), np.empty(len(strains), dtype=np.int64)
        batch.fill_limit_ratios(self.packed.bounds, self.packed.frame, self._rows(strains), ratios, causes)
        return ratios, causes

    def equilibria(self, forces: Floats, guesses: Floats | None = None, tolerance: float = TOLERANCE) -> Floats:
        """The strains that carry each row of forces, whatever the limits; NaN where none were found."""
        if guesses is None:
            guesses = np.zeros(forces.shape)
            guesses[:, 0] = 0.5 * self.scales.strain[0]  # uncracked, so that the first step sees the concrete
        return self._solved(self.packed, EQUILIBRATE, tolerance, forces, guesses)[0].strains

    def unbroken_equilibrium(self, force: Floats) -> Floats:
        """The strains under a force that stands for the prestress alone, as one row."""
        strains = self.equilibria(force[None])
        if np.isnan(strains).any() or self.limit_ratios(strains)[0][0] >= 1:
            raise InputError(
                "tendons: the prestress alone breaks the section. Use fewer tendons or less stress, "
                "move them toward the centroid, or add steel at the opposite face."
            )
        return strains

    @cached_property
    def rest(self) -> Floats:
        """The strains under no external load, as one row."""
        if not self.prestrain.any():
            return np.zeros((1, self.width))
        return self.unbroken_equilibrium(np.zeros(self.width))

    def limit_states(
        self, loads: Floats, guesses: Floats | None = None, tolerance: float = TOLERANCE
    ) -> tuple[Floats, Floats]:
        """Utilisation of each load, and the strains at the first limit on its ray. No load gives 0 and rest."""
        found = self.limits(loads, guesses, tolerance)
        return found.utilisation, found.strains

    def limits(self, loads: Floats, guesses: Floats | None = None, tolerance: float = TOLERANCE) -> Limits:
        first_stage = FIND_SEED if guesses is None else AIM
        found, failures = self._solved(self._for_limits, first_stage, tolerance, loads, guesses)
        if failures:
            raise SolveError(
                f"the limit state did not converge for {failures} of {len(loads)} loads, first for "
                f"{loads[np.isnan(found.utilisation)][0].tolist()} (N, mm). Please report this section."
            )
        return found

    def _solved(
        self, section: _Prepared, first_stage: int, tolerance: float, loads: Floats, guesses: Floats | None
    ) -> tuple[Limits, int]:
        """And how many solves failed."""
        loads = self._rows(loads)
        shape, count, step = loads.shape, len(loads), ROWS_A_TASK[self.width]
        strains = np.empty(shape) if guesses is None else np.array(guesses, dtype=float, order="C")
        if strains.shape != shape:
            raise ValueError(f"guesses must be {count} rows of {self.width}, not {strains.shape}.")
        found = Limits(strains, np.empty(shape), np.empty(count, np.int64), np.empty(count))
        if count < 2 * step or thread_count() == 1:
            return found, self._run(section, first_stage, tolerance, loads, *found)
        tasks = ([each[start : start + step] for each in (loads, *found)] for start in range(0, count, step))
        return found, sum(in_threads(lambda arrays: self._run(section, first_stage, tolerance, *arrays), tasks))

    def _run(self, section: _Prepared, *given: Any) -> int:
        try:
            work = self._idle_work.pop()
        except IndexError:
            queues = np.empty((QUEUES, SLOTS), np.int64)
            work = new_scratch(section.body), empty_aligned((SLOTS, RAY_SIZE)), queues
        failures = batch.solve_rays(section, work, *given)
        self._idle_work.append(work)
        return failures
