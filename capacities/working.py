"""A calculation that can print each formula with its numbers put in."""

import re
from typing import NamedTuple

from .terms import RECALLED

CHECKED, ASSUMED = "checked", "assumed"
_SYMBOL = re.compile(r"[^\W\d²][\w′']*(?<!²)")


class WorkedLine(NamedTuple):
    """``value`` is in N and mm, and ``unit`` is the one to show it in."""

    symbol: str
    formula: str
    value: float
    unit: str
    source: str
    note: str


class Working:
    """Formulas are written with ·, −, √ and ^. The same symbol always has the same value."""

    def __init__(self, **given: float) -> None:
        self.values = dict(given)
        self.lines: list[WorkedLine] = []

    def given(self, **values: float) -> None:
        self.values |= values

    def include(self, other: "Working") -> None:
        self.values |= other.values
        self.lines += other.lines

    def step(
        self,
        symbol: str,
        formula: str,
        value: float,
        unit: str = "",
        source: str = RECALLED,
        note: str = "",
    ) -> float:
        """Add a line, and hand its value back. With no ``formula``, its ``note`` explains it."""
        self.values[symbol] = value
        self.lines.append(WorkedLine(symbol, formula, value, unit, source, note))
        return value

    def with_numbers(self, formula: str) -> str:
        """In N and mm."""

        def number(match: re.Match[str]) -> str:
            if (value := self.values.get(match[0])) is None:
                return match[0]
            text = f"{value:.0f}" if abs(value) >= 1e4 else f"{value:.5g}"
            return f"({text})" if value < 0 else text

        return _SYMBOL.sub(number, formula).replace("·", " × ")
