"""Writes a screening's folder."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ...building.plain import plain
from ...description.model import Model
from ...screening.judgement import VERDICTS
from ...screening.results import ScreenedStorey, ScreeningResult
from ...screening.screen import screening_result, screenings_of
from ..readers.model_file import as_toml
from ..report.phrases import as_quantity
from ..report.screening import screening_html
from ..report.translation import Translator
from .folder import OutputFolder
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
    screenings = screenings_of(model)
    found = screening_result(model, screenings)
    files = {
        "model.toml": as_toml(model).encode(),
        **screening_files(found.storeys),
        "report.html": screening_html(model, screenings, found, say).encode(),
        _SUMMARY: f"{json.dumps(plain(found), indent=1)}\n".encode(),
    }
    with OutputFolder(folder, "screen", files, model) as output:
        output.replace_all(files)
    found.warnings.extend(output.troubles())
    return found


def screening_files(states: Mapping[str, Sequence[ScreenedStorey]]) -> dict[str, bytes]:
    """The tables of the storeys, of the members, and of every formula with its numbers."""
    storeys = [({"state": state}, storey) for state, own in states.items() for storey in own]
    tables = _storey_rows(storeys), _member_rows(storeys), _working_rows(storeys)
    return {name: as_csv(rows) for name, rows in zip(SCREENING_TABLES, tables, strict=True)}


def as_csv(rows: Iterable[Mapping[str, Any]]) -> bytes:
    """With the mark without which Excel would read Japanese names as cp932."""
    listed = list(rows)
    lines = [list(listed[0]) if listed else [], *(list(row.values()) for row in listed)]
    return csv_lines(lines).encode("utf-8-sig")


_Storeys = Sequence[tuple[dict[str, str], ScreenedStorey]]


def _storey_rows(storeys: _Storeys) -> Iterator[dict[str, Any]]:
    keys = "axis", "storey", "weight_kN", "E0", "SD", "T", "Is", "CT_SD", "lacking_kN", "lacking_F"
    for state, own in storeys:
        judged = {"C": own.ultimate.C, "F": own.ultimate.F, "verdict": VERDICTS[own.passes]}
        yield state | {key: getattr(own, key) for key in keys} | judged


def _member_rows(storeys: _Storeys) -> Iterator[dict[str, Any]]:
    for state, own in storeys:
        for member in own.members:
            prime = {"prime_element": member.place in own.prime_elements}
            yield state | {"axis": own.axis, "storey": own.storey} | plain(member) | prime


def _working_rows(storeys: _Storeys) -> Iterator[dict[str, Any]]:
    for state, own in storeys:
        whole = f"storey {own.storey}, along {own.axis.upper()}", own.working
        for place, work in (*((str(m.place), m.working) for m in own.members), whole):
            for line in work.lines:
                numbers = {"numbers": work.with_numbers(line.formula), "value": as_quantity(line)}
                said = {"source": line.source, "note": str(line.note)}
                yield (
                    state
                    | {"place": place, "symbol": line.symbol, "formula": line.formula}
                    | numbers
                    | said
                )
