"""Solves a model on one and on two Dask workers of one thread, and simulates larger clusters. It prints Markdown.

The cluster is local and on loopback. Its scheduler runs in this process, so that its time counts with the client's.
"""

import argparse
import statistics
import time
from pathlib import Path
from unittest import mock

import globopt
from cluster_simulation import Piece, Recording, project
from distributed import Client, LocalCluster
from globopt import _cluster
from globopt._pieces import Coordinator
from globopt._plugin import Report


def record(model: globopt.Model, client: Client) -> tuple[globopt.Result, Recording]:
    """Solves the model, and listens at the two places where pieces leave and reports arrive."""
    pieces: list[Piece] = []
    sent: list[int] = []
    start: list[float] = []
    coordinating = 0.0
    split, merge = Coordinator.split, _cluster.Search._merge

    def on_split(coordinator: Coordinator, most: int) -> list[bytes]:
        nonlocal coordinating
        if not start:
            start.append(coordinator._solver.number("seconds"))
        began = time.thread_time()
        made = split(coordinator, most)
        coordinating += time.thread_time() - began
        sent.extend(map(len, made))
        return made

    def on_merge(search: _cluster.Search, coordinator: Coordinator, report: Report) -> None:
        nonlocal coordinating
        regions, began = int(search._solver.number("open_nodes")), time.thread_time()
        merge(search, coordinator, report)
        coordinating += time.thread_time() - began
        # Reports come nearly in the order of their pieces.
        pieces.append(Piece(report.seconds, sent[len(pieces)] + len(report.data), regions, report.first))

    with mock.patch.object(Coordinator, "split", on_split), mock.patch.object(_cluster.Search, "_merge", on_merge):
        result = globopt.solve(model, client=client, display=False)
    if result.status != "optimal" or not pieces:
        raise SystemExit(f"the solve ended as {result.status} after {len(pieces)} pieces, which measures nothing")
    return result, Recording(pieces, start[0], coordinating / sum(piece.size for piece in pieces), *task_cost(client))


def task_cost(client: Client) -> tuple[float, float]:
    """Returns this process's processor time for an empty task among many, and the round trip of a lone one."""
    count, trips, began = 300, [], time.process_time()
    for future in [client.submit(abs, k, pure=False) for k in range(count)]:
        future.result()
    each = (time.process_time() - began) / count
    for k in range(21):
        began = time.perf_counter()
        client.submit(abs, k, pure=False).result()
        trips.append(time.perf_counter() - began)
    return each, statistics.median(trips)


def measure(model: globopt.Model, workers: int) -> tuple[globopt.Result, Recording]:
    with (
        LocalCluster(  # type: ignore[no-untyped-call]
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as client,  # type: ignore[no-untyped-call]
    ):
        return record(model, client)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path, help="a model file")
    path = parser.parse_args().model
    model = globopt.read(path)
    runs = {workers: measure(model, workers) for workers in (1, 2)}
    alone, recording = runs[1][0].seconds, runs[2][1]

    print(f"Measured on `{path.stem}`:\n")
    row("workers", "seconds", "speed-up", "objective", "nodes", "pieces", "median piece", "with its report", "busy")
    row(*["---"] * 9)
    for workers, (result, recorded) in runs.items():
        times = [piece.seconds for piece in recorded.pieces]
        row(
            workers,
            f"{result.seconds:.1f}",
            f"{alone / result.seconds:.2f}",
            f"{result.objective:.7g}",
            result.nodes,
            len(times),
            f"{statistics.median(times):.2f} s",
            f"{statistics.median(piece.size for piece in recorded.pieces) / 1e3:.0f} kB",
            f"{sum(times) / workers / result.seconds:.0%}",
        )
    print(
        "\n**A simulation, not a measurement**, from the pieces of the run with two workers.\nThe client starts"
        f" alone for {recording.start:.2f} s, and a worker's first piece takes {recording.warm_up:.2f} s more than its"
        f" budget.\nClient and scheduler spend {1e3 * recording.task_cost:.1f} ms on a task and"
        f" {1e9 * recording.byte_cost:.0f} ms on a megabyte, and a round trip takes {1e3 * recording.trip:.0f} ms.\n"
    )
    row("workers", "simulated seconds", "simulated speed-up", "what limits it most", "seconds without that limit")
    row(*["---"] * 5)
    for workers in (2, 16, 64, 256):
        seconds, limit, without = project(recording, workers)
        row(workers, f"{seconds:.1f}", f"{alone / seconds:.1f}", limit, f"{without:.1f}")


if __name__ == "__main__":
    main()
