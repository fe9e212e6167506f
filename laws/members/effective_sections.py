"""Sections as they stand in a frame: turned across a building, under a slab, or in a jacket."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import Any, NamedTuple, Self

import numpy as np

from ...description.frames import Frame, Slab
from ...description.model import Model, steel_of
from ...description.plan import Plan, edges
from ...description.retrofits import JacketRetrofit
from ...description.sections import BarRow, RCSection, Section, WallSection
from ...elements.members.shapes import bar_area
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...standards.aij import effective_overhang
from ...standards.retrofit_guideline import (
    FIBRE_STRAIN,
    MOST_FIBRE_STRESS,
    MOST_STEEL_RATIO,
    fibre_sheet_stress,
)
from ..notes import Notes
from .rc_jackets import encased, mean_concrete

SLAB_BARS_WITHIN = 1000.0
_USUAL_HOOP_FY, _USUAL_SLAB_BAR = 295.0, 10.0


class Flange(NamedTuple):
    """What a slab adds to the top of a beam."""

    width: float
    thickness: float
    concrete: str
    bars: BarRow | None


class Jacket(NamedTuple):
    """A wrap, with the ``stress`` that it counts at and the most pw·σ that it can bring about."""

    thickness: float
    stress: float
    most: float


class EffectiveSection(RCSection):
    """An RC section with what is cast onto it or wrapped round it."""

    flange: Flange | None = None
    jacket: Jacket | None = None
    faces_within: float = 0.0
    """In an RC jacket: how far from a face the old column's outer bars lie."""

    @property
    def outer_rows(self) -> list[BarRow]:
        near = [r for r in self.bars if min(r.at, self.depth - r.at) <= self.faces_within]
        return near or super().outer_rows


def is_jacketed(section: object) -> bool:
    """In a wrap, or in concrete."""
    return isinstance(section, EffectiveSection) and bool(section.jacket or section.faces_within)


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
    """Each bar as a row of its own, and how far it lies from the side of the section.

    A row is spread evenly, with the least cover of any row beside it.
    """
    cover = min(section.width / 4, *(min(row.at, section.depth - row.at) for row in section.bars))
    for row in section.bars:
        if section.diameter:
            count, radius = 4 * math.ceil(row.count / 4), section.diameter / 2 - row.at
            turns = np.exp(2j * math.pi * (np.arange(count) + 0.5) / count)
            places = section.diameter / 2 * (1 + 1j) + radius * turns
        else:
            count = max(round(row.count), 1)
            inset = getattr(row, "inset", cover)
            sides = np.linspace(inset, section.width - inset, count)
            places = row.at + 1j * (sides if count > 1 else np.array([section.width / 2]))
        for key_path in places.tolist():
            yield (
                row.model_copy(update={"at": key_path.real, "count": row.count / count}),
                key_path.imag,
            )


def turned(section: Section) -> Section:
    """A column as the frame across sees it."""
    changes: dict[str, Any] = {}
    if isinstance(section, RCSection):
        if hoops := section.hoops:
            changes["hoops"] = hoops.model_copy(update={"legs": hoops.legs_across or hoops.legs})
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
    return _remade(type(section), section, **changes)


def _remade(kind: Any, section: Section, **changes: Any) -> Any:
    """Unlike a copy, it keeps nothing that was cached."""
    return kind.model_construct(**dict(section) | changes)


class EffectiveSections:
    """Makes ``model``: the user's, with every frame whole, naming its sections as they stand."""

    def __init__(self, model: Model, plan: Plan | None, notes: Notes) -> None:
        self._model, self._plan, self._notes = model, plan, notes
        self._sections: dict[str, Section] = dict(model.sections)
        frames = plan.frames if plan else model.frames
        self._materials = dict(model.materials)
        self._jackets = self._find_jackets(frames)
        whole = {name: self._frame(name, frame) for name, frame in frames.items()}
        self.model = model.model_copy(
            update={"frames": whole, "sections": self._sections, "materials": self._materials}
        )

    def _identity(self, frame: str, line: int, storey: int) -> tuple[object, int]:
        return self._plan.lines[frame].grid_point(line) if self._plan else (frame, line), storey

    def _find_jackets(self, frames: dict[str, Frame]) -> dict[object, tuple[str, JacketRetrofit]]:
        found: dict[object, tuple[str, JacketRetrofit]] = {}
        for number, jacket in enumerate(self._model.retrofits, 1):
            for at in product(jacket.lines, jacket.storeys) if jacket.type == "jacket" else ():
                assert isinstance(jacket, JacketRetrofit)
                key_path, column = f"retrofits[{number}]", self._identity(jacket.frame, *at)
                where = f"{key_path}: line {at[0]} of storey {at[1]}"
                if not isinstance(
                    self._sections.get(frames[jacket.frame].column(*at) or ""), RCSection
                ):
                    raise ModelError(f"{where} has no RC column to wrap")
                if column in found:
                    raise ModelError(f"{where} is already wrapped by {found[column][0]}")
                found[column] = key_path, jacket
        return found

    def _frame(self, name: str, frame: Frame) -> Frame:
        storeys, bays = range(1, len(frame.heights) + 1), range(1, len(frame.spans) + 1)
        lines = range(1, len(bays) + 2)
        columns = [[self._column(name, frame, n, s) or "none" for n in lines] for s in storeys]
        beams = [[self._beam(name, frame, bay, s) or "none" for bay in bays] for s in storeys]
        return frame.model_copy(update={"columns": columns, "beams": beams})

    def _derived(self, name: str, how: str, section: Section) -> str:
        self._sections.setdefault(variant := Variant.of(name, how), section)
        return variant

    def _column(self, frame_name: str, frame: Frame, line: int, storey: int) -> str | None:
        name, plan = frame.column(line, storey), self._plan
        if getattr(self._sections.get(name or ""), "middle_bars", None):
            self._notes.warn(Remark("sections.{name}: middle_bars count only in beams.", name=name))
        if name and plan and isinstance(self._sections[name], WallSection):
            own = plan.lines[frame_name]
            if own.across == ((storey, own.grid_point(line)) in plan.named_across):
                return name
            self._notes.warn(
                Remark(
                    "sections.{name}: a wing-wall column has no strength across its own frame.",
                    name=name,
                )
            )
            return None
        if name and (wrapped := self._jackets.get(self._identity(frame_name, line, storey))):
            changes = self._encased(name, *wrapped) or {"jacket": self._jacket(wrapped[1])}
            section = _remade(EffectiveSection, self._sections[name], **changes)
            name = self._derived(name, f"in the jacket of {wrapped[0]}", section)
        if name and plan and plan.lines[frame_name].across:
            name = self._derived(name, "along Y", turned(self._sections[name]))
        return name

    def _encased(self, name: str, key_path: str, jacket: JacketRetrofit) -> dict[str, Any]:
        old = self._sections[name]
        if not (jacket.concrete and isinstance(old, RCSection)):
            return {}
        if old.diameter:
            raise ModelError(f"{key_path}: {name!r} is round, and an RC jacket needs a rectangle")
        self._notes.assume(
            "An RC jacket and its column are one section from the start, with their mean concrete "
            "and the jacket's hoops alone. Its bars are anchored in the floors, and the old laps "
            "hold."
        )
        concrete = Variant.of(old.concrete, f"of {name} in the jacket of {key_path}")
        self._materials[concrete] = mean_concrete(self._model, old, jacket)
        return encased(old, jacket) | {"concrete": concrete}

    def _jacket(self, jacket: JacketRetrofit) -> Jacket:
        self._notes.assume(
            Remark(
                "A jacket counts as more hoops, by the guideline's limits as they are recalled: "
                "steel up to pw = {most_steel_ratio:.1%}, and fibre at a strain of "
                "{fibre_strain:g} up to pw·σ = {most_fibre_stress:g} MPa. It confines the whole "
                "section, holds the bars from buckling, and adds no bending or punching "
                "strength of its own.",
                most_steel_ratio=MOST_STEEL_RATIO,
                fibre_strain=FIBRE_STRAIN,
                most_fibre_stress=MOST_FIBRE_STRESS,
            )
        )
        if fibre := jacket.fibre:
            stress = fibre_sheet_stress(fibre.E, fibre.strength)
            return Jacket(fibre.layers * jacket.thickness, stress, MOST_FIBRE_STRESS)
        fy = steel_of(self._model, jacket.steel or "").fy
        return Jacket(jacket.thickness, fy, MOST_STEEL_RATIO * fy)

    def _beam(self, frame_name: str, frame: Frame, bay: int, floor: int) -> str | None:
        name, slab = frame.beam(bay, floor), frame.slab
        if getattr(self._sections.get(name or ""), "lap", None):
            self._notes.warn(Remark("sections.{name}: a lap counts only in columns.", name=name))
        if not (name and slab and isinstance(section := self._sections[name], RCSection)):
            return name
        gaps = [max(gap - section.width, 0.0) for gap in self._beside(frame_name, slab, bay, floor)]
        if not any(gaps):
            return name
        if slab.thickness >= section.depth:
            raise ModelError(f"sections.{name}: it is no deeper than its slab is thick")
        self._notes.assume(
            "A slab is a flange of its beams, with AIJ's recalled effective width and its bars "
            "within 1 m on each side."
        )
        span, bars = frame.spans[bay - 1], None
        width = sum(effective_overhang(gap, span) for gap in gaps)
        reach = sum(min(gap / 2, SLAB_BARS_WITHIN) for gap in gaps)
        if (grid := slab.bars) and (area := grid.ratio_in(slab.thickness) * slab.thickness * reach):
            size = grid.size or _USUAL_SLAB_BAR
            bars = BarRow.model_construct(
                count=area / bar_area(size), size=size, at=slab.thickness / 2, steel=grid.steel
            )
        flange = Flange(width, slab.thickness, slab.concrete, bars)
        how = f"with {width:.0f} mm of slab, and its bars over {reach:.0f} mm"
        if not self._plan or slab != self._plan.building.slab:
            how += f", in {frame_name}"
        return self._derived(name, how, _remade(EffectiveSection, section, flange=flange))

    def _beside(self, frame: str, slab: Slab, bay: int, floor: int) -> list[float]:
        """How far it is to the next line, on each side that has a floor."""
        if not (plan := self._plan):
            return [math.inf] * slab.sides
        line = plan.lines[frame]
        panels = [panel for panel in plan.panels[floor] if line.edge(bay) in edges(panel)]
        sizes = [high - low for low, high in map(plan.bounds, panels)]
        return [size.real if line.across else size.imag for size in sizes]
