"""The edge: files in, files out, and the command line."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .readers.model_file import load_model, save_model
    from .readers.records import read_record
    from .readers.scans import scan_bearing_ratio
    from .results.report_data.reports import write_report
    from .results.saved import SavedResult, open_result
    from .results.screening import run_screening
    from .results.writer import run
    from .studies.assessment import run_assessment
    from .studies.design import run_design
    from .studies.study import run_study

__all__ = [
    "SavedResult",
    "load_model",
    "open_result",
    "read_record",
    "run",
    "run_assessment",
    "run_design",
    "run_screening",
    "run_study",
    "save_model",
    "scan_bearing_ratio",
    "write_report",
]
_HOMES = {
    "readers.model_file": ("load_model", "save_model"),
    "readers.records": ("read_record",),
    "results.report_data.reports": ("write_report",),
    "results.screening": ("run_screening",),
    "results.writer": ("run",),
    "results.saved": ("SavedResult", "open_result"),
    "readers.scans": ("scan_bearing_ratio",),
    "studies.assessment": ("run_assessment",),
    "studies.design": ("run_design",),
    "studies.study": ("run_study",),
}


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that `retrofem --help` does not wait for numba.
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f".{module}", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
