"""The choice of each load's most used wall."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from surfaces.arrays import Floats
from surfaces.checks.fused.deferred import Deferred, first_deferred
from surfaces.checks.fused.functions import FEWEST_LOADS, at_highest, capped_ratio
from surfaces.limits.jit import entry_point, inlined

HOPELESS = 1e9  # the utilisation of a demand that meets no capacity at all
NO_CAPACITY = 1e-250


def ratio(demand: ArrayLike, capacity: ArrayLike) -> Floats:
    """Demand over capacity: 0 for no demand, HOPELESS for no capacity, NaN where the demand is NaN."""
    return capped_ratio(demand, capacity, NO_CAPACITY, HOPELESS)


def raised_to(most: Floats, demand: Floats, capacity: Floats) -> Floats:
    """`most`, or the ratio where that is higher. It may be changed in place."""
    if not all(_is_long_column(each) and len(each) == len(most) for each in (most, demand, capacity)):
        return np.fmax(most, ratio(demand, capacity))
    _raise_to(most, demand, capacity)
    return most


def _is_long_column(values: object) -> bool:
    if not isinstance(values, np.ndarray):
        return False
    return values.ndim == 1 and len(values) >= FEWEST_LOADS and values.dtype == float and values.flags.carray


def most_used(name: str, demand: ArrayLike, capacity: ArrayLike, applies: ArrayLike) -> tuple[Floats, Floats]:
    """Its demand, NaN where the rule applies to none, and its capacity. Of walls equally used, the first is taken."""
    if (lead := first_deferred((demand, capacity, applies))) is not None:
        return _recorded(lead, demand, capacity, applies)
    count, *walls = np.broadcast(demand, capacity, applies).shape
    table, found = np.empty((3, *walls, count)), np.empty((3, count))
    table[0].T[:], table[1].T[:], table[2].T[:] = demand, capacity, applies
    require_numbers(name, fill_most_used(table.reshape(3, -1, count), found))
    return found[0], found[1]


def require_numbers(name: str, gave_nan: bool) -> None:
    if gave_nan:
        raise FloatingPointError(f"the {name} check gave NaN. Please report this section.")


def _recorded(lead: Any, demand: Any, capacity: Any, applies: Any) -> tuple[Floats, Floats]:
    """A NaN that applies is passed on in the capacity, to be refused once that is worked out."""
    if not isinstance(demand, Deferred):
        shape = np.broadcast_shapes(*map(np.shape, (demand, capacity, applies)))
        demand = np.ones_like(lead, float, shape=shape) * demand
    used = np.where(applies, ratio(demand, capacity), -1.0)
    if lead.graph.only_ratios:  # then the wall need not be found
        most = demand = used.max(axis=tuple(range(1, used.ndim)))
        capacity = 1.0
    else:
        most, demand, capacity = at_highest(used, demand, capacity)
    return np.where(most < 0, np.nan, demand), np.where(most == most, capacity, np.nan)


@inlined
def _used(demand: float, capacity: float) -> float:
    return min(max(demand, 0.0) / max(capacity, NO_CAPACITY), HOPELESS)


@entry_point
def _raise_to(most: Floats, demand: Floats, capacity: Floats) -> None:
    for i in range(len(most)):
        applies = (demand[i] == demand[i]) & (capacity[i] == capacity[i])
        most[i] = max(most[i], _used(demand[i], capacity[i]) if applies else 0.0)


@entry_point
def fill_most_used(table: Floats, found: Floats) -> bool:
    """`table` has demand, capacity and whether it applies, over (wall, load). `found` gets the first two, and work.

    Gives whether a value that applies is NaN.
    """
    chosen_demand, chosen_capacity, most, broken = found[0], found[1], found[2], False
    for i in range(found.shape[1]):
        chosen_demand[i], chosen_capacity[i], most[i] = math.nan, table[1, 0, i], -1.0
    for wall in range(table.shape[1]):
        demand, capacity, applies = table[0, wall], table[1, wall], table[2, wall]
        for i in range(found.shape[1]):
            used = _used(demand[i], capacity[i])
            broken |= (applies[i] > 0) & ((demand[i] != demand[i]) | (capacity[i] != capacity[i]))
            wins = (applies[i] > 0) & (used > most[i])
            most[i] = used if wins else most[i]
            chosen_demand[i] = demand[i] if wins else chosen_demand[i]
            chosen_capacity[i] = capacity[i] if wins else chosen_capacity[i]
    return broken
