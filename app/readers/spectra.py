"""A spectrum as a table of periods and accelerations."""

import re
from pathlib import Path

from ...fem.errors import ModelError, naming
from ...materials.law import Floats
from .decoding import plain_lines
from .sheets import read_sheet
from .titles import Titles, unit_of

_NOT_A_PERIOD = re.compile(r"HZ|FREQ|^F\b|\bMS(EC)?\b|振動数|周波数")
_NOT_AN_ACCELERATION = re.compile(r"(?<![A-Z])P?S[VD](?![A-Z])")


def read_spectrum(path: Path, unit: str | None) -> tuple[Floats, Floats]:
    """Periods in s and accelerations in mm/s². ``unit`` is needed if the file states none."""
    with naming(path):
        sheet = read_sheet(plain_lines(path))
        if (count := len(sheet.columns)) != 2:
            raise ModelError(
                f"has {count} columns of numbers, and not a period and an acceleration"
            )
        period, value = sheet.headings
        if _NOT_A_PERIOD.search(period) or re.search("PERIOD|周期", value):
            raise ModelError(f"its first column, {period!r}, is not the period in seconds")
        if _NOT_AN_ACCELERATION.search(value) or Titles([value]).other_quantity():
            raise ModelError(f"its second column, {value!r}, is not an acceleration")
        heading, titles = Titles([value]), Titles([value, *sheet.titles])
        if titles.has_multiplier():
            raise ModelError("its unit has a multiplier; save it in gal, m/s2 or g")
        stated = titles.unit() or next(iter(heading.units_mentioned()), None)
        stated = "g" if re.search(r"/ ?G\b", value) else stated
        if stated and unit and unit_of(stated) != unit_of(unit):
            raise ModelError(f"it says that it is in {stated}, and unit says {unit}")
        if not (chosen := stated or unit):
            raise ModelError('it states no unit; give one, as in unit = "gal"')
        return sheet.table[:, 0], sheet.table[:, 1] * unit_of(chosen)
