"""A strength with its working shown."""

from collections.abc import Mapping
from dataclasses import dataclass, field

RECALLED = "recalled"
"""The source of a formula that was not checked against any text."""


@dataclass(frozen=True)
class Term:
    """One line of a calculation."""

    name: str
    value: float
    unit: str
    source: str


@dataclass
class Strength:
    """The strength ``kN`` of a member, joint or bay, the mode that ``governs``, and its terms."""

    subject: str
    kN: float = 0.0
    governs: str = ""
    terms: list[Term] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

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
