"""When a model's kernels run on several threads. Its numbers are the same either way."""

import multiprocessing
import os
import statistics
import threading
import time
from collections import deque
from collections.abc import Iterable

import numba

from ..materials.kernels.compiler import THREADS

MOST_LANES, _DOUBLED_AT = 8, (5000, 20_000, 80_000)  # unknowns
_SAMPLE, _RETRY_AFTER = 7, 300  # evaluations
_IMPORTED_BY = os.getpid()
_ALLOTMENTS = ("SLURM_CPUS_PER_TASK", "NSLOTS", "NCPUS", "PBS_NUM_PPN", "LSB_DJOB_NUMPROC")


def lanes_for(unknowns: int) -> int:
    """Into how many jobs a model's work is cut: a power of two, and one if it is small."""
    return 1 << sum(unknowns >= size for size in _DOUBLED_AT)


def usable_cores() -> int:
    """Those that this process is bound to, and no more than a batch queue has allotted."""
    bound = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min([bound or 1, *_counts_in(_ALLOTMENTS)])


def _counts_in(variables: Iterable[str]) -> list[int]:
    given = (os.environ.get(name, "").partition(",")[0].strip() for name in variables)
    return [int(text) for text in given if text.isdecimal() and int(text)]


def thread_count() -> int:
    """One for each usable core; or as numba or OMP_NUM_THREADS is set, if that is fewer.

    numba's threads neither outlive a fork nor serve two callers at once, and a pool's processes
    already share the cores.
    """
    is_child = os.getpid() != _IMPORTED_BY or multiprocessing.parent_process()
    if is_child or threading.current_thread() is not threading.main_thread():
        return 1
    most = min(usable_cores(), MOST_LANES, *_counts_in(["OMP_NUM_THREADS"]))
    return min(most, numba.get_num_threads()) if most > 1 else 1


class ThreadTuner:
    """Times a model's evaluations, and uses threads for as long as they are the faster way.

    Threads that wait for each other are very slow once other programs take the cores.
    """

    def __init__(self, lanes: int) -> None:
        self._lanes, self._count, self._threads = lanes, 0, 1
        self._recent: deque[float] = deque(maxlen=_SAMPLE)
        self._alone = self._started = 0.0

    def start(self) -> None:
        THREADS.set(min(self._threads, thread_count()) if self._threads > 1 else 1)
        self._started = time.perf_counter()

    def stop(self) -> None:
        if self._lanes == 1:
            return
        self._recent.append(time.perf_counter() - self._started)
        self._count = (self._count + 1) % _RETRY_AFTER
        if self._count == _SAMPLE:
            self._alone, self._threads = statistics.median(self._recent), thread_count()
            self._recent.clear()
        elif not self._count or (
            len(self._recent) == _SAMPLE and statistics.median(self._recent) > 1.3 * self._alone
        ):
            self._threads = 1
