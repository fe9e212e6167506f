"""Files that another program holds, as Excel, ParaView and virus scanners do on Windows.

What cannot be written as ``curve.csv`` goes to a stand-in, ``curve.newer-1.csv``. The stand-in with
the highest number is always the current file, so a reader needs no other record, even after a kill.
"""

import contextlib
import errno
import glob
import os
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

_MARK = ".newer-"
_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5)  # seconds
_WAITS_IN_VAIN = 3
_MAPPED_BY_ANOTHER = 1224  # the one such error of Windows that is no PermissionError


class LockRetrier:
    """Waits out brief locks. After a few waits in vain it stops, or they would slow the run."""

    def __init__(self) -> None:
        self._waits_left = _WAITS_IN_VAIN

    def succeeds(self, action: Callable[[], object], *, wait: bool = True) -> bool:
        """Whether no lock stopped the action. Any other error is raised."""
        pauses = _PAUSES if wait and self._waits_left else ()
        if _tries(action):
            return True
        for pause in pauses:
            time.sleep(pause)
            if _tries(action):
                return True
        self._waits_left -= bool(pauses)
        return False


def _tries(action: Callable[[], object]) -> bool:
    try:
        action()
    except OSError as error:
        if _is_lock(error):
            return False
        raise
    return True


def _is_lock(error: OSError) -> bool:
    return (
        isinstance(error, PermissionError)
        or error.errno == errno.EBUSY
        or getattr(error, "winerror", None) == _MAPPED_BY_ANOTHER
    )


@contextlib.contextmanager
def sole_use(path: Path) -> Iterator[None]:
    """Hold a lock file, or raise `BlockingIOError`. The system frees that of a dead process."""
    descriptor = _opened(path)
    try:
        _lock(descriptor, path)
    except BaseException:
        os.close(descriptor)
        raise
    try:
        yield
    finally:
        # Windows removes no open file. Elsewhere it must go before another can lock it.
        steps: list[Callable[[], None]] = [path.unlink, lambda: os.close(descriptor)]
        for step in reversed(steps) if sys.platform == "win32" else steps:
            with contextlib.suppress(OSError):
                step()


def _opened(path: Path) -> int:
    try:
        return os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    except PermissionError:  # another user's run left it
        return os.open(path, os.O_RDONLY)


def _lock(descriptor: int, path: Path) -> None:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            if not os.path.samestat(os.fstat(descriptor), path.stat()):
                raise BlockingIOError  # its holder removed it meanwhile, and another made it anew
    except (BlockingIOError, PermissionError, FileNotFoundError):
        raise BlockingIOError from None
    except OSError:
        pass  # some network drives have no locks, which must not stop all work on them


def stand_ins(path: Path) -> list[Path]:
    """Those that exist, oldest first."""
    found = path.parent.glob(f"{glob.escape(path.stem)}{_MARK}*{path.suffix}")
    return sorted(filter(_number, found), key=_number)


def next_stand_in(path: Path) -> Path:
    return path.with_name(f"{path.stem}{_MARK}{_number(newest(path)) + 1}{path.suffix}")


def newest(path: Path) -> Path:
    """Where the current contents of a file are."""
    return [path, *stand_ins(path)][-1]


def proper_name(path: Path) -> Path:
    """The file that a stand-in is for; any other path is returned as it is."""
    return path.with_name(path.name.replace(f"{_MARK}{_number(path)}", ""))


def _number(path: Path) -> int:
    digits = path.name.partition(_MARK)[2].partition(".")[0]
    return int(digits) if digits.isdecimal() else 0
