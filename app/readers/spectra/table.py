"""A spectrum as a table of periods and accelerations."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ....description.standards.spectrum import (
    IN_DOUBT,
    LESSER_EARTHQUAKE,
    PERHAPS_REDUCED,
    WEAKEST_PEAK,
)
from ....elements.remarks import Remark
from ....fem.errors import ModelError, naming
from ....materials.law import Floats
from ..decoding import plain_lines
from ..sheets import read_sheet
from ..titles import Titles, likely_units, normalised, unit_of
from .purpose import european_design, lesser_earthquake, other_design, vertical
from .wording import (
    Unit,
    has_multiplier,
    implied_unit,
    names_another_quantity,
    other_damping,
    other_quantity,
    reduction,
    stated_unit,
)

_PERIOD = r"T(?![A-Z])|PERIOD|(?:固有)?周期"
_ROW_NUMBER = r"NO\b|INDEX|#|番号"
_NOT_A_PERIOD = r"HZ|FREQ|^F\b|\bMS(EC)?\b|振動数|周波数"
_PERHAPS_NOT_A_PERIOD = r"OMEGA|Ω|RAD/S|1/S|_MS|ミリ秒|^P?S_?[ADV]|[(\[ _][CM]?M[)\]]?$"
_LONGEST_PERIOD = 100.0  # s
_LEAST, _MOST = 1e-3, 1e5  # mm/s², as for a table that is typed


@dataclass(frozen=True)
class _Table:
    periods: Floats
    values: Floats
    line_numbers: list[int]
    period_heading: str
    heading: str
    titles: list[str]
    last_title: str
    """The line just above the numbers."""
    notes: list[str]
    """Every line that has words, above the numbers or beside them."""


def read_spectrum(
    path: Path, unit: str | None, warn: Callable[[str], object] = lambda _: None
) -> tuple[Floats, Floats]:
    """Periods in s and accelerations in mm/s². ``unit`` is needed if the file states none."""
    with naming(path):
        table = _read_table(plain_lines(path))
        _require_periods(table)
        sign_of_another = other_quantity(table.heading, table.titles)
        try:
            chosen, is_contradicted = _unit(table, unit)
            _require_accelerations(table, chosen)
        except ModelError:
            if sign_of_another:
                raise _not_accelerations(sign_of_another) from None
            raise
    accelerations = table.values * chosen.size
    if unit and not np.isclose(chosen.size, unit_of(unit)):
        overruled = f"{path.name} is read in {chosen.name}, as its heading says, and not in {unit}."
        is_weaker = chosen.size < unit_of(unit)
        warn(f"{IN_DOUBT}{overruled}" if is_weaker else overruled)
    doubts = [*_doubts(table, accelerations)]
    if sign_of_another:
        doubts.append(f"may not hold accelerations, for it says {sign_of_another[:60]!r}.")
    if is_contradicted:
        doubts.append(f"is read in {unit}, though its heading is {table.heading!r}.")
    for doubt in doubts:
        warn(f"{IN_DOUBT}{path.name} {doubt}")
    if words := lesser_earthquake(table.heading, table.notes):
        warn(f"{LESSER_EARTHQUAKE}{path.name} says {words!r}.")
    if not doubts and (words := other_design(table.heading, table.notes)):
        warn(f"{PERHAPS_REDUCED}{path.name} says {words!r}. If it is elastic, say so in its title.")
    return table.periods, accelerations


def _read_table(lines: list[str]) -> _Table:
    sheet = read_sheet(lines)
    headed = (k for k, heading in enumerate(sheet.headings) if re.match(_PERIOD, heading))
    period_column = next(headed, 0)
    column = _acceleration_column(sheet.headings, period_column)
    above = [normalised(line) for line in lines[: sheet.line_numbers[0] - 1] if line.strip()]
    worded = (line.replace("\t", ";") for line in lines if re.search(r"[^\W\deE]", line))
    return _Table(
        periods=sheet.table[:, period_column],
        values=sheet.table[:, column],
        line_numbers=sheet.line_numbers,
        period_heading=sheet.headings[period_column],
        heading=sheet.headings[column],
        titles=[normalised(title) for title in sheet.titles],
        last_title=above[-1] if above else "",
        notes=[normalised(line) for line in worded],
    )


def _acceleration_column(headings: list[str], period_column: int) -> int:
    """Columns of displacement and velocity may stand beside it."""
    others = {k: heading for k, heading in enumerate(headings) if k != period_column}
    if not others:
        raise ModelError(Remark("has only one column of bare numbers; a spectrum needs two"))
    if len(others) == 1:
        return next(iter(others))
    possible = [
        column
        for column, heading in others.items()
        if not names_another_quantity(heading)
        and not other_quantity(heading, [])
        and not re.search(_NOT_A_PERIOD, heading)
        and not re.match(_ROW_NUMBER, heading)
    ]
    if len(possible) != 1:
        phrase = "has {count} columns of numbers, and not a period and an acceleration"
        raise ModelError(Remark(phrase, count=len(headings)))
    return possible[0]


def _require_periods(table: _Table) -> None:
    periods, heading = table.periods, table.period_heading
    outside = ~((periods >= 0) & (periods <= _LONGEST_PERIOD))
    falling = np.diff(periods, prepend=-1.0) <= 0
    is_amiss = outside | falling
    if (
        re.search(_NOT_A_PERIOD, heading)
        or (re.search("PERIOD|周期", table.heading) and not re.match(_PERIOD, heading))
        or (is_amiss.any() and re.search(_PERHAPS_NOT_A_PERIOD, heading))
    ):
        phrase = "its first column, {heading!r}, is not the period in seconds"
        raise ModelError(Remark(phrase, heading=heading))
    if len(periods) < 2:
        raise ModelError(Remark("has only one row of numbers"))
    if is_amiss.any():
        row = int(is_amiss.argmax())
        phrase = (
            "line {line}: a period of {period:g} s is outside 0 to 100 s"
            if outside[row]
            else "line {line}: the periods must rise, and {period:g} s does not"
        )
        raise ModelError(Remark(phrase, line=table.line_numbers[row], period=periods[row]))


def _unit(table: _Table, given: str | None) -> tuple[Unit, bool]:
    """The file's own, or else the user's; and whether the file contradicts the one chosen."""
    if names_another_quantity(table.heading):
        raise _not_accelerations(table.heading)
    if Titles([table.heading, *table.titles]).has_multiplier():
        raise ModelError(Remark("its unit has a multiplier; save it in gal, m/s2 or g"))
    users = Unit.named(given) if given else None
    if stated := stated_unit(table.heading, table.titles):
        if users and not np.isclose(stated.size, users.size):
            phrase = "it says that it is in {stated}, and unit says {given}; leave unit out"
            raise ModelError(Remark(phrase, stated=stated.name, given=given))
        return stated, False
    implied = implied_unit(table.heading, table.last_title)
    if implied and not (users and _outside(table, implied).any()):
        return implied, False
    if not users:
        phrase = "it states no unit; give one: its values suggest unit = {units}"
        raise ModelError(Remark(phrase, units=likely_units(table.values)))
    return users, implied is not None


def _not_accelerations(words: str) -> ModelError:
    has_unit = stated_unit(words, []) or implied_unit(words, "")
    phrase = (
        "{words!r} is a design spectrum, which a behaviour factor reduces; give the elastic one"
        if has_unit and re.match("S_?D", words)
        else "it says {words!r}, which is not an acceleration; give the spectrum of accelerations"
    )
    return ModelError(Remark(phrase, words=words[:60]))


def _outside(table: _Table, unit: Unit) -> np.ndarray:
    return ~((table.values >= _LEAST / unit.size) & (table.values <= _MOST / unit.size))


def _require_accelerations(table: _Table, unit: Unit) -> None:
    if (outside := _outside(table, unit)).any():
        row = int(outside.argmax())
        phrase = (
            "line {line}: {value:g} {unit} is over 10 g, so the unit cannot be right"
            if table.values[row] * unit.size > _MOST
            else "line {line}: {value:g} {unit} is no acceleration of a spectrum; all are above 0"
        )
        line = table.line_numbers[row]
        raise ModelError(Remark(phrase, line=line, value=table.values[row], unit=unit.name))


def _doubts(table: _Table, accelerations: Floats) -> Iterator[str]:
    if (damping := other_damping(table.heading, table.notes)) is not None:
        yield f"is for a damping of {damping:g} %, and not 5 %."
    says_it_is_reduced = reduction([table.heading, *table.notes])
    if words := says_it_is_reduced or european_design(table.heading, table.notes):
        yield f"may be reduced from the elastic spectrum, for it says {words!r}."
    if words := vertical(table.heading, table.notes):
        yield f"may be for vertical shaking, for it says {words!r}."
    if has_multiplier(table.heading):
        yield f"has a multiplier in {table.heading!r}, which is not applied."
    if re.search(_PERHAPS_NOT_A_PERIOD, table.period_heading):
        yield f"may not hold periods in seconds, for it says {table.period_heading!r}."
    if (peak := accelerations.max() / unit_of("g")) < WEAKEST_PEAK:
        yield f"peaks at only {peak:.2g} g, so its unit may be wrong."
