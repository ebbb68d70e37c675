"""The progress line."""

from typing import TextIO

from ._result import Progress

_DELAY = 0.25
_INTERVAL = 0.08


class Display:
    """One line that is rewritten as a solve goes on, and shows only if that takes a noticeable time."""

    def __init__(self, stream: TextIO) -> None:
        self._stream, self._due, self._width = stream, _DELAY, 0

    def update(self, progress: Progress) -> None:
        if progress.seconds >= self._due:
            self._due = progress.seconds + _INTERVAL
            self._write(progress)

    def finish(self, progress: Progress | None) -> None:
        if not self._width:
            return
        if progress is not None:
            self._write(progress)
        print(file=self._stream, flush=True)

    def _write(self, progress: Progress) -> None:
        objective, bound = ("-" if value is None else f"{value:.7g}" for value in (progress.objective, progress.bound))
        gap = "-" if progress.gap is None else f"{100 * progress.gap:.3g}%"
        line = f"{progress.seconds:.1f} s  best {objective}  bound {bound}  gap {gap}  nodes {progress.nodes}"
        self._width = max(self._width, len(line))
        print(f"\r{line:<{self._width}}", end="", file=self._stream, flush=True)
