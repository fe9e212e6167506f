"""The colours of parts: by their look, or by what a result says of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from ...building.outline import Look, PartOutline
from ...elements.places import Place
from ...elements.remarks import Remark
from ...screening.results import ScreenedStorey
from .sketch import AMBER, GREEN, INK, RED, Legend


class Words(Protocol):
    """Puts the program's phrases into the reader's language."""

    def __call__(self, phrase: str, /, **values: Any) -> str: ...

    def place(self, place: Place) -> str: ...


class Style(NamedTuple):
    phrase: str
    fill: str
    edge: str
    ink: str = INK
    """Of its name."""
    opacity: float = 1.0
    """What is laid over an old part lets it show."""
    boldness: float = 1.0
    """A factor on the width of its edges, which are all that shows of a slit."""


STYLES: dict[Look, Style] = {
    "frame": Style(Remark("frame"), fill="#c4c7cc", edge="#70757e"),
    "wall": Style(Remark("wall"), fill="#e3dcc6", edge="#8f866a"),
    "masonry": Style(Remark("masonry"), fill="#e8c3ac", edge="#b0714a"),
    "added": Style(Remark("added"), fill="#6fa3dc", edge="#1f5fa8", ink="#174a85", opacity=0.8),
    "joint": Style(Remark("grout"), fill="#f0c987", edge="#b9822b"),
    "layer": Style(
        Remark("mortar layer"), fill="#c9b3e0", edge="#7650a0", ink="#5a3785", opacity=0.8
    ),
    "altered": Style(
        Remark("cut or wrapped"), fill="#3fa66b", edge=GREEN, ink=GREEN, opacity=0.6, boldness=5
    ),
}
OLD_LOOKS: tuple[Look, ...] = "frame", "wall", "masonry"
CLASSES = {
    "extremely brittle": (Remark("extremely brittle"), RED),
    "shear": (Remark("shear"), AMBER),
    "flexural": (Remark("flexural"), "#8fcf9f"),
    "brace": (Remark("braces govern"), "#9dbfe8"),
    "joint": (Remark("joint slips"), "#c79bd6"),
}
"""The phrase and the colour of each of the screening's classes."""
_PALE_FILL, _PALE_EDGE = "#eceef1", "#b4b9c1"


@dataclass(frozen=True)
class Overlay:
    """What a result says of some members."""

    colours: Mapping[Place, str] = field(default_factory=dict)
    key: Sequence[tuple[str, str]] = ()
    """What each colour means, gravest first."""
    notes: Mapping[Place, str] | None = None
    """Written in place of the parts' labels."""
    is_pale: bool = False
    """Whether the parts that it does not colour fade, whatever their look."""

    def style_of(self, part: PartOutline, twins: Iterable[Place] = ()) -> Style:
        """A part with ``twins`` in other frames takes the gravest colour among them."""
        style = STYLES[part.look]
        places = [part.place, part.counts_with, *twins]
        colours = [self.colours[place] for place in places if place in self.colours]
        if (
            not colours
            and part.look in ("added", "layer")
            and part.counts_with.whole in self.colours
        ):
            colours = [self.colours[part.counts_with.whole]]
        if colours:
            gravest = next((colour for _, colour in self.key if colour in colours), colours[0])
            return style._replace(fill=gravest)
        return style._replace(fill=_PALE_FILL, edge=_PALE_EDGE) if self.is_pale else style

    def legend(self, parts: Iterable[PartOutline], words: Words) -> Legend:
        """Its key, after the looks that some ``parts`` have."""
        looks = set() if self.is_pale else {part.look for part in parts}
        entries = [(style.phrase, style.fill) for look, style in STYLES.items() if look in looks]
        return [(words(phrase), colour) for phrase, colour in (*entries, *self.key)]


BY_LOOK = Overlay()


def by_class(storeys: Iterable[ScreenedStorey]) -> Overlay:
    """Each member in the colour of its class, with its F. A star marks a prime element."""
    colours: dict[Place, str] = {}
    notes: dict[Place, str] = {}
    for storey in storeys:
        for member in storey.members:
            star = "★" if member.place in storey.prime_elements else ""
            _, colours[member.place] = CLASSES[member.failure_class]
            notes[member.place] = f"{member.F:.2f}{star}"
    return Overlay(colours, key=list(CLASSES.values()), notes=notes, is_pale=True)


def by_brittleness(storeys: Iterable[ScreenedStorey]) -> Overlay:
    """The columns that fail in shear, along any direction."""
    brittle = {"extremely brittle": RED, "shear": AMBER}
    colours = {
        member.place: brittle[member.failure_class]
        for storey in storeys
        for member in storey.members
        if member.failure_class in brittle and member.place.kind == "column"
    }
    key = [(Remark("extremely brittle column"), RED), (Remark("shear column"), AMBER)]
    return Overlay(colours, key=key)


def by_damage(yielded: Iterable[Place], failed: Iterable[Place]) -> Overlay:
    """Damage anywhere in a column, a beam, a bay or a node colours the whole of it."""
    colours = {place.whole: AMBER for place in yielded} | {place.whole: RED for place in failed}
    return Overlay(colours, key=[(Remark("failed"), RED), (Remark("yielded"), AMBER)])
