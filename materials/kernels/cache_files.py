"""Where a kernel's machine code may be kept, and under what name. No private name of numba's."""

import sys
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .fingerprint import Fingerprint, digest, is_library, package_of

LONGEST_NAME = 52
"""Of any file that is put in a cache's folder."""
_LONGEST_WINDOWS_PATH = 259


def require_usable(folder: Path) -> None:
    """Raise `OSError` unless kernels can be written there.

    numba asks `tempfile`, which on Windows takes a refusal for a name in use, and tries two
    billion more.
    """
    if sys.platform == "win32" and len(str(folder)) + 1 + LONGEST_NAME > _LONGEST_WINDOWS_PATH:
        raise OSError(f"{folder} is too deep for Windows")
    folder.mkdir(parents=True, exist_ok=True)
    probe = draft_in(folder)
    probe.touch()
    probe.unlink()


def draft_in(folder: Path) -> Path:
    return folder / f"{uuid.uuid4().hex}.part"


def stem_of(function: Callable[..., object]) -> str:
    """Tells kernels apart in 21 characters at most, however long their own names are."""
    module = function.__module__.rpartition(".")[2]
    return f"{module[:12]}.{digest(module, function.__qualname__)[:8]}"


def source_of(function: Callable[..., object], options: dict[str, Any]) -> str:
    """A digest of the code in memory: its file may have been upgraded since it was imported."""
    packages = {package_of(__name__), package_of(function.__module__)}

    def enters(module: str) -> bool:
        return package_of(module) in packages or not is_library(module)

    return Fingerprint((function, options), enters).digest[:12]
