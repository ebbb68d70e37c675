"""Python functions inside expressions."""

import ctypes
from collections.abc import Callable, Sequence
from typing import Any, Literal, SupportsFloat, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Floats, Terms, bound
from ._expression import Expression, Operand
from ._functions import concatenate
from ._library import FUNCTION, encode
from ._store import Store

Curvature: TypeAlias = Literal["concave", "convex"]
Direction: TypeAlias = Literal["increasing", "decreasing"]
Value: TypeAlias = Callable[[Floats], SupportsFloat]
Gradient: TypeAlias = Callable[[Floats], ArrayLike]

_CURVATURES = {None: 0, "concave": 1, "convex": 2}
_DIRECTIONS = {"increasing": 1, "decreasing": -1}


def call(
    function: Value,
    arguments: Expression | Sequence[Operand],
    *,
    curvature: Curvature | None = None,
    monotone: Direction | Sequence[Direction] | None = None,
    gradient: Gradient | None = None,
    lower: ArrayLike | None = None,
    upper: ArrayLike | None = None,
) -> Expression:
    """Returns a scalar expression: a function of yours, at a vector of variables or affine expressions.

    Declare its `curvature`, the direction in which it is `monotone` (one for all arguments or one for each), or both.
    The proof of optimality holds only if the declaration does. `lower` and `upper` give its domain, which constrains
    the model and outside which it is never called. `gradient` only guides the search for good points.

    Both functions get a NumPy vector of their own. An exception in either ends the solve, which raises it.
    """
    vector = arguments if isinstance(arguments, Expression) else concatenate(arguments)
    store, arity = vector._store, vector.size
    if not callable(function) or not (gradient is None or callable(gradient)):
        raise TypeError("the function and its gradient must be callable")
    if curvature not in _CURVATURES:
        raise ValueError(f"curvature must be 'concave' or 'convex', not {curvature!r}")
    if curvature is None and monotone is None:
        raise ValueError("a function needs a declaration: give curvature, monotone or both")
    declaration = _CURVATURES[curvature], _directions(monotone, arity)
    domain = bound(lower, -np.inf, vector.shape, "lower"), bound(upper, np.inf, vector.shape, "upper")
    made = _make_call(store, function, gradient, *declaration, arity, vector._terms.ravel(), *domain)
    return Expression._of_terms(store, (), made)


def _make_call(store: Store, function: Value, gradient: Gradient | None, *rest: object) -> Terms:
    def write_value(y: Floats, out: Any) -> None:
        out[0] = float(function(y))

    value = _guarded(store, write_value)
    slope = None if gradient is None else _guarded(store, _gradient_writer(gradient))
    name = encode(str(getattr(function, "__name__", "callback")))
    made = store.make(1, "call", name, value, slope, None, *rest, step=(_make_call, (function, gradient, *rest)))
    store.callbacks += [value, slope]
    return made


def _directions(monotone: Direction | Sequence[Direction] | None, arity: int) -> Terms | None:
    if monotone is None:
        return None
    words = [monotone] * arity if isinstance(monotone, str) else list(monotone)
    if len(words) != arity or not all(word in _DIRECTIONS for word in words):
        raise ValueError(f"monotone must be 'increasing', 'decreasing' or a list of {arity} of them, not {monotone!r}")
    return np.array([_DIRECTIONS[word] for word in words], np.int32)


def _gradient_writer(gradient: Gradient) -> Callable[[Floats, Any], None]:
    def write(y: Floats, out: Any) -> None:
        arity, slopes = y.size, np.asarray(gradient(y), np.float64)
        if slopes.size != arity:
            raise ValueError(f"the gradient has {slopes.size} elements for {arity} arguments")
        ctypes.memmove(out, slopes.tobytes(), slopes.nbytes)

    return write


def _guarded(store: Store, write: Callable[[Floats, Any], None]) -> object:
    """Returns a C function that leaves an exception with the model, since none can cross the library."""

    def guarded(arity: int, y: int, out: Any, _user: object) -> int:
        try:
            write(np.frombuffer(bytearray(ctypes.string_at(y, 8 * arity))), out)
        except BaseException as exception:  # noqa: BLE001
            store.raised = [exception]
            return 1
        return 0

    return FUNCTION(guarded)
