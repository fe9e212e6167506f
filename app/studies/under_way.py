"""How far the time histories that are running have come, for the time that is left.

Each tells it by the size of a file, which needs no channel between processes.
"""

import contextlib
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_MARKS = 100


@dataclass(frozen=True)
class Tally:
    """Takes an analysis's steps, and adds a byte to its file for each hundredth of them."""

    file: Path

    def __call__(self, done: int, total: int) -> None:
        if marks := _MARKS * done // total - _MARKS * (done - 1) // total:
            with contextlib.suppress(OSError), self.file.open("ab") as file:
                file.write(b"." * marks)

    @property
    def share(self) -> float:
        try:
            return self.file.stat().st_size / _MARKS
        except OSError:
            return 0.0


@contextlib.contextmanager
def tallies(count: int) -> Iterator[list[Tally]]:
    with tempfile.TemporaryDirectory(prefix="retrofem-", ignore_cleanup_errors=True) as folder:
        yield [Tally(Path(folder, str(number))) for number in range(count)]
