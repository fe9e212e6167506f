"""On Windows, Ctrl-C is seen only between waits. Workers that never finish are mocked."""

import contextlib
from concurrent.futures import Future, wait
from types import SimpleNamespace

import pytest

from retrofem.app.studies import workers
from retrofem.app.studies.jobs import Job


@pytest.mark.parametrize("compiled", [False, True], ids=["rehearsing", "solving"])
def test_ctrl_c_is_seen_within_a_second_while_workers_are_busy(compiled, monkeypatch):
    waits = []

    def wait_as_windows_does(futures, timeout=None, return_when="ALL_COMPLETED"):
        assert timeout is not None and timeout <= 1
        waits.append(timeout)
        if len(waits) == 3:
            raise KeyboardInterrupt
        return wait(futures, 0, return_when)

    busy = SimpleNamespace(submit=lambda *_: Future())
    monkeypatch.setattr(workers, "_local", lambda _: contextlib.nullcontext(busy))
    monkeypatch.setattr(workers, "wait", wait_as_windows_does)
    with pytest.raises(KeyboardInterrupt):
        list(workers.solve_all([Job("a", {}, {}), Job("b", {}, {})], 2, compiled=compiled))
