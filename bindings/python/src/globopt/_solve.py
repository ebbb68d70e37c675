"""Runs a solve."""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from ._display import Display
from ._interrupt import run_interruptibly
from ._library import PROGRESS, Handle, encode
from ._model import Model
from ._result import Progress, Result


def solve(
    model: Model,
    *,
    progress: Callable[[Progress], object] | None = None,
    display: bool | None = None,
    **options: float | str | None,
) -> Result:
    """Finds the global optimum of a model, and proves it.

    The options are those that `globopt solve --help` lists, with underscores for hyphens: `time_limit=60`. None means
    the default. A model with a Python function in it runs on one thread unless `threads` says otherwise.

    `progress` is called for each better point, and about ten times a second otherwise. If it returns True, or on
    Ctrl-C, the solve returns what it has with the status "interrupted". `display` shows a progress line on standard
    error, by default if that is a terminal.

    Raises `ModelError` for a model outside the solver's classes, and any exception of a callback.
    """
    if not isinstance(model, Model):
        raise TypeError(f"solve needs a globopt.Model, not {type(model).__name__}; globopt.read makes one of a file")
    store, solver = model._store, Handle("solver")
    if store.callbacks and options.get("threads") is None:
        options["threads"] = 1
    for name, value in options.items():
        if value is not None:
            solver.invoke("set_option", encode(name), encode(str(value)))
    if display is None:
        display = sys.stderr is not None and sys.stderr.isatty()
    observer = _Observer(solver, progress, Display(sys.stderr) if display else None)
    result = None

    def work() -> None:
        report = PROGRESS(observer.report) if display or progress is not None else None
        solver.invoke("set_progress", report, None)
        store.invoke_with_callbacks(solver, "solve", store.address)

    try:
        run_interruptibly(work, lambda: solver.invoke("interrupt"))
        if observer.raised:
            raise observer.raised.pop()
        result = _result(solver, store.identity)
    finally:
        if observer.display:
            observer.display.finish(result)
    return result


class _Observer:
    """Passes the library's reports on, and keeps an exception, since none can cross the library."""

    def __init__(self, solver: Handle, progress: Callable[[Progress], object] | None, display: Display | None) -> None:
        self.solver, self.progress, self.display = solver, progress, display
        self.raised: list[BaseException] = []

    def report(self, _solver: object, _user: object) -> bool:
        if self.raised:
            return True
        try:
            now = Progress(**_numbers(self.solver))
            if self.display:
                self.display.update(now)
            answer = None if self.progress is None else self.progress(now)
        except BaseException as exception:  # noqa: BLE001
            self.raised.append(exception)
            return True
        return answer is True or answer is np.True_


def _numbers(solver: Handle) -> dict[str, Any]:
    values = {name: solver.number(name) for name in ("objective", "bound", "gap", "seconds")}
    counts = {name: int(solver.number(name)) for name in ("nodes", "open_nodes", "lp_iterations")}
    return {name: None if math.isnan(value) else value for name, value in values.items()} | counts


def _result(solver: Handle, model: bytes) -> Result:
    return Result(
        status=solver.text("status"),
        method=solver.text("method"),
        message=solver.text("message"),
        x=solver.array("x"),
        history=np.asarray(solver.array("history")).reshape(-1, 3),
        _model=model,
        **_numbers(solver),
    )
