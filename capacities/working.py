"""A calculation that can print each formula with its numbers put in."""

import re
from functools import cache
from typing import NamedTuple

CHECKED, ASSUMED = "checked", "assumed"
RECALLED = "recalled"
"""The source of a formula that was not checked against any text."""
_SYMBOL = re.compile(r"([^\W\d²][\w′']*(?<!²))")


class WorkedLine(NamedTuple):
    """``value`` is in N and mm, and ``unit`` is the one to show it in."""

    symbol: str
    """Empty for a figure that no formula goes on to use."""
    formula: str
    value: float
    unit: str
    source: str
    note: str
    name: str = ""
    """What it is called in a list of a part's main terms, if it is one of those."""


class Working:
    """Formulas are written with ·, −, √ and ^. The same symbol always has the same value."""

    def __init__(self, **given: float) -> None:
        self.values = dict(given)
        self.lines: list[WorkedLine] = []

    def __getitem__(self, symbol: str) -> float:
        return self.values[symbol]

    def given(self, **values: float) -> None:
        self.values |= values

    def step(
        self,
        symbol: str,
        formula: str,
        value: float,
        unit: str = "",
        source: str = RECALLED,
        note: str = "",
        *,
        name: str = "",
    ) -> float:
        """Add a line, and hand its value back. With no ``formula``, its ``note`` explains it."""
        self.values[symbol] = value
        self.lines.append(WorkedLine(symbol, formula, value, unit, source, note, name))
        return value

    def term(self, name: str, value: float, unit: str = "kN", source: str = RECALLED) -> float:
        """Add a figure that is only listed, and hand it back."""
        self.lines.append(WorkedLine("", "", value, unit, source, "", name))
        return value

    def include(self, other: "Working") -> None:
        """Go on from the steps of another part, whose terms stay its own."""
        self.values |= other.values
        self.lines += (line._replace(name="") for line in other.lines if line.symbol)

    def steps(self) -> "Working":
        """The same without the figures that are only listed."""
        steps = Working(**self.values)
        steps.lines = [line for line in self.lines if line.symbol]
        return steps

    def with_numbers(self, formula: str) -> str:
        """In N and mm."""
        return "".join(
            _as_number(self.values[piece]) if piece in self.values else piece
            for piece in _pieces(formula)
        )


@cache
def _pieces(formula: str) -> list[str]:
    """Its symbols, and what stands between them."""
    return [piece.replace("·", " × ") for piece in _SYMBOL.split(formula)]


def _as_number(value: float) -> str:
    text = f"{value:.0f}" if abs(value) >= 1e4 else f"{value:.5g}"
    return f"({text})" if value < 0 else text
