"""Deferred arrays against numpy itself."""

import numpy as np
import pytest

from surfaces.checks.fused import functions
from surfaces.checks.fused.deferred import Deferred
from surfaces.checks.fused.functions import alongside, capped_ratio, deferred, worked_out

COUNT = 600  # two whole batches of the machine, and a part of one
WEIGHTS = np.array([0.0, 1.0, -2.5, np.inf])


@pytest.fixture
def values(monkeypatch):
    monkeypatch.setattr(functions, "FEWEST_LOADS", 1)
    found = np.random.default_rng(0).normal(size=(COUNT, 4)).round(1)
    found[5, 0], found[6, 1], found[7, :2], found[8, 2] = np.nan, np.nan, np.inf, -np.inf
    return found


def changed_in_place(x):
    y = np.zeros_like(x, shape=(len(x), 2, 2))
    y[:, 0, 1], y[:, 1] = x[:, 0], x[:, 2:]
    y += 1.5
    return y.reshape(len(x), -1)


RECORDED = {
    "arithmetic": lambda x: (x + 1) * x[:, ::-1] - 3 / x[:, :1] + np.sqrt(np.abs(-x)) ** 2,
    "least and most": lambda x: np.hstack([f(x[:, :2], x[:, 1::-1]) for f in (np.minimum, np.maximum, np.fmax)]),
    "bounds that never hold": lambda x: np.maximum(np.minimum(x, WEIGHTS), -WEIGHTS) + np.clip(x, -1, x[:, 3:]),
    "comparisons": lambda x: np.hstack([x < 0.1, x <= 0.1, x > x[:, :1], x >= x[:, :1], x == x[:, :1], x != 0]),
    "logic": lambda x: ((x > 0) | (WEIGHTS > 0)) & ~np.isnan(x) & ((x < 1) + np.isfinite(x[:, ::-1])) & True,
    "ratios": lambda x: capped_ratio(np.where(WEIGHTS, x, 0), x[:, [3, 0, 1, 2]], 1e-9, 5.0),
    "choice": lambda x: np.where(x[:, 3:], np.where(WEIGHTS > 0, x, 7), np.sign(x[:, 3:]) * (x > 0)),
    "constant columns": lambda x: np.column_stack([x[:, 3], np.ones_like(x[:, 0])]) / 4 + np.array([1.0, 2.0]),
    "reductions": lambda x: np.column_stack([x.max(axis=1), x.min(axis=-1), x.sum(axis=1), (x > 1).any(axis=1)]),
    "all": lambda x: (x > -1).all(axis=1, keepdims=True),
    "products": lambda x: np.column_stack([x[:, 2:] @ np.array([[1, 2], [0, -1.5]]), x @ np.arange(1.0, 5)]),
    "interpolation": lambda x: np.interp(x, (-1, 0, 0, 0.5, 2), (3, 1, 2, 2, -1)),
    "numpy's own": lambda x: (
        np.cbrt(x[:, [0, 0, 3]]) + np.abs(x[:, 1:]) ** np.array([1.5, 1.5, 0.3]) + np.tan(x[:, 3:])
    ),
    "assignment": changed_in_place,
}


@pytest.mark.parametrize("formula", RECORDED.values(), ids=RECORDED)
def test_a_recorded_formula_gives_what_numpy_gives(values, formula):
    with np.errstate(all="ignore"):
        expected, recorded = formula(values), formula(deferred(values))
    assert isinstance(recorded, Deferred)
    found = np.asarray(recorded)
    assert (found.shape, found.dtype) == (expected.shape, expected.dtype)
    np.testing.assert_allclose(found, expected, rtol=1e-13, atol=1e-15)
    np.testing.assert_array_equal(recorded[np.array([299, 3, 7])], found[[299, 3, 7]])


def rows_replaced(x):
    y = x * 2
    y[x[:, 3] > 0] = 9
    return y


@pytest.mark.parametrize(
    "formula",
    [
        lambda x: np.cumsum(x[:, 3]),
        lambda x: x[:, 3].max() + x[:, 3].sum(axis=0),
        lambda x: x.T + x[:, 3],
        lambda x: x[:, 3] + np.ones((2, COUNT)),
        lambda x: np.hstack([x[:, 3], x[:, 3]]),
        lambda x: x[..., 1, :] + x[2],
        lambda x: x.reshape(-1, 2),
        rows_replaced,
    ],
)
def test_what_mixes_the_loads_is_left_to_numpy(values, formula):
    with np.errstate(all="ignore"):
        np.testing.assert_array_equal(formula(deferred(values)), formula(values))


def test_any_looks_at_the_last_load_too(values):
    values[-1, 3] = 99
    assert (deferred(values)[:, 3] > 98).any()
    assert not (deferred(values)[:, 3] > 99).any()


def test_a_given_array_may_change_afterwards(values):
    x, angles = deferred(values), np.arange(float(COUNT))
    total = x[:, 3] + alongside(x, angles)
    angles[:] = 0
    np.testing.assert_array_equal(total, values[:, 3] + np.arange(COUNT))


def test_a_long_record_outgrows_its_room(values):
    def formula(x):
        return sum(np.maximum(x[:, 3:] * np.arange(60), (values[:, 3] + turn)[:, None]) for turn in range(60))

    first, second = worked_out([formula(deferred(values)), values])
    np.testing.assert_allclose(first, formula(values), rtol=1e-13)
    assert second is values


@pytest.mark.parametrize("start", [-3, -1, -0.2, 0, 0.5, 2, 3])
def test_interpolation_where_the_loads_span_few_knots(values, start):
    x, formula = np.linspace(start, start + 0.3, COUNT)[:, None], RECORDED["interpolation"]
    np.testing.assert_allclose(formula(deferred(x)), formula(x), rtol=1e-12)
