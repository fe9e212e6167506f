"""Runs a study's cases on local processes."""

import contextlib
import math
import multiprocessing
import os
import signal
import threading
from collections.abc import Collection, Generator, Iterable, Iterator
from concurrent.futures import (
    FIRST_COMPLETED,
    BrokenExecutor,
    Executor,
    Future,
    ProcessPoolExecutor,
    wait,
)
from itertools import chain, islice
from multiprocessing.connection import wait as wait_for_handles
from pathlib import Path
from typing import TypeVar

from ...fem.threads import usable_cores
from .cases import Outcome
from .jobs import Job, Solver, outcome_of, rehearse, solve_locally

MOST_WORKERS = 61  # that Windows allows
_QUOTA = Path("/sys/fs/cgroup/cpu.max")
_LOOK_EVERY = 0.2  # seconds
Answer = TypeVar("Answer")


def worker_count() -> int:
    """One for each core that this process may use, within its container's quota."""
    quota = MOST_WORKERS
    with contextlib.suppress(OSError, ValueError):  # there is no such file, or it says "max"
        allowed, period = map(int, _QUOTA.read_text("ascii").split())
        quota = math.ceil(allowed / period)
    return min(usable_cores(), quota, MOST_WORKERS)


def solve_all(
    jobs: Iterable[Job], workers: int | None, *, compiled: bool = False
) -> Generator[tuple[str, Outcome], None, None]:
    """Yield each outcome as it comes. A worker that dies takes only its own case with it.

    Say ``compiled`` if the kernels that the jobs need are known to be in the cache.
    """
    rest = iter(jobs)
    count = workers or worker_count()
    first = list(islice(rest, min(count, 2)))
    waiting = chain(first, rest)
    must_rehearse = len(first) > 1 and not compiled
    while True:
        suspects: list[Job] = []
        with _local(count) as executor:
            if must_rehearse:
                # One process fills the kernel cache before the others start, or all would compile.
                _first_done([executor.submit(rehearse, first[0])])
                must_rehearse = False
            yield from _drain(executor, waiting, 2 * count, suspects)
        if not suspects:
            return
        for job in suspects:
            again: list[Job] = []
            with _local(1) as executor:
                yield from _drain(executor, iter([job]), 1, again)
            if again:
                yield job.key, Outcome(status="error", reason="its process died")


@contextlib.contextmanager
def standing_workers(count: int) -> Iterator[Solver]:
    """The same for many small rounds of jobs, on processes that last from round to round."""
    with _local(count) as executor:

        def solve(jobs: Iterable[Job]) -> Generator[tuple[str, Outcome], None, None]:
            waiting = iter(jobs)
            lost: list[Job] = []
            yield from _drain(executor, waiting, 2 * count, lost)
            if lost:
                yield from solve_all(chain(lost, waiting), count, compiled=True)

        yield solve


def _drain(
    executor: Executor, waiting: Iterator[Job], ahead: int, lost: list[Job]
) -> Iterator[tuple[str, Outcome]]:
    """Run jobs until they end or the executor breaks; those caught in the break go to ``lost``."""
    running: dict[Future[Outcome], Job] = {}
    while True:
        for job in islice(waiting, 0 if lost else ahead - len(running)):
            try:
                running[executor.submit(solve_locally, job)] = job
            except BrokenExecutor:
                lost.append(job)
        if not running:
            return
        for future in _first_done(running):
            job = running.pop(future)
            if isinstance(future.exception(), BrokenExecutor):
                lost.append(job)
            else:
                yield job.key, outcome_of(future)


def _first_done(futures: Collection[Future[Answer]]) -> set[Future[Answer]]:
    """In short waits, since on Windows Ctrl-C cannot break into one."""
    while not (done := wait(futures, _LOOK_EVERY, FIRST_COMPLETED).done):
        pass
    return done


@contextlib.contextmanager
def _local(count: int) -> Iterator[Executor]:
    # Each worker has one core, so neither its kernels nor BLAS may start threads of their own.
    unset = {"OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"} - os.environ.keys()
    os.environ.update(dict.fromkeys(unset, "1"))
    others = set(multiprocessing.active_children())
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent)
    try:
        yield pool
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        pool.shutdown(cancel_futures=True)
        for name in unset:
            del os.environ[name]


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end if the parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()
    assert parent

    def watch() -> None:
        wait_for_handles([parent.sentinel])
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
