"""Sections as they stand in a frame: turned across a building, under a slab, or in a jacket."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple, Self

import numpy as np

from ...description.model import Model, steel_of
from ...description.sections import BarRow, RCSection, Section

_USUAL_HOOP_FY = 295.0
FULL_WRAP = 0.002 * _USUAL_HOOP_FY
"""Assumed: a wrap is as good as close hoops from this pressure, that of pw = 0.2 %."""


class Flange(NamedTuple):
    """What a slab adds to the top of a beam."""

    width: float
    thickness: float
    concrete: str
    bars: BarRow | None


class Wrap(NamedTuple):
    """A jacket of steel or fibre: the ``stress`` that it counts at, and the ``most`` pw·σ."""

    thickness: float
    stress: float
    most: float


class CoreRow(BarRow):
    """In an RC jacket: a row of the old column's bars, which end ``inset`` from its sides."""

    inset: float


class EffectiveSection(RCSection):
    """An RC section with what is cast onto it or wrapped round it."""

    flange: Flange | None = None
    jacket: Wrap | None = None
    faces_within: float = 0.0
    """In an RC jacket: how far from a face the old column's outer bars lie."""

    @property
    def outer_rows(self) -> list[BarRow]:
        near = [r for r in self.bars if min(r.at, self.depth - r.at) <= self.faces_within]
        return near or super().outer_rows


def is_jacketed(section: object) -> bool:
    """In a wrap, or in concrete."""
    return isinstance(section, EffectiveSection) and bool(section.jacket or section.faces_within)


def wrap_pressure(section: RCSection) -> float:
    """2·t·σ over its longer side, in MPa; nothing if it has no wrap."""
    wrap: Wrap | None = getattr(section, "jacket", None)
    return 2 * wrap.thickness * wrap.stress / max(section.width, section.depth) if wrap else 0.0


def wrap_share(section: RCSection) -> float:
    """How far, from 0 to 1, a wrap holds its cover and its bars."""
    return min(wrap_pressure(section) / FULL_WRAP, 1.0)


class Variant(str):
    """The name of a section that was derived from the user's ``base``."""

    base: str

    @classmethod
    def of(cls, name: str, how: str) -> Self:
        variant = cls(f"{name} ({how})")
        variant.base = base_section_name(name)
        return variant


def base_section_name(name: str) -> str:
    """What the user calls a section."""
    return getattr(name, "base", name)


def effective_hoops(
    model: Model, section: RCSection, *, jacketed: bool = True
) -> tuple[float, float]:
    """The ratio and the yield stress of the hoops; a jacket counts as more of them."""
    hoops, jacket = section.hoops, getattr(section, "jacket", None) if jacketed else None
    ratio = hoops.area / (section.width * hoops.effective_spacing) if hoops else 0.0
    fy = steel_of(model, hoops.steel).fy if hoops else _USUAL_HOOP_FY if jacket else 0.0
    if jacket:
        whole = ratio * fy + 2 * jacket.thickness * jacket.stress / section.width
        ratio = max(min(whole, jacket.most) / fy, ratio)
    return ratio, fy


def single_bars(section: RCSection) -> Iterator[tuple[BarRow, float]]:
    """Each bar as a row of its own, and how far it lies from the side of the section."""
    return _round_the_rings(section) if section.diameter else _along_the_rows(section)


def _round_the_rings(section: RCSection) -> Iterator[tuple[BarRow, float]]:
    for ring in section.bars:
        count, radius = 4 * math.ceil(ring.count / 4), section.depth / 2 - ring.at
        turns = np.exp(2j * math.pi * (np.arange(count) + 0.5) / count)
        for place in (section.depth / 2 * (1 + 1j) + radius * turns).tolist():
            bar = ring.model_copy(update={"at": place.real, "count": ring.count / count})
            yield bar, place.imag


def _along_the_rows(section: RCSection) -> Iterator[tuple[BarRow, float]]:
    """The bars at one depth are spread evenly, with the least cover of any row beside them."""
    cover = min(section.width / 4, *(min(row.at, section.depth - row.at) for row in section.bars))
    levels = defaultdict[tuple[float, float], list[BarRow]](list)
    for row in section.bars:
        count = max(round(row.count), 1)
        bar = row.model_copy(update={"count": row.count / count})
        levels[row.at, getattr(row, "inset", cover)] += [bar] * count
    for (_, inset), bars in levels.items():
        if len(bars) == 1:
            yield bars[0], section.width / 2
            continue
        # The largest are in the corners, and an odd one out is in the middle.
        inward = sorted(bars, key=lambda bar: (bars.count(bar) % 2, -bar.area))
        across = [*inward[::2], *reversed(inward[1::2])]
        sides = np.linspace(inset, section.width - inset, len(bars)).tolist()
        yield from zip(across, sides, strict=True)


def turned(section: Section) -> Section:
    """A column as the frame across sees it."""
    changes: dict[str, Any] = {}
    if isinstance(section, RCSection):
        for key in ("hoops", "joint_hoops"):
            if hoops := getattr(section, key):
                changes[key] = hoops.model_copy(update={"legs": hoops.legs_across or hoops.legs})
        if not section.diameter:
            rows: defaultdict[tuple[float, Any, str], list[BarRow]] = defaultdict(list)
            for bar, side in single_bars(section):
                rows[round(side, 6), bar.size, bar.steel].append(bar)
            changes["bars"] = [
                bars[0].model_copy(update={"at": at, "count": sum(bar.count for bar in bars)})
                for (at, _, _), bars in rows.items()
            ]
    if shaped := getattr(section, "shape", None):
        changes["axis"] = "weak" if getattr(section, "axis", "") == "strong" else "strong"
    if not shaped:
        changes |= {"width": section.depth, "depth": getattr(section, "width", None)}
    return remade(type(section), section, **changes)


def remade(kind: Any, section: Section, **changes: Any) -> Any:
    """Unlike a copy, it keeps nothing that was cached."""
    return kind.model_construct(**dict(section) | changes)
