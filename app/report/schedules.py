"""A model's input as schedules, in the units and the notation of drawings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from ...description.assessment import Assessment, Spectrum
from ...description.frames import Opening
from ...description.joints import RIGID, Joint
from ...description.kinds import PartTable
from ...description.model import Model
from ...description.parsing.quantities import bounds_of
from ...description.parsing.table import Table, keywords_of
from ...description.sections import BarRow
from .translation import Translator

_TITLES = {
    "ConcreteMaterial": "Concretes and mortars",
    "SteelMaterial": "Steels",
    "MasonryMaterial": "Masonry",
    "RCSection": "RC sections",
    "SteelSection": "Steel sections",
    "ElasticSection": "Elastic sections",
    "WallSection": "Wall sections",
    "Building": "The building",
    "Frame": "Frames",
    "Joint": "Joints",
    "Member": "Members given node by node",
    "Panel": "Panels",
    "InterfaceTable": "Interfaces",
    "Assessment": "The demand",
    "AnalysisSettings": "Settings of the analysis",
}
_LABELS = {
    "x": "X",
    "y": "Y",
    "z": "Position across",
    "at": "Position",
    "bars": "Bars",
    "below": "Spandrel's height",
    "above": "Hanging wall's height",
    "beam": "Foundation beam",
    "code": "Standard",
    "drift": "Drift limit",
    "heights": "Storey heights",
    "index": "Is counts",
    "installed": "Installed",
    "left": "Left",
    "hook": "Hook, °",
    "penthouse": "Penthouse storeys",
    "mu": "μ",
    "omit": "Without a floor",
    "p_delta": "P-delta",
    "ratio": "Share",
    "soil": "Ground class",
    "zone": "Zone factor",
}
_SYMBOLS = {"fc", "fm", "Ec", "ft", "fy", "fu", "E", "G", "SD", "T", "Z", "U", "ag"}
_UNITS = {"length": ("mm", 1.0), "force": ("kN", 1e3), "stress": ("N/mm²", 1.0)}
_UNITS |= {"moment": ("kN·m", 1e6), "time": ("s", 1.0), "ratio": ("", 1.0)}
_UNITS |= {
    "acceleration": ("gal", 10.0),
    "velocity": ("cm/s", 10.0),
    "force per length": ("kN/m", 1.0),
}
_LEFT_OUT = {"points", "quads", "acceleration", "warnings"}
_OWN_SCHEDULES = ("walls", "infills", "spandrels")
_MOST_LISTED, _MOST_ABREAST = 24, 4


class Schedule(NamedTuple):
    """The first cell of each row is its heading."""

    title: str
    heads: list[str]
    rows: list[list[str]]


def label_of(key: str) -> str:
    """What a key is called in a schedule."""
    return key if key in _SYMBOLS else _LABELS.get(key) or key.replace("_", " ").capitalize()


def schedules(model: Model, say: Translator) -> Iterator[Schedule]:
    """Every key that was given, but for the stages."""
    settings = model.assessment or Assessment()
    shown = {"drift": settings.chosen_drift, "Z": settings.zone, "G": settings.G, "U": settings.U}
    named: list[tuple[str, Any]] = [*model.materials.items(), *model.sections.items()]
    named += [("", model.building)] * bool(model.building) + list(model.frames.items())
    for key in _OWN_SCHEDULES:
        named += (
            (name, part) for name, frame in model.frames.items() for part in getattr(frame, key)
        )
    named += model.joints.items()
    named += ((f"[{number}]", retrofit) for number, retrofit in enumerate(model.retrofits, 1))
    for key in ("members", "panels", "interfaces"):
        named += getattr(model, key).items()
    named += [("", settings.model_copy(update=shown)), ("", model.analysis)]
    by_kind = defaultdict[type[Table], list[tuple[str, Table]]](list)
    for name, table in named:
        if _keys(table):
            by_kind[type(table)].append((name, table))
    for kind, entries in by_kind.items():
        yield _Writer(say).schedule(say(title_of(kind)), entries)


def title_of(kind: type[Table]) -> str:
    return kind.title if issubclass(kind, PartTable) else _TITLES[kind.__name__]


def _keys(table: Table) -> list[str]:
    apart = _LEFT_OUT | {*_OWN_SCHEDULES} | (set() if isinstance(table, Spectrum) else {"type"})
    if getattr(table, "diameter", None):
        apart |= {"width", "depth"}
    given = (key for key in type(table).model_fields if key in table.model_fields_set - apart)
    return [key for key in given if getattr(table, key) is not None]


def _unit(table: Table, key: str) -> tuple[str, float]:
    """The one that engineers use for a key's quantity, and its size."""
    field = type(table).model_fields[key]
    kind, low, high = next(bounds_of([field.annotation, *field.metadata]), ("ratio", 0.0, 0.0))
    if kind == "stress" and high < 1:
        return "kN/m²", 1e-3
    return ("kN/mm", 1e3) if kind == "force per length" and low > 0 else _UNITS[kind]


class _Writer:
    def __init__(self, say: Translator) -> None:
        self._say = say

    def schedule(self, title: str, entries: Sequence[tuple[str, Table]]) -> Schedule:
        """With a row for each entry; or with a column, if they are few and have many keys."""
        first = entries[0][1]
        keys = [k for k in type(first).model_fields if any(k in _keys(t) for _, t in entries)]
        heads = ["", *(", ".join(filter(None, (self._label(k), _unit(first, k)[0]))) for k in keys)]
        rows = [[name, *(self._value(table, key) for key in keys)] for name, table in entries]
        if not entries[0][0] or (len(rows) <= _MOST_ABREAST and isinstance(first, Joint)):
            heads, *rows = map(list, zip(heads, *rows, strict=True))
        return Schedule(title, heads if any(heads) else [], rows)

    def _label(self, key: str) -> str:
        return key if key in _SYMBOLS or len(label_of(key)) == 1 else self._say(label_of(key))

    def _value(self, table: Table, key: str) -> str:
        value, annotation = getattr(table, key), type(table).model_fields[key].annotation
        return self._spelt(value, _unit(table, key)[1], keywords_of(annotation))

    def _spelt(self, value: Any, size: float, keywords: list[str]) -> str:
        match value:
            case None | []:
                return "–"
            case bool():
                return self._say("yes" if value else "no")
            case Table():
                return self._table(value)
            case dict():
                return "; ".join(f"{k}: {self._spelt(v, size, keywords)}" for k, v in value.items())
            case list() | tuple() if len(value) > _MOST_LISTED:
                return self._say("{n} values", n=len(value))
            case list() | tuple():
                between = "; " if isinstance(value[0], Table | list) else " / "
                return between.join(self._spelt(item, size, keywords) for item in value)
            case str():
                return (
                    self._say(value)
                    if value in (*keywords, "none", RIGID) and len(value) > 2
                    else value
                )
        return f"{value / size:,.6g}"

    def _table(self, table: Table) -> str:
        """Bars and openings as drawings write them; and any other key by its name."""
        text, used = _notation(table)
        rest = (
            " ".join(
                filter(None, (self._label(key), self._value(table, key), _unit(table, key)[0]))
            )
            for key in _keys(table)
            if key not in used
        )
        return self._say(", ").join(filter(None, (text, *rest))) or self._say("yes")


def _notation(table: Any) -> tuple[str, Iterable[str]]:
    if isinstance(table, Opening):
        return f"{table.width:,g} × {table.height:,g}", ("width", "height")
    if not (size := getattr(table, "size", None)):
        return "", ()
    counts = ("count", "legs", "layers", "rows")
    count = next((getattr(table, key) for key in counts if hasattr(table, key)), 1)
    text = f"{count:g}-" * (count != 1) + (size if isinstance(size, str) else f"{size:g}φ")
    text += f"@{table.spacing:g}" if getattr(table, "spacing", None) else ""
    text += f" ({table.steel})" + (f" d = {table.at:g}" if isinstance(table, BarRow) else "")
    return text, (*counts, "size", "spacing", "steel", *["at"] * isinstance(table, BarRow))
