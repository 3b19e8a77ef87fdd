"""The numpy functions that a `Deferred` records, and the ways into and out of one."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from surfaces.arrays import Floats
from surfaces.checks.fused import kinds
from surfaces.checks.fused.deferred import RECORDED, CannotRecord, Deferred, first_deferred, pair, step, terms_of
from surfaces.checks.fused.graph import Graph

FEWEST_LOADS = 3000  # for the truss's formulas: with fewer, numpy is done before they are recorded
LIGHT = 10  # formulas with no axis of walls gain so much less


def deferred(values: Floats, is_light: bool = False, only_ratios: bool = False) -> Any:
    """A (load, ...) array that starts a new record, if it is long enough to repay one."""
    if isinstance(values, Deferred) or len(values) < FEWEST_LOADS * (LIGHT if is_light else 1):
        return values
    graph = Graph(len(values), only_ratios)
    return Deferred(graph, graph.given(values))


def alongside(other: Any, values: NDArray[Any]) -> Any:
    """A (load, ...) array, deferred if `other` is. Without this, each formula that met it would copy it anew."""
    if isinstance(values, Deferred) or not isinstance(other, Deferred):
        return values
    return Deferred(other.graph, other.graph.given(values), values.dtype == bool)


def worked_out(arrays: Sequence[Any]) -> list[Any]:
    """Plain arrays, from one pass over the loads."""
    own = [each for each in arrays if isinstance(each, Deferred)]
    if not own:
        return list(arrays)
    columns = own[0].graph.values(np.concatenate([each.terms.ravel() for each in own]))
    parts = (columns[start:stop] for start, stop in pairwise(accumulate((each.terms.size for each in own), initial=0)))
    return [each.shaped(next(parts)) if isinstance(each, Deferred) else each for each in arrays]


def capped_ratio(demand: Any, capacity: Any, least: float, most: float) -> Any:
    """Of plain or deferred arrays: the demand, if positive, over a capacity of at least `least`, up to `most`."""
    if isinstance(demand, Deferred) or isinstance(capacity, Deferred):
        return step(kinds.RATIO, (demand, capacity, least, most))
    return np.minimum(np.maximum(demand, 0) / np.maximum(capacity, least), most)


def at_highest(ranks: Any, *arrays: Any) -> list[Any]:
    """Each load's highest rank, and what each array has at the first place that has it. They broadcast to `ranks`."""
    graph, backward = ranks.graph, ranks.terms.reshape(-1, 1)[::-1]
    table = np.empty((len(arrays), *ranks.terms.shape), complex)
    for row, each in zip(table, arrays, strict=True):
        row[...] = terms_of(graph, each, ranks.ndim)
    table = table.reshape(len(arrays), -1).T[::-1]
    highest = graph.step(kinds.GREATER, backward[:1], backward, carried=0)
    chosen = graph.step(kinds.CHOOSE, graph.step(kinds.EQUAL, backward, highest), table, table, carried=2)
    return [Deferred(graph, each) for each in (highest[0], *chosen.T)]


def least_plane(rows: Deferred, planes: Floats) -> Any:
    """(load,): the least of `rows @ planes[:, :4].T + planes[:, 4]`."""
    return Deferred(rows.graph, rows.graph.step_by_table(kinds.LEAST_PLANE, planes, *rows.terms.T))


def _require(condition: object) -> None:
    if not condition:
        raise CannotRecord


def _is_mask(value: Any) -> bool:
    return value.is_mask if isinstance(value, Deferred) else np.asarray(value).dtype.kind == "b"


def _truth(value: Any) -> Any:
    return value if _is_mask(value) else value != 0


def _arithmetic(kind: int, of_masks: int | None, first: Any, second: Any, **options: Any) -> Deferred:
    if options:
        raise CannotRecord
    if of_masks is not None and _is_mask(first) and _is_mask(second):
        return pair(of_masks, first, second, True)
    return pair(kind, first, second)


def _of_one(kind: int, values: Any, **options: Any) -> Deferred:
    _require(not options)
    return pair(kind, values, 0.0)


def _comparison(kind: int, order: int, *given: Any) -> Deferred:
    first, second = given[::order]
    return pair(kind, first, second, True)


def _logic(kind: int, first: Any, second: Any) -> Deferred:
    _require(_is_mask(first) and _is_mask(second))
    return pair(kind, first, second, True)


def _negation(mask: Deferred) -> Deferred:
    _require(mask.is_mask)
    return pair(kinds.EQUAL, mask, 0.0, True)


def _where(condition: Any, first: Any, second: Any) -> Deferred:
    return step(kinds.CHOOSE, (_truth(condition), first, second), _is_mask(first) and _is_mask(second))


def _clip(values: Any, low: Any, high: Any = None) -> Any:
    raised = values if low is None else np.maximum(values, low)
    return raised if high is None else np.minimum(raised, high)


def _through_numpy(ufunc: np.ufunc, values: Any, *constants: Any) -> Any:
    _require(isinstance(values, Deferred) and all(np.ndim(each) < values.ndim for each in constants))
    return values.through_numpy(ufunc, *constants)


def _power(base: Any, exponent: Any) -> Any:
    return base * base if np.ndim(exponent) == 0 and exponent == 2 else _through_numpy(np.power, base, exponent)


def _product(rows: Any, table: Any) -> Deferred:
    _require(isinstance(rows, Deferred) and rows.ndim == 2 and isinstance(table, np.ndarray) and table.ndim <= 2)
    _require(not (rows.is_mask and _is_mask(table)) and 0 < len(table) == rows.terms.size)
    terms = rows.terms.reshape(-1, *(1,) * (table.ndim - 1))
    return Deferred(rows.graph, rows.graph.step(kinds.ADD_PRODUCT, 0.0, terms, table, carried=0))


def _interpolated(x: Any, knots: Any, values: Any) -> Deferred:
    _require(first_deferred((knots, values)) is None)
    table = np.zeros((len(knots), 3))
    table[:, 0], table[:, 1] = knots, values
    run, rise = (table[1:, :2] - table[:-1, :2]).T
    np.divide(rise, run, out=table[:-1, 2], where=run != 0)  # of two equal knots, the later one's piece is taken
    return Deferred(x.graph, x.graph.step_by_table(kinds.INTERPOLATE, table, x.terms))


def _reduced(kind: int, array: Deferred, axis: Any = None, keepdims: bool = False, **options: Any) -> Deferred:
    _require(axis is not None and not options and array.terms.size and (kind != kinds.ADD or not array.is_mask))
    axes = [each % array.ndim for each in np.atleast_1d(axis).tolist()]
    _require(0 not in axes)
    return array.folded(kind, axes, keepdims)


def _any(array: Deferred, axis: Any = None, **options: Any) -> Any:
    if axis is None and not options:
        return np.bool_(array.terms.size and _truth(array).holds_for_any_load())
    return _reduced(kinds.EITHER, _truth(array), axis, **options)


def _joined(join: Callable[..., Any], arrays: Sequence[Any], **options: Any) -> Deferred:
    graph = next(each.graph for each in arrays if isinstance(each, Deferred))
    _require(all(len(each) == graph.loads for each in arrays))
    terms = join([terms_of(graph, each, np.ndim(each)) for each in arrays], **options)
    _require(len(terms) == 1 and terms.ndim > 1)
    return Deferred(graph, terms, all(map(_is_mask, arrays)))


def _reshaped(array: Deferred, shape: Any) -> Deferred:
    first, *rest = np.atleast_1d(shape).tolist()
    _require(first == len(array) or (first == -1 and math.prod(rest) == array.terms.size))
    return Deferred(array.graph, array.terms.reshape(1, *rest), array.is_mask)


def _broadcast(array: Deferred, shape: Any) -> Deferred:
    first, *rest = np.atleast_1d(shape).tolist()
    _require(first == len(array) and len(rest) + 1 == array.ndim)
    return Deferred(array.graph, np.broadcast_to(array.terms, (1, *rest)), array.is_mask)


def _filled(value: float, like: Deferred, dtype: Any = None, order: str = "K", shape: Any = None) -> Deferred:
    first, *rest = like.shape if shape is None else np.atleast_1d(shape).tolist()
    _require(first == len(like) and dtype in (None, bool, float))
    return Deferred(like.graph, np.full((1, *rest), value, complex), like.is_mask if dtype is None else dtype is bool)


_STAND_INS: dict[Any, Callable[..., Any]] = {
    np.add: partial(_arithmetic, kinds.ADD, kinds.EITHER),
    np.subtract: partial(_arithmetic, kinds.SUBTRACT, None),
    np.multiply: partial(_arithmetic, kinds.MULTIPLY, kinds.MULTIPLY),
    np.divide: partial(_arithmetic, kinds.DIVIDE, None),
    np.minimum: partial(_arithmetic, kinds.LESSER, kinds.MULTIPLY),
    np.maximum: partial(_arithmetic, kinds.GREATER, kinds.EITHER),
    np.fmax: partial(_arithmetic, kinds.GREATER_NUMBER, kinds.EITHER),
    np.sqrt: partial(_of_one, kinds.ROOT),
    np.absolute: partial(_of_one, kinds.SIZE),
    np.negative: lambda values: values * -1.0,
    np.sign: lambda values: (values > 0) * 1.0 - (values < 0),
    np.radians: lambda degrees: degrees * (np.pi / 180),
    np.power: _power,
    np.cbrt: partial(_through_numpy, np.cbrt),
    np.tan: partial(_through_numpy, np.tan),
    np.matmul: _product,
    np.interp: _interpolated,
    np.less: partial(_comparison, kinds.BELOW, 1),
    np.greater: partial(_comparison, kinds.BELOW, -1),
    np.less_equal: partial(_comparison, kinds.AT_MOST, 1),
    np.greater_equal: partial(_comparison, kinds.AT_MOST, -1),
    np.equal: partial(_comparison, kinds.EQUAL, 1),
    np.not_equal: lambda first, second: ~(first == second),
    np.isnan: lambda values: values != values,
    np.isfinite: lambda values: np.abs(values) < np.inf,
    np.bitwise_and: partial(_logic, kinds.MULTIPLY),
    np.bitwise_or: partial(_logic, kinds.EITHER),
    np.invert: _negation,
    np.where: _where,
    np.clip: _clip,
    np.max: partial(_reduced, kinds.GREATER),
    np.min: partial(_reduced, kinds.LESSER),
    np.sum: partial(_reduced, kinds.ADD),
    np.any: _any,
    np.all: lambda array, *axis, **options: ~_any(~_truth(array), *axis, **options),
    **{join: partial(_joined, join) for join in (np.hstack, np.column_stack)},
    np.reshape: _reshaped,
    np.broadcast_to: _broadcast,
    **{each: partial(_filled, value) for each, value in ((np.empty_like, 0), (np.zeros_like, 0), (np.ones_like, 1))},
    np.ndim: lambda array: array.ndim,
    np.shape: lambda array: array.shape,
}
RECORDED.update(_STAND_INS)
