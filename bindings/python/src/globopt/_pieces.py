"""The library's two sides of a search in pieces."""

from ctypes import byref, c_int32, string_at

from ._library import Bytes, Handle
from ._store import Store


class Coordinator:
    """Starts a search on a solver, which then has its numbers and, after `finish`, its results."""

    def __init__(self, solver: Handle, store: Store) -> None:
        self._solver, self._store = solver, store
        store.invoke_with_callbacks(solver, "coordinate", store.address)

    def done(self) -> bool:
        return bool(self._solver.number("done"))

    def split(self, most: int) -> list[bytes]:
        pieces, count = (Bytes * most)(), c_int32()
        self._solver.invoke("split", most, pieces, byref(count))
        return [string_at(piece.data, piece.size) for piece in pieces[: count.value]]

    def merge(self, report: bytes) -> None:
        self._store.invoke_with_callbacks(self._solver, "merge", Bytes.of(report))

    def finish(self) -> None:
        self._store.invoke_with_callbacks(self._solver, "finish")


class Worker(Handle):
    """Works on one piece at a time, and keeps its analysis of the model for the next."""

    def __init__(self, solver: Handle, store: Store) -> None:
        super().__init__("worker")
        self._store = store
        self.invoke("worker_load", solver.address, store.address)

    def work(self, piece: bytes, budget: float) -> bytes:
        report = Bytes()
        self._store.invoke_with_callbacks(self, "work", Bytes.of(piece), budget, byref(report))
        return string_at(report.data, report.size)
