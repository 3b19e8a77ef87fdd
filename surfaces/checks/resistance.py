"""What a section carries of N, My, Mx and Mw under its code."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from surfaces.arrays import Floats
from surfaces.checks.design_laws import unfactored_laws
from surfaces.checks.materials import Materials, Reduction
from surfaces.checks.strength_factor import phi_by_tendon_share
from surfaces.errors import InputError
from surfaces.limits.kernel.stretch import fill_shares
from surfaces.limits.prestress import Prestress, prestress_of
from surfaces.limits.solver import TOLERANCE, Solver
from surfaces.section.geometry import geometry_of
from surfaces.section.model import Section, without_truss
from surfaces.section.steel import steel_values


@dataclass(frozen=True, eq=False)
class Resistance:
    materials: Materials
    prestress: Prestress
    solver: Solver
    reduction: Reduction | None
    yield_forces: Floats  # of each piece of steel

    def limit_states(
        self, loads: Floats, guesses: Floats | None = None, tolerance: float = TOLERANCE
    ) -> tuple[Floats, Floats]:
        """Design utilisation of each load, and the strains at its nominal limit."""
        utilisation, strains = self.solver.limit_states(loads, guesses, tolerance)
        if self.reduction:
            utilisation = np.maximum(utilisation / self.phi(strains), self.against_caps(loads))
        return utilisation, strains

    def against_caps(self, loads: Floats) -> Floats:
        """N over the code's cap on it."""
        if not self.reduction:
            return np.zeros(len(loads))
        return np.maximum(loads[:, 0] / self.reduction.axial_cap, -loads[:, 0] / self.reduction.tie_cap)

    def utilisation(self, loads: Floats) -> Floats:
        return self.limit_states(loads)[0]

    def steel_strains(self, strains: Floats) -> Floats:
        """(state, piece): the concrete's strain at each piece of steel."""
        return strains @ self.solver.basis[:, : self.solver.width].T

    def phi(self, strains: Floats) -> Floats:
        if not self.reduction:
            (ones := np.empty(len(strains))).fill(1)  # np.ones takes a twentieth of a single solve
            return ones
        share, high = self.phi_terms(strains)
        low = self.reduction.compression_controlled
        return low + (high - low) * np.minimum(np.maximum(share, 0.0), 1.0)

    def phi_terms(self, strains: Floats) -> tuple[Floats, Floats]:
        """How far through its transition each state is, running on below 0 and above 1; and φ beyond it."""
        assert self.reduction
        strains = np.ascontiguousarray(strains, dtype=float).reshape(len(strains), self.solver.width)
        share, tendons, high = np.empty(len(strains)), np.empty(len(strains)), self.reduction.tension_controlled
        fill_shares(self._pieces, strains, share, tendons)
        if self.reduction.prestressed:
            return share, phi_by_tendon_share(high, self.reduction.prestressed, tendons)
        return share, np.full(len(share), high)

    @cached_property
    def _pieces(self) -> Floats:
        assert self.reduction
        columns = [self.solver.basis, self.reduction.transition, self.yield_forces, self.solver.steel.is_tendon]
        return np.ascontiguousarray(np.column_stack(columns))


def resistance_under(code: Materials, section: Section, warping: bool) -> Resistance:
    return _resistance(code, without_truss(section), warping)


@lru_cache(maxsize=256)
def _resistance(code: Materials, section: Section, warping: bool) -> Resistance:
    if not section.bars and not section.tendons:
        raise InputError("the section has no bars or tendons, so it carries no tension. Add [[bars]] or [[tendons]].")
    prestress = _prestress(section)
    solver = Solver(section, code.laws(section), prestress.strain, warping)
    solver.rest  # noqa: B018 - refuses a section that its prestress alone breaks
    forces = solver.steel.area * steel_values(section, "fy", "fpy")
    return Resistance(code, prestress, solver, code.reduction(section, prestress.stress), forces)


@lru_cache(maxsize=256)
def _prestress(section: Section) -> Prestress:
    """The same with warping and without."""
    return prestress_of(section, unfactored_laws(section))


def may_warp(section: Section, bimoments: Floats | None) -> bool:
    """Whether the four-force surface applies, given a column of Mw or none."""
    if bimoments is None:
        return False
    if geometry_of(section).warps:
        return True
    if bimoments.any():
        raise InputError("Mw: this shape does not warp, so it has no bimoment. Leave Mw out.")
    return False
