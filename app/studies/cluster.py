"""Runs cases, layouts or time histories on a Dask cluster, and notices when that has gone."""

import asyncio
import contextlib
import logging
import time
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from itertools import islice
from typing import Any

from ...fem.errors import ModelError
from .cases import Outcome
from .jobs import Job, OtherCode, Solver, outcome_of, solve_remotely
from .provenance import RELEASE

_QUEUED = 1000
_CONNECTING, _LOOK_EVERY, _TIMEOUT = 10.0, 1.0, 30.0  # seconds


class ClusterLost(ConnectionError):
    """The scheduler has gone, or has no workers."""


@contextlib.contextmanager
def cluster(address: str, tell: Callable[[str], object]) -> Iterator[Solver]:
    """Connect to a scheduler, and refuse it if a worker has another retrofem."""
    try:
        from distributed import Client
    except ImportError:
        raise ModelError('--scheduler needs Dask: pip install "retrofem[cluster]"') from None
    try:
        client = Client(address, timeout=_CONNECTING, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ModelError(f"--scheduler {address}: no scheduler answers: {error}") from None
    with _without_dasks_tracebacks():
        try:
            yield _Cluster(client, address, tell).solve_all
        finally:
            with contextlib.suppress(OSError, CancelledError):
                client.close(timeout=2 * _LOOK_EVERY)


class _Cluster:
    def __init__(self, client: Any, address: str, tell: Callable[[str], object]) -> None:
        self._client, self._address, self._tell = client, address, tell
        self._checked: set[str] = set()
        self._deserted_since: float | None = None
        self._next_look = 0.0
        self._look()

    def solve_all(self, jobs: Iterable[Job]) -> Generator[tuple[str, Outcome], None, None]:
        """Closing it withdraws the jobs that have not started."""
        running: dict[Future[Outcome], str] = {}
        try:
            yield from self._drain(iter(jobs), running)
        except GeneratorExit:
            for future in running:
                future.cancel()
            raise

    def _drain(
        self, waiting: Iterator[Job], running: dict[Future[Outcome], str]
    ) -> Iterator[tuple[str, Outcome]]:
        executor = self._client.get_executor(pure=False)
        while True:
            for job in islice(waiting, _QUEUED - len(running)):
                try:
                    running[executor.submit(solve_remotely, job)] = job.key
                except Exception as error:
                    self._workers()  # to know whether the scheduler or the job is at fault
                    yield job.key, Outcome(status="error", reason=repr(error))
                    break
            else:
                if not running:
                    return
            done = wait(running, _LOOK_EVERY, FIRST_COMPLETED).done
            for future in done:
                if not future.cancelled():
                    yield running.pop(future), outcome_of(future)
            if any(future.cancelled() for future in done):
                raise self._lost("has stopped, or has dropped the cases")
            if running and time.monotonic() > self._next_look:
                self._look()

    def _look(self) -> None:
        """Check any workers that have joined, and give up if there has long been none."""
        workers, now = self._workers(), time.monotonic()
        self._next_look = now + _LOOK_EVERY
        if joined := workers - self._checked:
            self._check(joined)
        if workers:
            self._deserted_since = None
        elif self._deserted_since is None:
            self._deserted_since = now
            self._tell(f"The scheduler has no workers; waiting {_TIMEOUT:g} s for one.")
        elif now - self._deserted_since > _TIMEOUT:
            raise self._lost(f"has had no workers for {_TIMEOUT:g} s")

    def _workers(self) -> set[str]:
        if self._client.status != "running":
            raise self._lost("has stopped")
        return set(self._ask(lambda: self._client.scheduler.ncores()))

    def _check(self, workers: set[str]) -> None:
        def release() -> str:
            """Nested, so that it is sent whole: another release may lack this module."""
            from importlib import import_module

            try:
                return str(import_module("retrofem.app.studies.provenance").RELEASE)
            except Exception as error:
                return f"missing or older ({error})"

        answers = self._ask(
            lambda: self._client.run(
                release, workers=list(workers), on_error="ignore", asynchronous=True
            )
        )
        self._checked |= workers  # one that did not answer still checks each job that it gets
        for worker, found in answers.items():
            if found != RELEASE:
                raise OtherCode(
                    f"--scheduler {self._address}: retrofem is {RELEASE} here, but {found} on "
                    f"the worker {worker}; install the same on every worker, and restart them"
                )

    def _ask(self, question: Callable[[], Any]) -> Any:
        """With a time limit, since a scheduler that is cut off closes no connection."""

        async def answer() -> Any:
            asking = asyncio.ensure_future(question())
            deadline = time.monotonic() + _TIMEOUT
            while self._client.status == "running" and time.monotonic() < deadline:
                if (await asyncio.wait([asking], timeout=_LOOK_EVERY))[0]:
                    return asking.result()
            asking.cancel()
            raise TimeoutError

        try:
            return self._client.sync(answer)
        except (OSError, RuntimeError, CancelledError):
            raise self._lost("no longer answers") from None

    def _lost(self, how: str) -> ClusterLost:
        return ClusterLost(f"the scheduler at {self._address} {how}")


@contextlib.contextmanager
def _without_dasks_tracebacks() -> Iterator[None]:
    """Dask logs several when it loses its scheduler, which `ClusterLost` says in one line."""
    loggers = [logging.getLogger(f"distributed.{name}") for name in ("client", "batched")]

    def plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    for logger in loggers:
        logger.addFilter(plain)
    try:
        yield
    finally:
        for logger in loggers:
            logger.removeFilter(plain)
