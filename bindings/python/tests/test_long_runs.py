"""Checkpoints and the memory limit."""

import shutil
import warnings
from pathlib import Path

import globopt
import pytest


def test_a_checkpoint_is_resumed_and_never_overwritten(hard):
    path = Path("größe.search")
    with pytest.warns(UserWarning, match="starts afresh") as caught:
        first = globopt.solve(hard, checkpoint=path, resume=True, node_limit=3)
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(globopt.ModelError, match="unfinished search"):
        globopt.solve(hard, checkpoint=path, resume=False)
    with warnings.catch_warnings(action="error"):
        second = globopt.solve(hard, checkpoint=str(path), resume=True, node_limit=3)
    assert (first.nodes, second.nodes) == (3, 6) and second.objective >= first.objective - 1e-6


def test_a_failed_save_is_one_warning_during_the_solve(hard):
    Path("folder").mkdir()
    later = []

    def progress(now):
        shutil.rmtree("folder", ignore_errors=True)
        later.extend(caught[:1])
        return len(later) == 5

    with pytest.warns(UserWarning, match="out of date") as caught:
        result = globopt.solve(hard, checkpoint="folder/search", progress=progress, time_limit=60, threads=1)
    assert result.status == "interrupted" and len(caught) == 1


def test_memory_limit(hard):
    result = globopt.solve(hard, memory_limit=1, time_limit=60)
    assert result.status == "memory_limit" and result.objective < result.bound
