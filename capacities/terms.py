"""A strength with its working shown."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from ..elements.places import Place

RECALLED = "recalled"
"""The source of a formula that was not checked against any text."""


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


def show(strength: Strength, name: str, force: float, source: str) -> float:
    """Add a force in N to the working, and hand it back."""
    strength.terms.append(Term(name, force / 1e3, "kN", source))
    return force


def conclude(strength: Strength, modes: Mapping[str, float]) -> Strength:
    """Let the weakest of the ``modes``, in N, govern."""
    strength.governs = min(modes, key=lambda mode: modes[mode])
    strength.kN = modes[strength.governs] / 1e3
    return strength
