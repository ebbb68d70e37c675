"""The library's side of a model, which a `Model` and its expressions share."""

import ctypes
import enum
import os
from collections.abc import Sequence

import numpy as np

from ._arrays import Floats, Terms
from ._library import Handle, encode
from ._sums import Sums


class Operation(enum.IntEnum):
    PRODUCT = 1
    MIN = 2
    MAX = 3
    QUOTIENT = 4
    POWER = 5
    FIXED_CHARGE = 6
    SQRT = 7
    EXP = 8
    LOG = 9
    ABS = 10


def _strings(names: Sequence[str] | None) -> object:
    return None if names is None else (ctypes.c_char_p * len(names))(*map(encode, names))


class Store(Handle):
    def __init__(self) -> None:
        super().__init__("model")
        # Tells this model from any other, also in a result that came from another process.
        self.identity = os.urandom(16)
        # The number of variables and expressions, and so of distinct terms.
        self.terms = 0
        # The library holds only the addresses of these.
        self.callbacks: list[object] = []
        # The latest exception of a callback, in a new list each time.
        self.raised: list[BaseException] = []

    def count(self, what: str) -> int:
        return int(self.number(what))

    def add_variables(self, lower: Floats, upper: Floats, names: Sequence[str] | None) -> Terms:
        first, count = self.count("variables"), len(lower)
        self.invoke("add_variables", count, lower, upper, _strings(names))
        self.terms += count
        return np.arange(first, first + count, dtype=np.int32)

    def add_rows(self, body: Sums, lower: Floats, upper: Floats, names: Sequence[str] | None) -> None:
        lower, upper = lower - body.constant, upper - body.constant
        self.invoke("add_rows", len(body), body.start, body.term, body.weight, lower, upper, _strings(names))

    def make(self, count: int, function: str, *arguments: object) -> Terms:
        """Calls a function whose last argument receives `count` new expressions."""
        made = np.empty(count, np.int32)
        self.invoke(function, *arguments, made)
        self.terms += count
        return made

    def make_sums(self, sums: Sums) -> Terms:
        return self.make(len(sums), "sums", len(sums), sums.start, sums.term, sums.weight, sums.constant)

    def apply(self, operation: Operation, operands: Terms) -> Terms:
        """Applies the operation to each row of the operands."""
        count, arity = operands.shape
        return self.make(count, "apply", operation, count, arity, np.ascontiguousarray(operands))

    def evaluate(self, terms: Terms, x: Floats) -> Floats:
        values, point = np.empty(len(terms)), np.ascontiguousarray(x, np.float64)
        self.invoke_with_callbacks(self, "evaluate", len(point), point, len(terms), terms, values)
        return values

    def invoke_with_callbacks(self, handle: Handle, function: str, *arguments: object) -> None:
        """Calls a function that may run this model's callbacks. An exception of theirs takes the place of its error."""
        before = self.raised
        code = handle.attempt(function, *arguments)
        if code != 0 and self.raised is not before:
            raise self.raised[0]
        handle.check(code)
