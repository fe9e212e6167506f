"""What the user is told about a model: what is doubtful in it, and what is assumed for it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


class Notes:
    """Each text once, in the order in which it first came."""

    def __init__(self) -> None:
        self.warnings: dict[str, None] = {}
        self.assumptions: dict[str, None] = {}

    def warn(self, text: str) -> None:
        self.warnings[text] = None

    def assume(self, text: str) -> None:
        self.assumptions[text] = None

    def warn_outside(
        self, what: str, value: float, tested: tuple[float, float], remark: str = ""
    ) -> None:
        """Warn of a value that lies outside the range of the tests behind a formula."""
        low, high = tested
        if not low <= value <= high:
            self.warn(f"{what} = {value:g} is outside the tested {low:g} to {high:g}{remark}.")


@dataclass(frozen=True)
class Remark:
    """A sentence that can be put in the reader's language before its ``values`` go in."""

    sentence: str
    values: Mapping[str, Any] = field(default_factory=dict)

    def __str__(self) -> str:
        listed = {k: ", ".join(v) for k, v in self.values.items() if isinstance(v, list)}
        return self.sentence.format(**{**self.values, **listed})
