"""An array over (load, ...) that records what numpy is asked to do with it.

What it cannot record, it hands to numpy with its numbers worked out. That is slower, and never different.
"""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

from surfaces.checks.fused import kinds
from surfaces.checks.fused.graph import Graph
from surfaces.checks.fused.steps import WIDTH, Terms

EVERY_LOAD = slice(None)
RECORDED: dict[Any, Callable[..., Any]] = {}  # numpy's functions, and ours that stand in for them


class CannotRecord(Exception):
    pass


def _operator(ufunc: np.ufunc) -> Callable[..., Any]:
    return lambda *operands: _call(ufunc, operands, {})


def _arithmetic(ufunc: np.ufunc, kind: int) -> Callable[..., Any]:
    """Half of all steps are these, so on numbers they go straight to the record."""

    def operate(first: "Deferred", second: Any) -> Any:
        if not first.is_mask:
            try:
                return pair(kind, first, second)
            except CannotRecord:
                pass
        return _call(ufunc, (first, second), {})

    return operate


class Deferred(NDArrayOperatorsMixin):
    """`terms` has the array's shape, but for a single load. It holds floats, or truth if `is_mask`."""

    __slots__ = ("graph", "is_mask", "ndim", "terms")
    # The commonest skip numpy's search for an override.
    __add__, __sub__ = _arithmetic(np.add, kinds.ADD), _arithmetic(np.subtract, kinds.SUBTRACT)
    __mul__, __truediv__ = _arithmetic(np.multiply, kinds.MULTIPLY), _arithmetic(np.divide, kinds.DIVIDE)
    __radd__, __rmul__ = __add__, __mul__
    __and__, __or__, __invert__ = map(_operator, (np.bitwise_and, np.bitwise_or, np.invert))
    __lt__, __gt__ = map(_operator, (np.less, np.greater))

    def __init__(self, graph: Graph, terms: Terms, is_mask: bool = False) -> None:
        self.graph, self.terms, self.is_mask, self.ndim = graph, terms, is_mask, terms.ndim

    @property
    def shape(self) -> tuple[int, ...]:
        return (self.graph.loads, *self.terms.shape[1:])

    def __len__(self) -> int:
        return self.graph.loads

    def __bool__(self) -> bool:
        raise ValueError("the truth of an array of many loads is ambiguous")

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self._values(None), dtype)

    def _values(self, rows: Any) -> NDArray[Any]:
        return self.shaped(self.graph.values(self.terms.ravel(), rows))

    def shaped(self, columns: NDArray[Any]) -> NDArray[Any]:
        """The array, from the (term, load) values of its terms."""
        return (columns != 0 if self.is_mask else columns).T.reshape(columns.shape[1], *self.terms.shape[1:])

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *given: Any, **options: Any) -> Any:
        if not options and method == "__call__":
            return _call(ufunc, given, options)
        if "where" in options:
            return NotImplemented
        targets, _ = options.pop("out", ()), options.pop("order", None)
        result = _call(ufunc if method == "__call__" else getattr(ufunc, method), given, options)
        for target in targets:
            target[...] = result
        return targets[0] if targets else result

    def __array_function__(self, function: Any, types: Any, given: Any, options: Any) -> Any:
        return _call(function, given, options)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        if name in ("any", "all", "max", "min", "sum", "clip"):
            return partial(getattr(np, name), self)
        return getattr(np.asarray(self), name)

    def __iter__(self) -> Any:
        return iter(np.asarray(self))

    def __getitem__(self, key: Any) -> Any:
        if self._keeps_loads(key):
            return Deferred(self.graph, self.terms[key], self.is_mask)
        if isinstance(key, np.ndarray) and key.ndim == 1:  # only these loads are worked out
            return self._values(np.arange(len(self))[key])
        return np.asarray(self)[plain(key)]

    def __setitem__(self, key: Any, values: Any) -> None:
        if self._keeps_loads(key) and np.ndim(values) <= self.terms[key].ndim:
            self.terms[key] = terms_of(self.graph, values, self.terms[key].ndim)
        else:
            changed = np.array(self)
            changed[plain(key)] = plain(values)
            self.terms[...] = self.graph.given(changed)

    def _keeps_loads(self, key: Any) -> bool:
        first, *rest = key if isinstance(key, tuple) else (key,)
        if len(rest) == 1 and type(first) is slice:  # the commonest by far
            return first == EVERY_LOAD and type(rest[0]) is not Deferred
        used = arrays = 0
        for each in rest:
            if isinstance(each, Deferred):
                return False
            if each is not None and each is not ...:
                used, arrays = used + 1, arrays + (not isinstance(each, (slice, int, np.integer)))
        if arrays and used > 1:  # numpy may move such axes to the front
            return False
        return used < self.ndim if first is ... else isinstance(first, slice) and first == EVERY_LOAD

    def reshape(self, *shape: Any) -> Any:
        return np.reshape(self, shape[0] if len(shape) == 1 else shape)

    def astype(self, kind: Any) -> Any:
        if kind is float or (self.is_mask and kind is not bool):
            return Deferred(self.graph, self.terms.copy())
        return np.asarray(self).astype(kind)

    def folded(self, kind: int, axes: Sequence[int], keepdims: bool = False) -> "Deferred":
        """Along axes other than that of the loads."""
        kept = [axis for axis in range(self.ndim) if axis not in axes]
        terms = self.terms.transpose(*axes, *kept).reshape(-1, *(self.terms.shape[axis] for axis in kept))
        found = (self.graph.step(kind, terms[:1], terms[1:], carried=0) if len(terms) > 1 else terms.copy())[0]
        return Deferred(self.graph, np.expand_dims(found, tuple(axes)) if keepdims else found, self.is_mask)

    def holds_for_any_load(self) -> bool:
        """Of a mask. What holds for any load usually holds for one of the first."""
        term = self.folded(kinds.EITHER, range(1, self.ndim)).terms
        if not term[0].imag:
            return bool(term[0].real)
        return bool(self.graph.values(term, WIDTH).any() or self.graph.values(term).any())

    def through_numpy(self, ufunc: np.ufunc, *constants: Any) -> "Deferred":
        """For what numpy does best, such as powers. It sees each distinct column once."""
        operands = np.stack(np.broadcast_arrays(self.terms, *constants), axis=-1)
        found, varies = operands[..., 0].copy(), operands[..., 0].imag > 0
        found[~varies] = ufunc(*operands[~varies].real.T)
        if ufunc is np.power:
            varies &= operands[..., 1] != 1
        if varies.any():
            distinct: dict[tuple[complex, ...], int] = {}
            places = [distinct.setdefault(tuple(each), len(distinct)) for each in operands[varies].tolist()]
            found[varies] = self.graph.through_numpy(ufunc, np.array(list(distinct)))[places]
        return Deferred(self.graph, found)


def step(kind: int, operands: Sequence[Any], is_mask: bool = False) -> Deferred:
    """On operands that broadcast together."""
    if (lead := first_deferred(operands)) is None:
        raise CannotRecord
    graph, ndim = lead.graph, lead.ndim
    return Deferred(graph, graph.step(kind, *[terms_of(graph, each, ndim) for each in operands]), is_mask)


def pair(kind: int, first: Any, second: Any, is_mask: bool = False) -> Deferred:
    """`step` for two operands, and quicker where the first is deferred."""
    if type(first) is not Deferred:
        return step(kind, (first, second), is_mask)
    graph = first.graph
    return Deferred(graph, graph.pair(kind, first.terms, terms_of(graph, second, first.ndim)), is_mask)


def terms_of(graph: Graph, operand: Any, ndim: int) -> Any:
    """As one of several operands, whose result has `ndim` axes."""
    if type(operand) is Deferred:
        if operand.ndim != ndim or operand.graph is not graph:
            raise CannotRecord
        return operand.terms
    if type(operand) is float:
        return operand
    if isinstance(operand, (list, tuple)):
        operand = np.asarray(operand)
    if not isinstance(operand, np.ndarray) or operand.ndim < ndim or (operand.ndim == ndim and len(operand) == 1):
        return operand
    if operand.ndim > ndim or len(operand) != graph.loads:
        raise CannotRecord
    return graph.given(operand)


def _call(function: Any, given: Sequence[Any], options: dict[str, Any]) -> Any:
    if function in RECORDED:
        try:
            return RECORDED[function](*given, **options)
        except CannotRecord:
            pass
    return function(*plain(given), **{name: plain(each) for name, each in options.items()})


def plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(map(plain, value))
    return np.asarray(value) if isinstance(value, Deferred) else value


def first_deferred(values: Iterable[Any]) -> Deferred | None:
    for each in values:
        if isinstance(each, Deferred):
            return each
    return None
