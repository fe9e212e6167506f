"""Rows as CSV, which any program reads, and as a workbook, in which Excel leaves text as it is."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence

Lines = Sequence[Sequence[object]]
_SIGNED = re.compile(r"[-+]([xy]|[\d.]+/[\d.]+)")  # a direction or a drift, which runs nothing
_DATE_OR_NUMBER = re.compile(r"(?i)[-+]?[\d.]+(e\d+|([-/: ][\d.]+)*)|[-+][xy]")


def is_formula(text: str) -> bool:
    """Whether a spreadsheet might run it."""
    return text.lstrip().startswith(("=", "+", "-", "@")) and not _SIGNED.fullmatch(text)


def csv_lines(rows: Iterable[Sequence[object]]) -> str:
    """Rows as CSV. Text that a spreadsheet would run as a formula gets an apostrophe before it."""

    def cell(value: object) -> object:
        if isinstance(value, float):
            return f"{value + 0.0:.12g}"
        return f"'{value}" if isinstance(value, str) and is_formula(value) else value

    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([cell(value) for value in row] for row in rows)
    return text.getvalue()


def excel_would_alter(rows: Lines) -> bool:
    """Whether, from CSV, it would take some text for a date, a number or a formula."""
    texts = {value for row in rows for value in row if isinstance(value, str)}
    return any(is_formula(text) or _DATE_OR_NUMBER.fullmatch(text) for text in texts)


def workbook(sheets: Mapping[str, Lines]) -> bytes:
    """An .xlsx file with a sheet of each name."""
    import xlsxwriter  # most verbs write no workbook

    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            sheet.freeze_panes(1, 1)
            for line, row in enumerate(rows):
                for column, value in enumerate(row):
                    if isinstance(value, int | float):
                        sheet.write(line, column, value)
                    elif value is not None:
                        sheet.write_string(line, column, str(value))
    return file.getvalue()
