"""The benchmark's simulation, on searches of 100 seconds of work in which only one thing is scarce."""

import importlib

import pytest


@pytest.mark.parametrize(
    ("regions", "start", "task_cost", "limit", "least", "most"),
    [(10**6, 5, 0, "START", 5 + 100 / 64, 7.5), (4, 0, 0, "REGIONS", 25, 25.1), (10**6, 0, 0.05, "CLIENT", 6.4, 100)],
)
def test_the_scarce_thing_is_named(root, monkeypatch, regions, start, task_cost, limit, least, most):
    monkeypatch.syspath_prepend(root / "bindings/python")
    simulation = importlib.import_module("cluster_simulation")
    pieces = [simulation.Piece(0.05, 1000, regions, first=k < 2) for k in range(2000)]
    seconds, named, without = simulation.project(simulation.Recording(pieces, start, 0, task_cost, 0), 64)
    assert named == getattr(simulation, limit)
    assert least - 1e-6 <= seconds <= most and 100 / 64 - 1e-6 <= without < 2.5
