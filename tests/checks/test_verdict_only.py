import numpy as np
import pytest
from shapes import SHAPES
from specimens import changed

from surfaces import Loads, Section, check
from surfaces.codes.stirrup_trials import passing_stirrups, too_far_apart
from surfaces.section.materials import Stirrups


@pytest.mark.parametrize("code", ["ec2-2004", "ehe-08", "aci318-19"])
def test_an_angle_chosen_only_for_a_verdict_gives_that_of_the_check(code):
    section = Section(
        code=code,
        shape={"type": "rectangle", "width": 400, "depth": 700},
        concrete={"fc": 40},
        bars=[{"diameter": 20, "fy": 500, "at": [(x, y) for x in (-145, 0, 145) for y in (55, 645)]}],
        tendons=[{"area": 140, "fpy": 1640, "fpu": 1860, "stress": 1100, "at": [(-60, 110), (60, 110)]}],
        stirrups={"diameter": 10, "spacing": 100, "fy": 500, "cover": 25},
    )
    rng = np.random.default_rng(0)
    loads = Loads(Mx=4e8 * rng.random(600), Vy=5e5 * rng.random(600), T=8e7 * rng.random(600))
    passes = check(section, loads).ok
    assert 0.05 < passes.mean() < 0.95
    assert (passing_stirrups(section, loads, [section.stirrups])[0] == passes).all()


def hoops(spacing, **keys):
    return Stirrups(diameter=10, spacing=spacing, fy=500, cover=25, **keys)


def test_hoops_are_too_far_apart_beyond_an_eighth_of_the_perimeter():
    bars = [{"diameter": 20, "fy": 500, "at": [(x, y) for x in (-100, 100) for y in (50, 450)]}]
    shape = {"type": "rectangle", "width": 300, "depth": 500}
    section = Section(code="ec2-2004", shape=shape, concrete={"fc": 30}, bars=bars)
    options = [hoops(200), hoops(201), None, hoops(400, legs=1)]  # a single leg is no hoop
    assert too_far_apart(section, options)[1] == [1]
    assert too_far_apart(changed(section, truss={"temporary": True}), options)[1] == []
    assert too_far_apart(changed(section, code="aci318-19"), options)[1] == []


@pytest.mark.parametrize("code", ["ec2-2004", "ehe-08"])
@pytest.mark.parametrize("name", ["round", "wings", "ledge", "hollow core", "closed by a deck"])
@pytest.mark.parametrize("torsion", ["equilibrium", "compatibility"])
def test_hoops_that_are_too_far_apart_fail_under_the_least_torque(name, code, torsion):
    section = changed(SHAPES[name], code=code, truss={"torsion": torsion})
    options = [hoops(gap, flange_hoops=each) for gap in (60, 120, 200, 300, 450, 3000) for each in (None, False)]
    torque, numbers = too_far_apart(section, options)
    loads = Loads(T=[1.01 * torque, -1.01 * torque], N=[0, 1e6], Mx=[0, 1e7])
    assert numbers
    for number in numbers:
        results = check(section.model_copy(update={"stirrups": options[number]}), loads)
        assert not next(each for each in results.checks if each.name == "stirrup spacing").ok.any()
