"""Draws the history of a solve. Matplotlib is imported only here, and only when it is needed."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING

import numpy as np

from ._arrays import Floats

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw(history: Floats, title: str, path: str | os.PathLike[str] | None, ax: Axes | None) -> Axes:
    if ax is None:
        ax = _new_axes(on_screen=path is None)
    seconds, values = history[:, 0], history[:, 1:]
    # A dot marks the last value, so that a single sample shows too.
    for column, label, color, line, dot in ((0, "incumbent", "#0072b2", "-", 7), (1, "bound", "#d55e00", "--", 4)):
        ax.step(seconds, values[:, column], line, where="post", label=label, color=color)
        ax.plot(seconds[-1], values[-1, column], "o", color=color, markersize=dot)
    # Early values may be wild, so the axis leaves out those farther from the last ones than ten times their size.
    shown = values[np.abs(values - values[-1]) <= 10 * np.maximum(1, np.abs(values[-1]))]
    if shown.size:
        span = max(np.ptp(shown), 1e-4 * max(1, abs(shown.max())))
        ax.set_ylim(shown.min() - 0.08 * span, shown.max() + 0.08 * span)
    else:
        ax.set_yticks([])
    ax.set_ylabel("objective" if shown.size else "no incumbent and no bound")
    ax.set(title=title, xlabel="seconds", xlim=(0, 1.03 * max(seconds[-1], 1e-6)))
    ax.grid(color="0.9")
    ax.legend()
    if path is not None:
        ax.figure.figure.savefig(path)
    return ax


def _new_axes(*, on_screen: bool) -> Axes:
    try:
        from matplotlib.figure import Figure
    except ImportError as missing:
        raise ImportError("Result.plot needs Matplotlib: pip install matplotlib") from missing
    if not on_screen:
        return Figure(figsize=(7, 4), layout="constrained").add_subplot()
    from matplotlib import pyplot

    return pyplot.figure(figsize=(7, 4), layout="constrained").add_subplot()
