"""What an analysis returns."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...building.plain import plain
from ...fem.errors import few, suggestion
from .summary import Summary
from .tables.rows import Tables


class Columns(Mapping[str, NDArray[Any]]):
    """Arrays by name. An unknown name raises KeyError with the nearest known one."""

    def __init__(self, arrays: Mapping[str, Any]) -> None:
        self._arrays = {name: np.asarray(values) for name, values in arrays.items()}

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self._arrays:
            raise KeyError(f"there is no {name!r}; {suggestion(str(name), self._arrays)}")
        return self._arrays[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._arrays)

    def __len__(self) -> int:
        return len(self._arrays)

    def __repr__(self) -> str:
        return f"Columns({', '.join(self._arrays)})"


Row = dict[str, Any]
"""As it is written out."""


class Rows(Mapping[str, Row]):
    """The rows of a table, each by its first value. An empty cell is None."""

    def __init__(self, rows: Iterable[Row] = ()) -> None:
        self._rows = {next(iter(row.values())): row for row in rows}

    def __getitem__(self, name: str) -> Row:
        if name not in self._rows:
            raise KeyError(f"there is no {name!r}; {suggestion(str(name), self._rows)}")
        return self._rows[name]

    def __contains__(self, name: object) -> bool:
        return name in self._rows

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def __repr__(self) -> str:
        return f"Rows({few(self._rows)})"


TABLES = {"members": "member", "joints": "joint", "reactions": "place", "loads": "node"}
"""Each table of a run, and the heading of its first column."""


@dataclass(frozen=True)
class Result:
    """The contents of ``summary.json`` and ``curve.csv``, and the fields at two steps."""

    summary: dict[str, Any]
    curve: Columns
    peak: Columns = field(repr=False)
    """The cell arrays at the peak base shear, with ``points`` and their ``displacement``."""
    last: Columns = field(repr=False)
    """The same at the last converged step."""
    members: Rows = field(default_factory=Rows, repr=False)
    joints: Rows = field(default_factory=Rows, repr=False)
    reactions: Rows = field(default_factory=Rows, repr=False)
    loads: Rows = field(default_factory=Rows, repr=False)
    """With the three before it: the tables of those names."""

    @property
    def status(self) -> str:
        """ "completed", "collapsed", "not_converged" or "interrupted"."""
        return str(self.summary["status"])

    @property
    def peak_base_shear_kN(self) -> float:
        """The largest magnitude."""
        return float(self.summary["peak_base_shear_kN"])


@dataclass(frozen=True)
class RunOutput:
    """What a `Result` holds, while it still has its types."""

    summary: Summary
    curve: Columns
    peak: Columns
    last: Columns
    tables: Tables

    def published(self) -> Result:
        tables = {name: Rows(rows) for name, rows in plain(self.tables).items()}
        return Result(plain(self.summary), self.curve, self.peak, self.last, **tables)
