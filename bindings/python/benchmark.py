"""Measures what the installed Python package adds to a solve: time, memory, and the delay of Ctrl-C. Linux only."""

import os
import signal
import statistics
import threading
import time
from collections.abc import Callable
from pathlib import Path

import globopt
import numpy as np
from scipy import sparse


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def small_model() -> globopt.Model:
    model = globopt.Model()
    x = model.add_variables(2, upper=9)
    model.add(x.sum() >= 13)
    model.minimize([3, 2] @ globopt.sqrt(x))
    return model


def time_large_model(layout: str) -> float:
    rows, columns, nonzeros = 50_000, 100_000, 1_000_000
    random = np.random.default_rng(0)
    places = random.integers(rows, size=nonzeros), random.integers(columns, size=nonzeros)
    matrix = sparse.coo_array((random.uniform(size=nonzeros), places), shape=(rows, columns))
    given = matrix.tocsr() if layout == "CSR" else matrix.tocsc()
    cost = random.uniform(size=columns)

    def build() -> None:
        model = globopt.Model()
        x = model.add_variables(columns, upper=1)
        model.add(given @ x >= 1)
        model.minimize(cost @ x + globopt.sqrt(x[:100]).sum())

    return median_seconds(build, 7)


def time_interruption() -> float:
    model = globopt.Model()
    x = model.add_variables(80, -1, 1)
    model.maximize(((np.random.default_rng(0).normal(size=(80, 80)) @ x) ** 2).sum())
    signal.signal(signal.SIGINT, signal.default_int_handler)
    delay, start = 0.5, time.perf_counter()
    threading.Timer(delay, os.kill, (os.getpid(), signal.SIGINT)).start()
    globopt.solve(model, display=False)
    return time.perf_counter() - start - delay


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def main() -> None:
    model = small_model()
    print(f"two variables, solve:           {1e3 * median_seconds(lambda: globopt.solve(model), 1000):.2f} ms")
    print(f"two variables, build and solve: {1e3 * median_seconds(lambda: globopt.solve(small_model()), 1000):.2f} ms")
    for cycle in range(1, 100_001):
        globopt.solve(small_model())
        if cycle in (1000, 10_000, 50_000, 100_000):
            print(f"resident after {cycle:>6} cycles:   {resident_megabytes():.1f} MB")
    for layout in ("CSR", "CSC"):
        print(f"a million nonzeros from {layout}:    {time_large_model(layout):.3f} s")
    print(f"Ctrl-C to return:               {time_interruption():.3f} s")


if __name__ == "__main__":
    main()
