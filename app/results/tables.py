"""A run's tables as CSV files."""

import csv
import io

from ...building.plain import plain
from ...simulation.results.result import TABLES, Rows
from ...simulation.results.tables.rows import Tables
from .spreadsheets import Lines, csv_lines, excel_would_alter, workbook

WORKBOOK = "tables.xlsx"
_TEXT = {*TABLES.values(), "kind", "frame", "section", "same_as", "start", "end", "type"}


def table_files(tables: Tables) -> dict[str, bytes]:
    """A CSV file for each; and all in a workbook too, if Excel would alter a name in those."""
    sheets: dict[str, Lines] = {
        name: [
            list(next(iter(rows), [TABLES[name]])),
            *([_rounded(value) for value in row.values()] for row in rows),
        ]
        for name, rows in plain(tables).items()
    }
    # Without the mark, Excel would read Japanese names as cp932.
    files = {f"{name}.csv": csv_lines(lines).encode("utf-8-sig") for name, lines in sheets.items()}
    if any(map(excel_would_alter, sheets.values())):
        files[WORKBOOK] = workbook(sheets)
    return files


def _rounded(value: object) -> object:
    return round(value, 7) if isinstance(value, float) else value


def read_table(text: str) -> Rows:
    """What `table_files` wrote as CSV."""
    rows = csv.DictReader(io.StringIO(text))
    return Rows({key: _value(key, cell) for key, cell in row.items()} for row in rows)


def _value(key: str, cell: str) -> object:
    for kind in () if key in _TEXT else (int, float):
        try:
            return kind(cell)
        except ValueError:
            continue
    escaped = cell.startswith("'") and cell[1:].lstrip().startswith(("=", "+", "-", "@"))
    return cell[escaped:] or None
