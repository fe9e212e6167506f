"""Columns of numbers under any titles, and beside any columns of notes."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...description.stages import MOST_STEPS
from ...fem.errors import ModelError
from ...materials.law import Floats
from .cells import cells_of, decimal_marks, is_blank, is_number, number_in, separator_of
from .titles import Titles, normalised

_SAMPLED_ROWS = 200
Rows = dict[int, list[str]]
"""Cells, by line number."""


@dataclass(frozen=True)
class Sheet:
    """A table of numbers, each column's place and normalised heading, and the titles above."""

    table: Floats
    columns: tuple[int, ...]
    headings: list[str]
    titles: list[str]
    noted: bool
    """Whether most rows hold something besides these numbers."""
    line_numbers: list[int]


def read_sheet(lines: list[str], first: int = 0) -> Sheet:
    """The table from line ``first`` on. Titles, empty rows and notes are passed over; no more."""
    rows = {
        n: cells_of(line) for n, line in enumerate(lines[first:], first + 1) if not is_blank(line)
    }
    columns, noted = _layout(rows)
    start = _first_row(lines, rows, columns, noted)
    body = {number: cells for number, cells in rows.items() if number >= start}
    require_within_limit(len(body))
    above = [number for number in rows if number < start]
    _require_whole_rows(body, columns)
    semicolons = separator_of(lines[start - 1]) == ";"
    shown = decimal_marks(cells[k] for cells in body.values() for k in columns) or "," * semicolons
    table = np.column_stack([_column(body, k, shown) for k in columns])

    headings = [""] * len(columns)
    # A row of units may follow the row of names.
    while (
        len(columns) > 1
        and above
        and (cells := _headings(lines[above[-1] - 1], lines[start - 1], columns))
    ):
        headings = [
            f"{cells[k]} {below}".strip() for k, below in zip(columns, headings, strict=True)
        ]
        above.pop()
        if not all(re.fullmatch(r"[(\[].*[)\]]|S|SEC|GAL|G|C?M/S.*|", text) for text in headings):
            break
    return Sheet(
        table=table,
        columns=columns,
        headings=headings,
        titles=[lines[number - 1] for number in above],
        noted=noted,
        line_numbers=list(body),
    )


def require_within_limit(samples: int) -> None:
    if samples > MOST_STEPS + 2:  # a count and a step may stand among them
        raise ModelError(f"has more samples than the limit of {MOST_STEPS:,}")


def _layout(rows: Rows) -> tuple[tuple[int, ...], bool]:
    """The columns that hold numbers in most of the last rows, and whether most have notes."""
    numbered: list[tuple[tuple[int, ...], int]] = []
    for cells in reversed(rows.values()):
        if columns := tuple(k for k, cell in enumerate(cells) if is_number(cell)):
            numbered.append((columns, len(cells)))
        elif numbered:
            break  # the titles
        if len(numbered) == _SAMPLED_ROWS:
            break
    if not numbered:
        raise ModelError("holds no rows of numbers")
    votes = Counter(columns for columns, _ in numbered)
    columns = max(votes, key=lambda columns: (votes[columns], len(columns)))
    return columns, 2 * sum(width > len(columns) for _, width in numbered) > len(numbered)


def _first_row(lines: list[str], rows: Rows, columns: tuple[int, ...], noted: bool) -> int:
    """A title may hold numbers too. A damaged first row must not pass for one."""
    damaged = None
    for number, cells in rows.items():
        line = lines[number - 1]
        numbers = [cells[k] for k in columns if k < len(cells) and is_number(cells[k])]
        wordless = all(is_number(cell) for cell in cells if cell)
        separated = separator_of(line) != " "
        wordy = 2 * sum(map(is_number, cells)) < sum(map(bool, cells))
        if len(numbers) == len(columns) and (noted or not wordy):
            fractional = len(columns) > 1 and not all(map(str.isdigit, numbers))
            counts = (
                len(columns) == 1 and numbers[0].isdigit() and float(numbers[0]) > len(rows) / 2
            )
            worded = (separated or noted) and not counts and not Titles([line]).states_size()
            if wordless or fractional or worded:
                return damaged or number
        if wordless and numbers:
            return number
        like_a_row = (
            (separated or len(numbers) > 3)
            and numbers
            and not wordy
            and len(cells) == columns[-1] + 1
        )
        damaged = number if like_a_row and not Titles([line]).states_size() else None
    raise ModelError("holds no rows of numbers")


def _require_whole_rows(body: Rows, columns: tuple[int, ...]) -> None:
    """Refuse the first row that is amiss.

    A number outside the columns is a note only after words, as in "peak, 341.7".
    """
    for number, cells in body.items():
        if words := [c for k, c in enumerate(cells) if k in columns and c and not is_number(c)]:
            raise ModelError(f"line {number}: {words[0][:40]!r} is not a number")
        beside = [cell for k, cell in enumerate(cells) if cell and k not in columns]
        if len(cells) <= columns[-1] or (beside and is_number(beside[0])):
            raise ModelError(
                f"line {number}: has {sum(map(is_number, cells))} values, "
                f"and most lines {len(columns)}"
            )


def _column(body: Rows, index: int, shown_elsewhere: str) -> Floats:
    cells = [row[index] for row in body.values()]
    marks = decimal_marks(cells) or shown_elsewhere
    return np.array([number_in(cell, marks, line) for line, cell in zip(body, cells, strict=True)])


def _headings(line: str, row: str, columns: tuple[int, ...]) -> list[str] | None:
    """A line's cells, if it has one over every column of numbers in ``row``."""
    text = line.lstrip("#% ")
    if separator_of(row) == " ":
        cells = re.sub(r" (?=[(\[])", "", normalised(text)).split()
        return cells if columns[-1] < len(cells) <= columns[-1] + 2 else None
    cells = [normalised(cell) for cell in cells_of(text)]
    return cells if separator_of(text) == separator_of(row) and len(cells) > columns[-1] else None
