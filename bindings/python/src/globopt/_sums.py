"""Weighted sums in compressed rows: the form in which expressions cross to the library in bulk."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ._arrays import Floats, Positions, Shape, Terms, is_sparse, numbers


@dataclass(frozen=True, slots=True)
class Sums:
    """Sum i is constant[i] + Σ weight[k]·term[k], for k from start[i] up to start[i + 1].

    A term is the library's number of a variable or of another expression. The arrays are contiguous, never changed,
    and never the user's own.
    """

    start: Positions
    term: Terms
    weight: Floats
    constant: Floats

    @staticmethod
    def of_terms(terms: Terms) -> Sums:
        count = len(terms)
        return Sums(np.arange(count + 1, dtype=np.int64), terms, np.ones(count), np.zeros(count))

    @staticmethod
    def of_constants(values: Floats) -> Sums:
        return Sums(np.zeros(len(values) + 1, np.int64), np.empty(0, np.int32), np.empty(0), values)

    @staticmethod
    def joined(parts: Sequence[Sums]) -> Sums:
        start, entries = [np.zeros(1, np.int64)], 0
        for part in parts:
            start.append(part.start[1:] + entries)
            entries += len(part.term)
        return Sums(
            np.concatenate(start),
            np.concatenate([part.term for part in parts]),
            np.concatenate([part.weight for part in parts]),
            np.concatenate([part.constant for part in parts]),
        )

    def __len__(self) -> int:
        return len(self.constant)

    def lengths(self) -> Positions:
        return self.start[1:] - self.start[:-1]

    def take(self, rows: Positions) -> Sums:
        first = self.start[rows]
        lengths = self.start[rows + 1] - first
        start = np.zeros(len(rows) + 1, np.int64)
        lengths.cumsum(out=start[1:])
        entries = (first - start[:-1]).repeat(lengths) + np.arange(start[-1])
        return Sums(start, self.term[entries], self.weight[entries], self.constant[rows])

    def scaled(self, factors: Floats) -> Sums:
        return Sums(self.start, self.term, self.weight * factors.repeat(self.lengths()), self.constant * factors)

    def shifted(self, constants: Floats) -> Sums:
        return Sums(self.start, self.term, self.weight, self.constant + constants)

    def grouped(self, count: int, size: int) -> Sums:
        """Adds up each of `count` runs of `size` sums."""
        start = self.start[np.arange(count + 1) * size]
        return Sums(start, self.term, self.weight, self.constant.reshape(count, size).sum(axis=1))

    def plus(self, other: Sums) -> Sums:
        count, both = len(self), Sums.joined([self, other])
        if count > 1:
            both = both.take(np.arange(2 * count).reshape(2, count).T.ravel())
        return both.grouped(count, 2)


def compress(matrix: object, *, transpose: bool) -> tuple[Sums, Shape]:
    """Returns the rows of a dense or sparse matrix, or of its transpose, with column numbers for terms, and its shape.

    A vector is one row.
    """
    if not is_sparse(matrix):
        dense = numbers(matrix, "matrix")
        if dense.ndim not in (1, 2):
            raise ValueError(f"@ needs a vector or a matrix, not an array of shape {dense.shape}")
        dense = dense.T if transpose else dense
        rows = np.atleast_2d(dense)
        row, column = rows.nonzero()
        start = row.searchsorted(np.arange(len(rows) + 1)).astype(np.int64)
        return Sums(start, column.astype(np.int32), rows[row, column], np.zeros(len(rows))), dense.shape
    csr = matrix.tocsr().T.tocsr() if transpose else matrix.tocsr()
    start = csr.indptr.astype(np.int64)
    term, weight = csr.indices[: start[-1]].astype(np.int32), csr.data[: start[-1]]
    if not np.isfinite(weight).all():
        entry = int(np.isfinite(weight).argmin())
        place = [int(start.searchsorted(entry, side="right")) - 1, int(term[entry])]
        raise ValueError(f"matrix{place[::-1] if transpose else place} is {weight[entry]}")
    return Sums(start, term, numbers(weight, "matrix"), np.zeros(len(start) - 1)), csr.shape
