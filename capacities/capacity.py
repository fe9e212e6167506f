"""What a part can carry by the hand formulas. Forces are in N."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal, NamedTuple

from ..elements.places import Place
from ..standards.screening_ductility import R250
from .working import Working

FailureClass = Literal["extremely brittle", "shear", "flexural", "brace", "joint"]
"""The last two: a retrofit's braces govern, or its joint slips."""
BY_BRITTLENESS = "extremely brittle", "joint", "shear", "brace", "flexural"


class Rating(NamedTuple):
    """How the second-level screening counts a member."""

    kind: str
    failure_class: FailureClass
    flexure: float
    """Qmu."""
    shear: float
    """Qsu. For a retrofit, the lesser of its own strength and its joint's."""
    F: float
    compression: float
    yield_drift: float = R250
    """Rmy, as a drift of the storey."""

    @property
    def strength(self) -> float:
        return min(self.flexure, self.shear)


@dataclass(frozen=True)
class Capacity:
    """The lateral strength of a member, a filled bay or a joint, with its working."""

    place: Place
    modes: Mapping[str, float]
    """The strength in each way that it can give way."""
    working: Working
    rating: Rating | None = None
    """None unless the screening counts it as a member."""
    columns: Mapping[int, float] = field(default_factory=dict)
    """By line: the share of each column that it includes."""
    joints: tuple["Capacity", ...] = ()
    """One that has a rating is a wing wall on joints that slip, and counts by itself."""
    warnings: tuple[str, ...] = ()

    @property
    def governs(self) -> str:
        return min(self.modes, key=self.modes.__getitem__)

    @property
    def strength(self) -> float:
        return min(self.modes.values())


class NoCapacity(Enum):
    """Why a part has none."""

    NO_FORMULA = auto()
    """It resists sway, but no hand formula applies to it."""
    NOT_ITS_OWN = auto()
    """It only changes what another part can carry."""
