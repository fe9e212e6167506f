"""What a design finds. A field's name is its key in ``design.json``."""

from dataclasses import dataclass
from typing import Any

from ..building.plain import plain

FORMAT = 1


@dataclass(frozen=True)
class Quantities:
    """Of one type of retrofit. Each side of a column that has a wing wall is one of its places."""

    type: str
    places: int
    steel_kg: float = 0.0
    bars_kg: float = 0.0
    concrete_m3: float = 0.0
    grout_m3: float = 0.0
    anchors: float = 0
    studs: float = 0
    chipped_face_m2: float = 0.0
    fibre_m2: float = 0.0
    slit_m: float = 0.0
    masonry_m3: float = 0.0


@dataclass(frozen=True)
class TriedLayout:
    """A layout that was assessed."""

    number: int
    """In the order of the search."""
    cost: float
    verdict: str
    margin: float | None
    """The least of those of the checks that count. A pass needs one."""
    ratio: float | None
    shown_ratio: float | None
    Is: float | None
    retrofits: list[dict[str, Any]]
    """Those that it adds, as the model file's tables."""


@dataclass(frozen=True)
class DesignResult:
    """Everything that is said of a search."""

    format: int
    title: str
    found: bool
    """Whether the ``layout`` passes the whole assessment. If not, it is only the nearest."""
    proven: bool
    """Whether every cheaper layout is known not to pass."""
    layout: TriedLayout
    lacks: list[str]
    next_best: list[TriedLayout]
    """Others that pass by pushovers, or are likely to with time histories; the cheapest first."""
    tried: list[TriedLayout]
    screened: int
    possible: int | None
    """How many layouts there are; None if too many to list."""
    quantities: list[Quantities]
    """Of all the layout's retrofits, with those that the model had already."""
    warnings: list[str]

    def to_dict(self) -> dict[str, Any]:
        """The contents of ``design.json``."""
        return dict(plain(self))
