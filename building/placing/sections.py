"""Gives each member its section as it stands: wrapped, turned across a building or under a slab."""

import math
from collections.abc import Iterable
from typing import Any

from ...description.frames import Frame as FrameTable
from ...description.frames import Slab
from ...description.materials import Material
from ...description.model import Model
from ...description.plan import Plan
from ...description.sections import BarRow, RCSection, Section, WallSection
from ...elements.members.shapes import bar_area
from ...elements.remarks import Remark
from ...fem.errors import ModelError
from ...laws.members.effective_sections import EffectiveSection, Flange, Variant, remade, turned
from ...laws.notes import Notes
from ...standards.aij import effective_overhang
from ..floors import ColumnLine

SLAB_BARS_WITHIN = 1000.0
_USUAL_SLAB_BAR = 10.0


class StandingSections:
    """Retrofits alter the members' sections here, and `whole_model` then names them all."""

    def __init__(self, model: Model, plan: Plan | None, notes: Notes) -> None:
        self.model, self.notes, self._plan = model, notes, plan
        self.sections: dict[str, Section] = dict(model.sections)
        self.materials: dict[str, Material] = dict(model.materials)
        self._frames = plan.frames if plan else model.frames
        self._altered_columns: dict[tuple[ColumnLine, int], tuple[str, str]] = {}
        self._altered_beams: dict[tuple[str, int, int], tuple[str, str]] = {}

    def column(self, frame: str, line: int, storey: int) -> tuple[str | None, str]:
        """Its section so far, as a frame along X has it; and the key of what altered it."""
        altered = self._altered_columns.get((self._column_line(frame, line), storey))
        return altered or (self._frames[frame].column(line, storey), "")

    def beam(self, frame: str, bay: int, floor: int) -> tuple[str | None, str]:
        """The same for a beam, without its slab."""
        altered = self._altered_beams.get((frame, bay, floor))
        return altered or (self._frames[frame].beam(bay, floor), "")

    def alter_column(self, frame: str, line: int, storey: int, *, to: str, key: str) -> None:
        self._altered_columns[self._column_line(frame, line), storey] = to, key

    def alter_beam(self, frame: str, bay: int, floor: int, *, to: str, key: str) -> None:
        self._altered_beams[frame, bay, floor] = to, key

    def derived(self, name: str, how: str, **changes: Any) -> str:
        """The name of an RC section with some changes. ``how`` tells it from all others."""
        variant = Variant.of(name, how)
        if variant not in self.sections:
            self.sections[variant] = remade(EffectiveSection, self.sections[name], **changes)
        return variant

    def whole_model(self) -> Model:
        """The user's, with every frame whole, and naming its sections as they stand."""
        frames = {name: self._whole_frame(name, table) for name, table in self._frames.items()}
        return self.model.model_copy(
            update={"frames": frames, "sections": self.sections, "materials": self.materials}
        )

    def _column_line(self, frame: str, line: int) -> ColumnLine:
        return self._plan.lines[frame].grid_point(line) if self._plan else (frame, line)

    def _whole_frame(self, name: str, table: FrameTable) -> FrameTable:
        storeys = range(1, len(table.heights) + 1)
        bays, lines = range(1, len(table.spans) + 1), range(1, len(table.spans) + 2)
        columns = [_row(self._in_its_frame(name, n, storey) for n in lines) for storey in storeys]
        beams = [_row(self._under_its_slab(name, n, floor) for n in bays) for floor in storeys]
        return table.model_copy(update={"columns": columns, "beams": beams})

    def _in_its_frame(self, frame: str, line: int, storey: int) -> str | None:
        name, _ = self.column(frame, line, storey)
        if not (name and self._plan):
            return name
        grid_line, section = self._plan.lines[frame], self.sections[name]
        if isinstance(section, WallSection):
            is_named_across = (storey, grid_line.grid_point(line)) in self._plan.named_across
            if grid_line.across == is_named_across:
                return name
            self.notes.warn(
                Remark(
                    "sections.{name}: a wing-wall column has no strength across its own frame.",
                    name=name,
                )
            )
            return None
        if not grid_line.across:
            return name
        variant = Variant.of(name, "along Y")
        if variant not in self.sections:
            self.sections[variant] = turned(section)
        return variant

    def _under_its_slab(self, frame: str, bay: int, floor: int) -> str | None:
        name, _ = self.beam(frame, bay, floor)
        table = self._frames[frame]
        slab = table.slab
        if not (name and slab and isinstance(section := self.sections[name], RCSection)):
            return name
        to_next_lines = self._to_next_lines(frame, slab, bay, floor)
        gaps = [max(distance - section.width, 0.0) for distance in to_next_lines]
        if not any(gaps):
            return name
        if slab.thickness >= section.depth:
            raise ModelError.at(f"sections.{name}", "it is no deeper than its slab is thick")
        self.notes.assume(
            "A slab is a flange of its beams, with AIJ's recalled effective width and its bars "
            "within 1 m on each side."
        )
        width = sum(effective_overhang(gap, table.spans[bay - 1]) for gap in gaps)
        reach = sum(min(gap / 2, SLAB_BARS_WITHIN) for gap in gaps)
        how = f"with {width:.0f} mm of slab, and its bars over {reach:.0f} mm"
        if not self._plan or slab != self._plan.building.slab:
            how += f", in {frame}"
        if (variant := Variant.of(name, how)) in self.sections:
            return variant
        flange = Flange(width, slab.thickness, slab.concrete, _slab_bars(slab, reach))
        return self.derived(name, how, flange=flange)

    def _to_next_lines(self, frame: str, slab: Slab, bay: int, floor: int) -> list[float]:
        """How far it is, on each side of a beam that has a floor."""
        if not (plan := self._plan):
            return [math.inf] * slab.sides
        line = plan.lines[frame]
        i, j = line.grid_point(bay)
        either_side = (i - 1, j) if line.across else (i, j - 1), (i, j)
        panels = (panel for panel in either_side if panel in plan.panels[floor])
        sizes = [high - low for low, high in map(plan.bounds, panels)]
        return [size.real if line.across else size.imag for size in sizes]


def _row(names: Iterable[str | None]) -> list[str]:
    return [name or "none" for name in names]


def _slab_bars(slab: Slab, reach: float) -> BarRow | None:
    if not slab.bars or not (area := slab.bars.ratio_in(slab.thickness) * slab.thickness * reach):
        return None
    size = slab.bars.size or _USUAL_SLAB_BAR
    return BarRow.model_construct(
        count=area / bar_area(size), size=size, at=slab.thickness / 2, steel=slab.bars.steel
    )
