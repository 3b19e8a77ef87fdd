"""The section at its bending limit, and the lever arm that it has there."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from surfaces.arrays import Floats
from surfaces.checks.resistance import Resistance
from surfaces.section.steel import steel_stresses
from surfaces.torsion.chords import Chords

AXIAL_RATIOS = (0, -30, -8, -3, -1.5, -0.7, 0.3, 0.6, 1, 1.5, 2.2, 3, 4.5, 7, 12, 30)  # N·h/M
LEAST_LEVER = 0.05  # of d
SIGNS = np.array([1.0, -1.0])[:, None]


@dataclass(frozen=True, eq=False)
class LimitStates:
    """With plane sections. Arrays run over (ray, sense, axis), and the first ray is pure bending."""

    forces: Floats  # (..., (N, My, Mx)), nominal
    phi: Floats
    tension: Floats  # (..., piece)
    compression: Floats
    stretch: Floats  # of the extreme steel
    prestressed: bool

    @property
    def design_moment(self) -> Floats:
        """(sense, axis)"""
        return self.phi[0] * np.abs(self.forces[0, ..., 1:]).max(axis=2)


@lru_cache(maxsize=256)
def bending_states(plane: Resistance, with_axial: bool) -> LimitStates:
    solver, ratios = plane.solver, np.array(AXIAL_RATIOS[: None if with_axial else 1], dtype=float)
    rays = np.zeros((len(ratios), 2, 2, 3))
    rays[..., 0] = ratios[:, None, None] / np.ptp(np.reshape(solver.geometry.bounds, (2, 2)), axis=0)
    rays[..., 1:] = SIGNS[..., None] * np.eye(2)
    utilisation, strains = solver.limit_states(rays.reshape(-1, 3))
    stretch = -plane.steel_strains(strains)
    shape = rays.shape[:3]
    pull = solver.steel.area * steel_stresses(solver.laws, solver.steel, stretch + plane.prestress.strain)
    return LimitStates(
        forces=rays / utilisation.reshape(*shape, 1),
        phi=plane.phi(strains).reshape(shape),
        tension=np.maximum(pull, 0).reshape(*shape, -1),
        compression=np.maximum(-pull, 0).reshape(*shape, -1),
        stretch=stretch.max(axis=1).reshape(shape),
        prestressed=bool(plane.prestress.stress.any()),
    )


def lever_arms(plane: Resistance, chords: Chords, axial: Floats) -> Floats:
    """(load, sense, axis): from the tension chord's force to the resultant, by size, of all the other forces."""
    at_limit, arms = _arms_at_limits(plane, chords, bool(axial.any()))
    found = np.empty_like(axial, shape=(len(axial), 2, 2), order="F")
    for sense, axis in np.ndindex(2, 2):
        found[:, sense, axis] = np.interp(axial, at_limit[:, sense, axis], arms[:, sense, axis])
    return np.broadcast_to(found.min(axis=(1, 2), keepdims=True), found.shape) if chords.is_ring else found


@lru_cache(maxsize=256)
def _arms_at_limits(plane: Resistance, chords: Chords, with_axial: bool) -> tuple[Floats, Floats]:
    """The design N of each limit state, in rising order, and its lever arm."""
    states = bending_states(plane, with_axial)
    levels = SIGNS[..., None] * plane.solver.steel.position.T  # toward the compressed face
    in_chord = (levels < 0) if chords.is_ring else chords.steel
    chord, others = states.tension * in_chord, states.tension * (1 - in_chord)
    face = np.array([chords.extents[:, 1], -chords.extents[:, 0]])
    # A chord with no tension left stays at its effective depth.
    slack = 1e-6 * chords.force
    at_chord = ((chord * levels).sum(axis=3) + slack * (face - chords.depth)) / (chord.sum(axis=3) + slack)
    at_chord = np.maximum(at_chord, face - chords.depth)
    compression = np.maximum(states.forces[..., 0] + states.tension.sum(axis=3), 0)
    its_moment = np.abs(states.forces[..., 1:]).max(axis=3) + (states.tension * levels).sum(axis=3)
    opposite = (its_moment + (others * levels).sum(axis=3) + slack * face) / (compression + others.sum(axis=3) + slack)
    # Bars in compression are not trusted to lengthen the arm,
    in_concrete = np.maximum(compression - states.compression.sum(axis=3), 0)
    of_concrete = (its_moment - (states.compression * levels).sum(axis=3) + slack * face) / (in_concrete + slack)
    if states.prestressed and not chords.is_ring:  # in pure bending, strands harped into the web do not shorten it
        opposite[0] = np.maximum(opposite[0], (its_moment[0] + slack * face) / (compression[0] + slack))
    arms = np.maximum(np.minimum(opposite, of_concrete) - at_chord, LEAST_LEVER * chords.depth)
    if chords.is_ring and not states.prestressed:
        # A ring's d is itself a convention, which goes with z = 0.9·d in pure bending.
        arms *= 0.9 * chords.depth / arms[0]

    arms = np.minimum(arms, arms[0])  # nor is axial tension
    at_limit = states.phi * states.forces[..., 0]
    order = np.argsort(at_limit, axis=0), *np.indices((2, 2))
    return at_limit[order], arms[order]
