"""A calculation whose figures change from step to step."""

from typing import Any, TypeVar

import numpy as np

from ...standards.eurocode2 import Figures
from ..working import RECALLED, WorkedLine, Working

Value = TypeVar("Value", bound=Figures)


class Sheet:
    """As a `Working`, but a figure may be an array, with an entry for each step."""

    def __init__(self, **given: Figures) -> None:
        self._values = given
        self._lines: list[WorkedLine] = []

    def __getitem__(self, symbol: str) -> Any:
        return self._values[symbol]

    def given(self, **values: Figures) -> None:
        self._values |= values

    def step(
        self,
        symbol: str,
        formula: str,
        value: Value,
        unit: str = "",
        source: str = RECALLED,
        note: str = "",
    ) -> Value:
        """Add a line, and hand its value back."""
        self._values[symbol] = value
        self._lines.append(WorkedLine(symbol, formula, 0.0, unit, source, note))
        return value

    def at(self, step: int) -> Working:
        """The calculation at one of the steps."""
        values = {
            symbol: float(value[step] if isinstance(value, np.ndarray) and value.ndim else value)
            for symbol, value in self._values.items()
        }
        working = Working(**values)
        working.lines = [line._replace(value=values[line.symbol]) for line in self._lines]
        return working
