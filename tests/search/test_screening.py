"""The shortcuts of a frame's search against trying everything, on beams whose stirrups decide."""

from itertools import product

import numpy as np
import pytest

from optimize.section.choices import Choice
from optimize.section.frame import FrameProblem
from optimize.section.frame_search import FrameSearch
from optimize.section.group import Group
from surfaces import Loads, Section, check
from surfaces.section.materials import Stirrups

GROUPS, ROWS = 6, 30
OPTIONS = tuple(
    Stirrups(diameter=size, spacing=gap, fy=420, cover=25) for size, gap in product((8, 14), (70, 130, 190, 320))
)


def beam(code, depth, strands):
    places = [(side * x, y) for y in (110, 160) for x in (30, 85) for side in (-1, 1)]
    section = Section(
        code=code,
        shape={"type": "rectangle", "width": 400, "depth": depth},
        concrete={"fc": 45},
        bars=[{"diameter": 20, "fy": 420, "at": list(product((-140, 140), (55, depth - 55)))}],
        tendons=[{"area": 140, "fpy": 1640, "fpu": 1860, "stress": 1100, "at": places[:strands]}],
    )
    return Choice(f"{depth} deep, {strands} strands", section, OPTIONS)


def frame_loads(seed):
    """Some groups have no torque, and some no shear."""
    rng = np.random.default_rng(seed)

    def force(size, share_of_groups):
        sizes = size * rng.uniform(0.1, 1, GROUPS) * (rng.random(GROUPS) < share_of_groups)
        return sizes.repeat(ROWS) * rng.uniform(-1, 1, GROUPS * ROWS)

    return Loads(N=force(2e5, 0.5), Mx=np.abs(force(1.4e9, 1)), Vy=force(7e5, 0.9), T=force(5e7, 0.6))


@pytest.mark.parametrize(("seed", "code"), list(enumerate(["ec2-2004", "aci318-19", "aashto-9", "ehe-08"])))
def test_each_group_gets_the_lightest_that_pass(seed, code):
    choices, loads = [beam(code, *each) for each in product((1200, 700), (2, 4, 8))], frame_loads(seed)
    groups = [Group(str(each), loads, slice(ROWS * each, ROWS * (each + 1)), 2) for each in range(GROUPS)]
    FrameSearch(FrameProblem(), loads, choices, None).run(groups, lambda done, total: None)

    lightest = [{} for _ in groups]
    for candidate in sorted((each for choice in choices for each in choice.candidates), key=lambda each: each.rank):
        for number in np.flatnonzero(check(candidate.section, loads).ok.reshape(GROUPS, ROWS).all(axis=1)):
            lightest[number].setdefault(candidate.choice, candidate)
    assert [group.best() for group in groups] == [list(each.values())[:2] for each in lightest]
    assert len({each.stirrups for group in groups for each in group.best()}) > 1
