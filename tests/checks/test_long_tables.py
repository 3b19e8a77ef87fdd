"""Long tables of loads go through the same formulas as short ones, but fused."""

import numpy as np
import pytest
from shapes import SHAPES
from specimens import SECTIONS, changed

from surfaces import Loads, check, properties
from surfaces.checks.assess import assess
from surfaces.checks.fused import functions
from surfaces.checks.record import Findings, in_numbers, strength_used, worst
from surfaces.codes.lookup import beam_for, code_of

STIRRUPS = {"diameter": 10, "spacing": 150, "fy": 420, "cover": 25}
CASES = {
    **{name: SHAPES[name] for name in ("round", "wings", "ledge", "closed by a deck")},
    "composite": changed(SECTIONS["bulb tee with deck"], stirrups=STIRRUPS, truss={"greatest_moment": 5e9, "Vp": 5e4}),
    "no stirrups": SECTIONS["bulb tee"].model_copy(update={"stirrups": None}),
}


def scattered_loads(section):
    area, rng = properties(section).area, np.random.default_rng(0)
    sizes = {"N": 3 * area, "Vx": 0.3 * area, "Vy": area}
    sizes |= {name: size * area**1.5 for name, size in {"Mx": 1.5, "My": 0.1, "T": 0.15, "Tw": 0.1}.items()}
    return Loads(**{name: size * rng.normal(size=80) * (rng.random(80) < 0.7) for name, size in sizes.items()})


@pytest.mark.parametrize("code", ["ec2-2004", "aci318-19", "aashto-9", "ehe-08"])
@pytest.mark.parametrize("name", CASES)
def test_fusing_changes_no_record(monkeypatch, name, code):
    section = changed(CASES[name], code=code)
    loads = scattered_loads(section)
    plain = check(section, loads)
    monkeypatch.setattr(functions, "FEWEST_LOADS", 1)
    fused = check(section, loads)

    assert (fused.ok == plain.ok).all()
    assert (fused.notes, fused.not_checked) == (plain.notes, plain.not_checked)
    for ours, theirs in zip(fused.checks, plain.checks, strict=True):
        assert (ours.name, ours.clause, ours.detailing) == (theirs.name, theirs.clause, theirs.detailing)
        np.testing.assert_allclose(ours.utilisation, theirs.utilisation, rtol=1e-6, atol=1e-12)
    for quantity, values in plain.quantities.items():
        np.testing.assert_allclose(fused.quantities[quantity], values, rtol=1e-6, atol=1e-12)


@pytest.mark.parametrize("code", ["ec2-2004", "aci318-19", "aashto-9", "ehe-08"])
@pytest.mark.parametrize("name", CASES)
def test_a_search_finds_the_utilisations_of_check_and_its_screen_finds_no_less(monkeypatch, name, code):
    section = changed(CASES[name], code=code)
    loads = scattered_loads(section)
    plain, beam = check(section, loads), beam_for(section, loads)
    monkeypatch.setattr(functions, "FEWEST_LOADS", 1)
    brief, rough = (
        assess(code_of(section), beam, loads, beam.resistance.utilisation, each) for each in ("checks", "screen")
    )

    for ours, theirs in zip(brief.checks, plain.checks, strict=True):
        np.testing.assert_allclose(ours.utilisation, theirs.utilisation, rtol=1e-6, atol=1e-12)
    assert (strength_used(rough) >= 0.995 * plain.utilisation).all()  # a sixth of what a screen allows for
    assert np.median(strength_used(rough) - 1.01 * plain.utilisation) <= 0


@pytest.mark.parametrize("only_ratios", [False, True])
def test_a_nan_is_refused_only_where_its_rule_applies(monkeypatch, only_ratios):
    monkeypatch.setattr(functions, "FEWEST_LOADS", 1)
    demand = functions.deferred(np.array([[1.0, np.nan], [3.0, 4.0]]), only_ratios=only_ratios)
    (found,) = in_numbers(Findings((worst("struts", "", "", demand, 5.0, np.array([True, False])),))).checks
    assert found.demand.tolist() == ([0.2, 0.6] if only_ratios else [1, 3])
    assert found.utilisation.tolist() == [0.2, 0.6]
    with pytest.raises(FloatingPointError, match="the struts check gave NaN"):
        in_numbers(Findings((worst("struts", "", "", demand, 5.0),)))
