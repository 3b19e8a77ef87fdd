"""The compiled search for a strut angle, on a batch of loads at a time."""

from surfaces.arrays import Floats, Ints
from surfaces.limits.jit import Index, entry_point, inlined
from surfaces.limits.kernel.lanes import LANES, Lanes, greater, lesser, spread, where
from surfaces.limits.kernel.transfer import load, save

GOLDEN = (5**0.5 - 1) / 2
GOLDEN_STEPS = 20  # these narrow cot θ to about 0.0001
BATCH = 64
CLOSE = 2e-4  # of the utilisation: the pull is taken to be straight between two angles once it is this near
# The rows of `work`: the search's own, then those of `limits`, then those of `laws`. `AngleSearch` says what they mean.
COT, VALUE, STEEP, FLAT, LOW, HIGH, PULL, PULL_SLOPE, CRUSHING, BARS, BARS_SLOPE, FIRST_LINE = range(12)
Shape = tuple[int, float, float]  # the row after the last line, and the range of cot θ in which concrete helps


@inlined
def _across(work: Floats, i: int, shape: Shape, cot: Lanes) -> Lanes:
    """The highest utilisation but for the pull."""
    (first_wall, steepest, flattest), tan = shape, 1.0 / cot
    highest = greater(load(work, CRUSHING, i) * (cot + tan), load(work, BARS, i) + load(work, BARS_SLOPE, i) * cot)
    for line in range(FIRST_LINE, first_wall, 2):
        highest = greater(highest, load(work, line, i) + load(work, line + 1, i) * tan)
    if first_wall == len(work):
        return highest
    least = spread(1e300)
    for wall in range(first_wall, len(work), 3):
        concrete = lesser(load(work, wall + 1, i) * (cot - steepest), load(work, wall + 2, i) * (flattest - cot))
        least = lesser(least, load(work, wall, i) * cot + greater(concrete, 0.0))
    return greater(highest, 1.0 / least)


@inlined
def _highest(work: Floats, i: int, shape: Shape, cot: Lanes) -> Lanes:
    return greater(_across(work, i, shape, cot), load(work, PULL, i) + load(work, PULL_SLOPE, i) * cot)


@inlined
def _try(work: Floats, i: int, shape: Shape, other: Lanes) -> None:
    """The worse of the two angles becomes an end of the bracket."""
    cot, value, other_value = load(work, COT, i), load(work, VALUE, i), _highest(work, i, shape, other)
    wins = (other_value < value) | (other_value == value) & (other < cot)
    winner, loser = where(wins, other, cot), where(wins, cot, other)
    save(work, STEEP, i, where(loser < winner, loser, load(work, STEEP, i)))
    save(work, FLAT, i, where(loser < winner, load(work, FLAT, i), loser))
    save(work, COT, i, winner)
    save(work, VALUE, i, lesser(value, other_value))


@entry_point
def fill_best_angles(
    laws: Floats, rows: Ints, limits: Floats, shape: Shape, work: Floats, found: Floats, first: int, stop: int
) -> None:
    """By golden sections, for `rows[first:stop]` of `laws`.

    `found` gets cot θ, and the utilisation there but for the pull.

    A least value at either end is found exactly, and of equal values the steeper strut wins.
    """
    for start in range(first, stop, BATCH):
        count = min(BATCH, stop - start)
        for row in range(len(limits)):
            for i in range(count):
                work[LOW + row, Index(i)] = limits[row, Index(start + i)]
        for row in range(len(laws)):
            for i in range(count):
                work[CRUSHING + row, Index(i)] = laws[row, Index(rows[Index(start + i)])]
        for i in range(0, count, LANES):
            low, high = load(work, LOW, i), load(work, HIGH, i)
            cot = low + GOLDEN * (high - low)
            save(work, STEEP, i, low)
            save(work, FLAT, i, high)
            save(work, COT, i, cot)
            save(work, VALUE, i, _highest(work, i, shape, cot))
        for _ in range(GOLDEN_STEPS):
            for i in range(0, count, LANES):
                _try(work, i, shape, load(work, STEEP, i) + load(work, FLAT, i) - load(work, COT, i))
        for end in (HIGH, LOW):
            for i in range(0, count, LANES):
                _try(work, i, shape, load(work, end, i))
        for i in range(0, count, LANES):
            save(work, VALUE, i, _across(work, i, shape, load(work, COT, i)))
        for i in range(count):
            found[0, Index(start + i)], found[1, Index(start + i)] = work[COT, i], work[VALUE, i]


@entry_point
def narrow(
    rows: Ints,
    places: Ints,
    brackets: tuple[Floats, Floats, Floats, Floats],
    tried: tuple[Floats, Floats, Floats],
    found: tuple[Floats, Floats, Floats, Floats],
) -> int:
    """After a trial angle for each of `rows`: keep it if it is the best, and make it an end of the bracket.

    The rows that need another trial move to the front, with their `places` and `brackets`. Gives their count.
    """
    (steep, flat, at_steep, at_flat), (trials, at_trials, across), (cot, pulled, best, enough) = brackets, tried, found
    count = 0
    for i in range(len(rows)):
        row, trial, low, high, at_low, at_high = rows[i], trials[i], steep[i], flat[i], at_steep[i], at_flat[i]
        inside = low < trial < high
        at_trial = at_trials[i] if inside else at_low if trial == low else at_high
        highest = max(at_trial, across[i])
        if highest < best[row]:
            cot[row], pulled[row], best[row] = trial, at_trial, highest
        straight = at_low + (at_high - at_low) * (trial - low) / (high - low)
        if inside and abs(straight - at_trial) > CLOSE * highest and best[row] >= enough[row]:
            too_flat = at_trial > across[i]
            steep[count], at_steep[count] = (low, at_low) if too_flat else (trial, at_trial)
            flat[count], at_flat[count] = (trial, at_trial) if too_flat else (high, at_high)
            rows[count], places[count] = row, places[i]
            count += 1
    return count
