"""A capacity as it is listed for the user: its main terms, in kN."""

from dataclasses import dataclass, field
from typing import Self

from ..elements.places import Place
from ..elements.remarks import Remark
from .capacity import Capacity
from .working import RECALLED, WorkedLine

CAVEAT = Remark(
    'A formula marked "recalled" was not checked against its source, and nothing here shows '
    "compliance with a standard."
)
_LISTED_IN = {"kN": ("kN", 1e3), "kN·m": ("kNm", 1e6)}


@dataclass(frozen=True)
class Term:
    """One line of a calculation."""

    name: str
    value: float
    unit: str
    source: str
    of: Place | None = field(default=None, repr=False)
    """In a storey's total: the frame or the bay whose share it is, which its name starts with."""

    @property
    def phrase(self) -> str:
        """Its name without that place."""
        return self.name.removeprefix(f"{self.of}, ") if self.of else self.name


@dataclass
class Strength:
    """The strength ``kN`` of a member, joint or bay, the mode that ``governs``, and its terms."""

    subject: str
    kN: float = 0.0
    governs: str = ""
    terms: list[Term] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    place: Place | None = field(default=None, repr=False)
    """The ``subject``, as a value."""

    @classmethod
    def at(cls, place: Place) -> Self:
        return cls(str(place), place=place)

    @property
    def recalled(self) -> bool:
        """Whether any term rests on a formula that is only recalled."""
        return any(RECALLED in term.source for term in self.terms)

    def __getitem__(self, name: str) -> float:
        """The value of the term whose name starts with the word or words ``name``."""
        for term in self.terms:
            if f"{term.name},".startswith(f"{name},"):
                return term.value
        raise KeyError(name)


def strength_of(capacity: Capacity) -> Strength:
    return Strength(
        subject=str(capacity.place),
        kN=capacity.strength / 1e3,
        governs=capacity.governs,
        terms=[_term(line) for line in capacity.working.lines if line.name],
        warnings=list(capacity.warnings),
        place=capacity.place,
    )


def _term(line: WorkedLine) -> Term:
    unit, size = _LISTED_IN.get(line.unit, (line.unit, 1.0))
    return Term(line.name, line.value / size, unit, line.source)
