"""Solve the tasks of the LP benchmark with the serial dual simplex of HiGHS.

solver.go defines the protocol, and task.go the files. Only Highs.run is timed, less the cost of an empty call through
the binding: passing the model, changing it and setting a basis are free.
"""

import array
import importlib
import math
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

highspy = importlib.import_module("highspy._core")

MOST_RUNS, ENOUGH_SECONDS = 5, 0.2
SET_COST, SET_BOUNDS, SAVE_BASIS, RESTORE_BASIS, SOLVE = range(5)


@dataclass
class Result:
    """One run of a task."""

    objective: float = 0.0
    iterations: int = 0
    seconds: float = 0.0
    differences: int = 0


def read(path: str) -> tuple[Any, "array.array[float]"]:
    """Return the HighsLp of a task, and its steps."""
    with Path(path).open("rb") as file:

        def take(count: int) -> "array.array[float]":
            values = array.array("d")
            values.fromfile(file, count)
            return values

        rows, cols, entries, steps = map(int, take(4))
        lp = highspy.HighsLp()
        lp.num_row_, lp.num_col_ = rows, cols
        lp.col_cost_, lp.col_lower_, lp.col_upper_ = take(cols), take(cols), take(cols)
        lp.row_lower_, lp.row_upper_ = take(rows), take(rows)
        lp.a_matrix_.start_ = array.array("i", map(int, take(cols + 1)))
        lp.a_matrix_.index_ = array.array("i", map(int, take(entries)))
        lp.a_matrix_.value_ = take(entries)
        return lp, take(4 * steps)


def peak_bytes(*, reset: bool) -> float:
    """Return the peak resident memory, or NaN on a system that does not tell."""
    try:
        if reset:
            Path("/proc/self/clear_refs").write_text("5")
        return 1024 * float(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    except OSError:
        return math.nan


def solve(highs: Any) -> Result:
    start = time.process_time()
    highs.getNumCol()
    middle = time.process_time()
    highs.run()
    seconds = time.process_time() - middle - (middle - start)
    optimal = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    info = highs.getInfo()
    return Result(info.objective_function_value if optimal else math.nan, info.simplex_iteration_count, seconds)


def replay(highs: Any, steps: "array.array[float]") -> Result:
    """Sum over every solve but the first."""
    total, saved, cold = Result(), [], True
    for at in range(0, len(steps), 4):
        kind, index, first, second = steps[at : at + 4]
        if kind == SET_COST:
            highs.changeColCost(int(index), first)
        elif kind == SET_BOUNDS:
            highs.changeColBounds(int(index), first, second)
        elif kind == SAVE_BASIS:
            saved.append(highs.getBasis())
        elif kind == RESTORE_BASIS:
            highs.setBasis(saved[int(index)])
        else:
            highs.setOptionValue("objective_bound", first)
            result = solve(highs)
            margin = 1e-6 * (1 + abs(second))
            total.differences += second + margin < first and not abs(result.objective - second) <= margin
            if not cold:
                total.iterations += result.iterations
                total.seconds += result.seconds
            cold = False
    return total


def run(lp: Any, steps: "array.array[float]") -> Result:
    highs = highspy._Highs()
    # After cost changes the primal method is the right one, so a replay lets HiGHS choose.
    choose, serial_dual = 0, 1
    strategy = choose if steps else serial_dual
    for name, value in {"output_flag": False, "solver": "simplex", "simplex_strategy": strategy, "threads": 1}.items():
        highs.setOptionValue(name, value)
    highs.passModel(lp)
    return replay(highs, steps) if steps else solve(highs)


def main() -> None:
    print(f"HiGHS {highspy._Highs().version()}, simplex, presolve on", flush=True)
    for line in sys.stdin:
        lp, steps = read(line.rstrip("\n"))
        before = peak_bytes(reset=True)
        runs = [run(lp, steps)]
        memory = peak_bytes(reset=False) - before
        while len(runs) < MOST_RUNS and sum(result.seconds for result in runs) < ENOUGH_SECONDS:
            runs.append(run(lp, steps))
        best = min(runs, key=lambda result: result.seconds)
        print(best.objective, best.iterations, best.seconds, memory, best.differences, 0, flush=True)


if __name__ == "__main__":
    main()
