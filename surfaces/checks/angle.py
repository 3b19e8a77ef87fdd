"""Choose each load's strut angle, between the stirrups, the struts and the pull on the surface."""

import numpy as np

from surfaces.arrays import Floats, Ints, Mask, Utilisation
from surfaces.checks.angle_kernel import narrow
from surfaces.checks.fused.functions import worked_out
from surfaces.checks.truss import Truss

MOST_TRIALS = 8
SURELY_PASSES, SURELY_FAILS = 0.99, 1.01


def best_angle(truss: Truss, surface: Utilisation, for_verdict: Mask | bool = False) -> tuple[Floats, Floats]:
    """The cot θ that makes the highest utilisation least, and the surface's utilisation with its pull.

    Loads that are only `for_verdict` stop at an angle that passes, and get no pull if they fail without it.
    """
    low, high = (truss.at(end) for end in truss.cot_range)
    if not (low < high).any():
        return low, surface(truss.pulled_forces(low))

    # The surface is the costly part, so first balance stirrups against struts without it.
    search, (low, high) = truss.angle_laws().search(), worked_out([low[:, 0], high[:, 0]])
    cot, across = search.best_within(low, high)
    forces, matters = np.asarray(truss.pulled_forces(truss.at(cot))), ~(for_verdict & (across > SURELY_FAILS))
    pulled = surface(forces) if matters.all() else _only_for(matters, surface, forces)
    best, enough = np.maximum(pulled, across), np.full(len(cot), SURELY_PASSES) * for_verdict
    rows = np.flatnonzero((pulled > across) & (low < cot) & (best >= enough))
    if not len(rows):
        return truss.at(cot), pulled

    # Where the pull then governs, steeper struts trade it for stirrups. It is nearly straight in cot θ.
    steepest, places = truss.pulled_forces(truss.at(truss.cot_range[0]))[rows].T, np.arange(len(rows))
    steep, flat, at_steep, at_flat = brackets = low[rows], cot[rows], surface(steepest.T), pulled[rows]
    per_cot, is_straight = (forces.T.take(rows, axis=1) - steepest) / (flat - steep), truss.pull_is_straight

    def forces_at(inside: Ints, trial: Floats) -> Floats:
        own, first = rows[inside], places[inside]
        if is_straight:
            return (steepest.take(first, axis=1) + per_cot.take(first, axis=1) * (trial - low[own])).T
        angles = cot.copy()
        angles[own] = trial
        return truss.pulled_forces(truss.at(angles))[own]

    for _ in range(MOST_TRIALS):
        slope = (at_flat - at_steep) / (flat - steep)
        trial, across = search.best_within(steep, flat, rows, (at_steep - slope * steep, slope))
        at_trial, inside = np.empty(len(rows)), np.flatnonzero((steep < trial) & (trial < flat))
        if len(inside):
            at_trial[inside] = surface(forces_at(inside, trial[inside]))
        # In place: it updates the best angles, and moves the rows that need another trial to the front.
        if not (count := narrow(rows, places, brackets, (trial, at_trial, across), (cot, pulled, best, enough))):
            break
        rows, (steep, flat, at_steep, at_flat) = rows[:count], [each[:count] for each in brackets]
    return truss.at(cot), pulled


def rough_angle(truss: Truss, surface: Utilisation) -> tuple[Floats, Floats]:
    """As `best_angle`, in one step, for a surface that costs little to read.

    It takes the pull's utilisation to be straight over the whole range, and then reads it at the angle found.
    So the highest utilisation may come out well above that of `best_angle`, but hardly below it.
    """
    low, high = (truss.at(end) for end in truss.cot_range)
    if not (low < high).any():
        return low, surface(truss.pulled_forces(low))

    search = truss.angle_laws().search()
    low, high, steep, flat = worked_out([low[:, 0], high[:, 0], truss.pulled_forces(low), truss.pulled_forces(high)])
    at_low, at_high, span = surface(steep), surface(flat), np.maximum(high - low, 1e-30)
    # A pull that relieves the section is left out, since `best_angle` goes no flatter for it.
    slope = np.maximum(at_high - at_low, 0) / span
    cot = search.best_within(low, high, None, ((at_low - slope * low) * (slope > 0), slope))[0]
    angles, pulled = truss.at(cot), np.where(cot == low, at_low, at_high)
    if len(inside := np.flatnonzero((low < cot) & (cot < high))):
        if truss.pull_is_straight:
            first, last = steep.T.take(inside, axis=1), flat.T.take(inside, axis=1)
            pulled[inside] = surface((first + (last - first) * ((cot - low) / span)[inside]).T)
        else:
            pulled[inside] = surface(truss.pulled_forces(angles)[inside])
    return angles, pulled


def _only_for(rows: Mask, surface: Utilisation, forces: Floats) -> Floats:
    used = np.zeros(len(forces))
    if rows.any():
        used[rows] = surface(forces[rows])
    return used
