"""The edge: files in, files out, and the command line."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .model_file import load_model, save_model
    from .records import read_record
    from .running import run
    from .saved import SavedResult, open_result
    from .scans import scan_bearing_ratio
    from .study import run_study

__all__ = [
    "SavedResult",
    "load_model",
    "open_result",
    "read_record",
    "run",
    "run_study",
    "save_model",
    "scan_bearing_ratio",
]
_HOMES = {
    "model_file": ("load_model", "save_model"),
    "records": ("read_record",),
    "running": ("run",),
    "saved": ("SavedResult", "open_result"),
    "scans": ("scan_bearing_ratio",),
    "study": ("run_study",),
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `retrofem --help` does not wait for numba.
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
