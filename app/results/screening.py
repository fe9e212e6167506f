"""Writes a screening's folder."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ...building.plain import plain
from ...capacities.working import Working
from ...description.model import Model
from ...screening.judgement import VERDICTS
from ...screening.results import ScreenedStorey, ScreeningResult
from ...screening.screen import screening_result, screenings_of
from ..readers.model_file import as_toml
from ..report.contents.screening import ScreeningContents
from ..report.phrases import as_quantity
from ..report.translation import Translator
from .folder import OutputFolder
from .report_data.of_the_model import outlines_of, schedules_of
from .report_data.reports import report_files
from .spreadsheets import csv_lines

SCREENING_TABLES = ("storeys.csv", "classes.csv", "working.csv")
_SUMMARY = "screening.json"


def run_screening(
    model: Model, folder: str | PathLike[str], *, language: str = "en"
) -> dict[str, Any]:
    """Screen a model into a folder, and return the contents of ``screening.json``."""
    return dict(plain(screen_into(model, Path(folder), Translator(language))))


def screen_into(model: Model, folder: Path, say: Translator) -> ScreeningResult:
    """The same, with a typed result."""
    result = screening_result(model, screenings_of(model))
    contents = ScreeningContents(
        result=result, outlines=outlines_of(model), schedules=schedules_of(model)
    )
    files = {
        "model.toml": as_toml(model).encode(),
        **screening_files(result.storeys),
        **dict(report_files(contents, say.language, result.warnings)),
        _SUMMARY: as_json(result),
    }
    with OutputFolder(folder, "screen", files, model) as output:
        output.replace_all(files)
    result.warnings.extend(output.troubles())
    return result


def screening_files(states: Mapping[str, Sequence[ScreenedStorey]]) -> dict[str, bytes]:
    """The tables of the storeys, of the members, and of every formula with its numbers."""
    storeys = [(state, storey) for state in states for storey in states[state]]
    tables = _storey_rows(storeys), _member_rows(storeys), _working_rows(storeys)
    return {name: as_csv(rows) for name, rows in zip(SCREENING_TABLES, tables, strict=True)}


def as_json(result: object) -> bytes:
    return f"{json.dumps(plain(result), indent=1)}\n".encode()


def as_csv(rows: Iterable[Mapping[str, Any]]) -> bytes:
    """With the mark without which Excel would read Japanese names as cp932."""
    listed = list(rows)
    lines = [list(listed[0]) if listed else [], *(list(row.values()) for row in listed)]
    return csv_lines(lines).encode("utf-8-sig")


_Storeys = Sequence[tuple[str, ScreenedStorey]]
"""Each with its state."""


def _storey_rows(storeys: _Storeys) -> Iterator[dict[str, Any]]:
    keys = "axis", "storey", "weight_kN", "E0", "SD", "T", "Is", "CT_SD", "lacking_kN", "lacking_F"
    for state, storey in storeys:
        yield {
            "state": state,
            **{key: getattr(storey, key) for key in keys},
            "C": storey.ultimate.C,
            "F": storey.ultimate.F,
            "verdict": VERDICTS[storey.passes],
        }


def _member_rows(storeys: _Storeys) -> Iterator[dict[str, Any]]:
    for state, storey in storeys:
        for member in storey.members:
            yield {
                "state": state,
                "axis": storey.axis,
                "storey": storey.storey,
                **plain(member),
                "prime_element": member.place in storey.prime_elements,
            }


def _working_rows(storeys: _Storeys) -> Iterator[dict[str, Any]]:
    for state, storey in storeys:
        for member in storey.members:
            yield from _lines_of(member.working, state, str(member.place))
        whole_storey = f"storey {storey.storey}, along {storey.axis.upper()}"
        yield from _lines_of(storey.working, state, whole_storey)


def _lines_of(working: Working, state: str, place: str) -> Iterator[dict[str, Any]]:
    for line in working.lines:
        yield {
            "state": state,
            "place": place,
            "symbol": line.symbol,
            "formula": line.formula,
            "numbers": working.with_numbers(line.formula),
            "value": as_quantity(line),
            "source": line.source,
            "note": str(line.note),
        }
