"""Where something is in a structure, as a value that prints in the user's words."""

from collections.abc import Callable
from typing import Literal, NamedTuple, Self

Kind = Literal[
    "column",
    "beam",
    "bay",
    "bay base",
    "node",
    "footing",
    "foundation",
    "ground",
    "floor",
    "storey",
    "structure",
    "named",
]
Layer = Literal["", "layer", "layer face", "layer anchors"]

_PHRASES: dict[Kind, str] = {
    "column": "column {line} storey {level}",
    "beam": "beam {line} floor {level}",
    "bay": "bay {line} storey {level}",
    "bay base": "bay {line} floor 0",
    "node": "line {line} floor {level}",
    "footing": "footing {line}",
    "foundation": "foundation",
    "ground": "ground",
    "floor": "floor {level}",
    "storey": "storey {level}",
    "structure": "the structure",
    "named": "",
}


class Place(NamedTuple):
    """Such as "X column 2 storey 1, foot", or "Y1 bay 3 storey 2 top joint".

    What is given node by node has only its ``name``, which is the user's and never translated.
    """

    kind: Kind
    frame: str = ""
    line: int = 0
    """The number of its column line or of its bay."""
    level: int = 0
    """The number of its storey or of its floor."""
    name: str = ""
    component: str = ""
    """Which of the things in a bay, or on a member, it is: such as "wall" or "steel frame"."""
    side: str = ""
    """Of the bay, such as "top"; for a brace, the two that it runs between."""
    layer: Layer = ""
    details: tuple[str, ...] = ()
    """Where it is within its part, such as ("foot", "left bars")."""

    @classmethod
    def named(cls, name: str) -> Self:
        return cls("named", name=name)

    def holding(self, component: str, side: str = "") -> Self:
        return self._replace(component=component, side=side)

    def under(self, layer: Layer) -> Self:
        return self._replace(layer=layer)

    def at(self, detail: str) -> "Place":
        return Place(*self[:-1], (*self.details, detail))

    @property
    def part(self) -> "Place":
        """The member, wall, layer or joint."""
        return Place(*self[:-1]) if self.details else self

    @property
    def whole(self) -> "Place":
        """The column, beam or bay, with all that is in it or on it."""
        return Place(self.kind, self.frame, self.line, self.level, self.name)

    @property
    def region(self) -> str:
        """Such as "foot" or "top left"."""
        return self.details[0] if self.details else ""

    @property
    def storey(self) -> int | None:
        """A floor counts with the storey below it, and the footings with the first."""
        in_a_storey = self.kind in ("column", "beam", "bay", "node", "footing", "storey")
        return max(self.level, 1) if in_a_storey else None

    def text(self, translate: Callable[[str], str] = str) -> str:
        """``translate`` puts each of the program's own phrases into another language."""
        component, details = str(self.component), self.details
        if self.component in ("joint", "rods", "wing wall"):
            component = f"{self.side} {component}"
        elif self.side:
            details = self.side, *details
        phrases = filter(None, (_PHRASES[self.kind], component, self.layer))
        words = (translate(phrase).format(line=self.line, level=self.level) for phrase in phrases)
        head = " ".join([*filter(None, (self.frame, self.name)), *words])
        return head + "".join(translate(", ") + translate(detail) for detail in details)

    def __str__(self) -> str:
        return self.text()
