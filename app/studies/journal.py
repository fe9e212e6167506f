"""A file of finished cases, a line each, from which a study or a design resumes."""

import contextlib
import hashlib
import json
from collections.abc import Callable, Mapping
from typing import Any

from ..results.folder import OutputFolder
from .provenance import RELEASE


def digest_of(*inputs: object) -> str:
    """Of some input and of this code, so that a changed case is never taken as done."""
    return hashlib.sha256(json.dumps([RELEASE, *inputs]).encode()).hexdigest()


def read_journal(
    folder: OutputFolder, name: str, tell: Callable[[str], object]
) -> dict[str, dict[str, Any]]:
    """By key."""
    if (journal := folder.resume(name)) is None:
        tell(f"{name} cannot be read, so every case is run again.")
    entries = {}
    for line in (journal or b"").splitlines():
        # A kill can cut the last line short, and a crash can leave anything.
        with contextlib.suppress(ValueError, TypeError, AttributeError):
            ((key, entry),) = json.loads(line).items()
            entries[key] = {**entry}
    return entries


def add_to_journal(folder: OutputFolder, name: str, key: str, entry: Mapping[str, Any]) -> None:
    folder.append(name, f"\n{json.dumps({key: entry})}")
