"""Reopens a result folder."""

import csv
import json
from os import PathLike
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np

from ...description.model import Model
from ...fem.errors import ModelError, naming
from ...simulation.results.result import TABLES, Columns, Rows
from ...simulation.results.summary import RESULT_FORMAT
from ..readers.decoding import read_text
from ..readers.model_file import load_model
from .locks import newest
from .tables import read_table


class SavedResult:
    """A result folder: the ``summary``, ``curve`` and tables of a `Result`, and its ``steps``."""

    def __init__(self, folder: str | PathLike[str]) -> None:
        self.folder = Path(folder)
        with naming(self.folder):
            if not newest(self.folder / "summary.json").is_file():
                raise ModelError("is not a result folder: it has no summary.json")
            try:
                self.summary = self._read_summary()
                self.curve = self._read_curve()
                self.members, self.joints, self.reactions, self.loads = map(self._table, TABLES)
                self._frames = self._read_series()
            except ModelError:
                raise
            except (ValueError, KeyError, TypeError, ElementTree.ParseError) as error:
                raise ModelError(f"is damaged: {error!r}") from None
        self.steps = sorted(self._frames)

    def _text(self, name: str) -> str:
        with naming(name):
            return read_text(newest(self.folder / name))

    def _read_summary(self) -> dict[str, Any]:
        summary: dict[str, Any] = json.loads(self._text("summary.json"))
        if summary["format"] > RESULT_FORMAT:
            raise ModelError(f"has format {summary['format']}, which needs a newer retrofem")
        return summary

    def _read_series(self) -> dict[int, str]:
        """The file of each saved step."""
        frames = ElementTree.fromstring(self._text("results.pvd")).iter("DataSet")
        return {int(float(frame.attrib["timestep"])): frame.attrib["file"] for frame in frames}

    def _table(self, name: str) -> Rows:
        """Empty for a run that was killed, or made before there were tables."""
        file = f"{name}.csv"
        return read_table(self._text(file)) if newest(self.folder / file).is_file() else Rows()

    def _read_curve(self) -> Columns:
        whole_lines = self._text("curve.csv").split("\n")[:-1]
        header, *rows = csv.reader(whole_lines)
        kinds = [int, str] + [float] * (len(header) - 2)
        return Columns(
            {name: np.array([row[k] for row in rows], kinds[k]) for k, name in enumerate(header)}
        )

    def model(self) -> Model:
        """The model as it was run."""
        return load_model(newest(self.folder / "model.toml"))

    def fields(self, step: int | None = None) -> Columns:
        """The arrays of a saved step; by default, of the last."""
        import meshio

        mesh = meshio.vtu.read(self._file(step))
        cells = {name: blocks[0] for name, blocks in mesh.cell_data.items()}
        return Columns({"points": mesh.points, **mesh.point_data, **cells})

    def mesh(self, step: int | None = None) -> Any:
        """A saved step as a ``pyvista.UnstructuredGrid``; by default, the last."""
        import pyvista

        return pyvista.read(self._file(step))

    def _file(self, step: int | None) -> Path:
        if not self.steps:
            raise ModelError(f"{self.folder}: no step was saved")
        step = self.steps[-1] if step is None else step
        if step not in self._frames:
            nearest = min(self.steps, key=lambda saved: abs(saved - step))
            raise ModelError(f"step {step} was not saved; the nearest is {nearest}")
        path = self.folder / self._frames[step]
        if not path.is_file():
            raise ModelError(f"{path}: is missing")
        return path


def open_result(folder: str | PathLike[str]) -> SavedResult:
    """Open what `run` wrote, even if that run was killed."""
    return SavedResult(folder)
