"""Sorts what stands in a frame into the screening's members."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import cast

from ..capacities.bays import counts_as_wall
from ..capacities.beams import beam_strengths
from ..capacities.columns import Column
from ..capacities.shear_spans import LEAST_PIER, free_length, hole_distance
from ..capacities.wing_walls import added_wings, has_wing_walls, wing_of, with_wings
from ..description.retrofits import BraceRetrofit
from ..description.sections import RCSection, Section, SteelSection, WallPart, WallSection
from ..elements.places import Place
from ..fem.errors import ModelError
from ..meshing.frames.layout import Layout, layers_of
from .bays import FilledRun
from .columns import screen_column
from .gravity import Gravity
from .results import ScreenedMember
from .retrofits import screen_outside_frame
from .wall_members import as_added, screen_wall_member, screen_wing_walled


@dataclass
class StoreyOfFrame:
    """A storey of a frame."""

    layout: Layout
    members: list[ScreenedMember] = field(default_factory=list)
    columns: dict[int, ScreenedMember] = field(default_factory=dict)
    """Those of the members that stand free, by line."""
    held: set[int] = field(default_factory=set)
    """The lines that a wall or a steel frame would hold up."""
    without_formula: list[Place] = field(default_factory=list)


def beam_shear(layout: Layout, bay: int, floor: int) -> float:
    """The most that a beam can carry from one end to the other; nothing if it is not of RC."""
    section = layout.model.sections.get(layout.beams.get((bay, floor), ""))
    if not isinstance(section, RCSection):
        return 0.0
    clear = max(layout.frame.spans[bay - 1] - sum(layout.beam_faces(bay, floor)), 1.0)
    sagging, hogging, shear = beam_strengths(layout.model, section, clear)
    return min(1e6 * (sagging + hogging) / clear, 1e3 * shear)


class ScreenedFrame:
    """``storeys`` is by number. They are worked from the top, for the overturning."""

    def __init__(self, layout: Layout, gravity: Gravity) -> None:
        self._layout, self._model, self._gravity = layout, layout.model, gravity
        self._layers = layers_of(layout, "lines")
        self._overturning = defaultdict[int, float](float)
        self.storeys = {n: self._storey(n) for n in range(len(layout.levels) - 1, 0, -1)}

    def _is_filled(self, bay: int, storey: int) -> bool:
        """Whether a brace, or a wall with no large opening, makes one member of a bay."""
        _, infill = self._layout.infills.get((bay, storey), ("", None))
        opening = getattr(infill, "equivalent_opening", None)
        return bool(infill) and (not opening or counts_as_wall(self._layout, bay, storey, opening))

    def _storey(self, storey: int) -> StoreyOfFrame:
        layout, found = self._layout, StoreyOfFrame(self._layout)
        self._outside_frames(found, storey)
        for line in (line for line, level in layout.columns if level == storey):
            beams = [bay for bay in (line - 1, line) if (bay, storey) in layout.beams]
            if len(beams) == 1:
                self._overturning[line] += beam_shear(layout, beams[0], storey)
            if column := self._column(line, storey):
                found.columns[line] = column
            else:
                found.without_formula.append(layout.column_place(line, storey))
        alone = dict(found.columns)
        for is_filled, run in groupby(
            range(1, len(layout.xs)), lambda b: self._is_filled(b, storey)
        ):
            bays = list(run)
            infills = [layout.infills[bay, storey][1] for bay in bays if is_filled]
            if is_filled and self._has_formulas(bays, storey, infills):
                shear_span = max(self._wall_shear_span(bay, storey) for bay in bays)
                walls = list(FilledRun(layout, storey, bays, alone, shear_span).members())
                found.members += walls
                found.held |= {*bays, bays[-1] + 1}
                self._bear_down(walls, bays, storey, shear_span)
            elif is_filled:
                found.without_formula += (layout.bay_place(bay, storey) for bay in bays)
        found.columns = {line: own for line, own in alone.items() if line not in found.held}
        found.members += found.columns.values()
        found.members.sort(key=lambda member: (member.place.line, member.place.kind == "bay"))
        return found

    def _bear_down(
        self, walls: list[ScreenedMember], bays: list[int], storey: int, shear_span: float
    ) -> None:
        """A wall that stops presses its overturning into the columns under its ends."""
        if not all(self._is_filled(bay, storey - 1) for bay in bays):
            span = self._layout.xs[bays[-1]] - self._layout.xs[bays[0] - 1]
            force = 1e3 * sum(wall.strength_kN for wall in walls) * shear_span / span
            for line in (bays[0], bays[-1] + 1):
                self._overturning[line] += force

    def _has_formulas(self, bays: list[int], storey: int, infills: Sequence[object]) -> bool:
        layout, sections = self._layout, self._model.sections
        names = [layout.columns[line, storey] for line in (*bays, bays[-1] + 1)]
        names += (layout.beams[bay, storey] for bay in bays)
        braces = (sections[i.brace_section] for i in infills if isinstance(i, BraceRetrofit))
        is_rc = all(isinstance(sections[name], RCSection) for name in names)
        return is_rc and all(isinstance(brace, SteelSection) for brace in braces)

    def _wall_shear_span(self, bay: int, storey: int) -> float:
        top = storey
        while self._is_filled(bay, top + 1):
            top += 1
        return self._shear_span_to(top, storey)

    def _shear_span_to(self, top: int, storey: int) -> float:
        """M/Q of a wall: half its height from this storey up, or the whole in its top storey."""
        height = self._layout.levels[top] - self._layout.levels[storey - 1]
        return height if top == storey else height / 2

    def _section(self, line: int, storey: int) -> Section | None:
        """A column's, with the piers beside it as wing walls."""
        section = self._model.sections.get(self._layout.columns.get((line, storey), ""))
        if not isinstance(section, RCSection) or any(
            self._is_filled(bay, storey) for bay in (line - 1, line)
        ):
            return section
        added = added_wings(self._layout, line, storey)
        piers = (self._pier(line, bay, storey, section.width) for bay in (line - 1, line))
        left, right = (own or pier for own, pier in zip(added, piers, strict=True))
        return with_wings(self._model, section, left, right) if left or right else section

    def _pier(self, line: int, bay: int, storey: int, column_width: float) -> WallPart | None:
        for wall in self._layout.fillings_at.get((bay, storey), ()):
            if wall.kind in ("wall", "added wall") and wall.table.thickness < column_width:
                length = min(hole_distance(hole, wall.box, bay == line) for hole in wall.holes())
                return wing_of(wall.table, length) if length >= LEAST_PIER else None
        return None

    def _outside_frames(self, found: StoreyOfFrame, storey: int) -> None:
        layout, sections = self._layout, self._model.sections
        for bay in (bay for bay, level in layout.outside if level == storey):
            top, lines = storey, (bay, bay + 1)
            while (bay, top + 1) in layout.outside:
                top += 1
            if not self._has_formulas([bay], storey, [layout.outside[bay, storey][1]]):
                found.without_formula.append(layout.bay_place(bay, storey).holding("steel frame"))
                continue
            left, right = (
                Column.of(
                    self._model,
                    cast(RCSection, sections[layout.columns[line, storey]]),
                    self._gravity.on_column(layout, line, storey),
                    self._shear_span_to(top, storey),
                    "design",
                )
                for line in lines
            )
            found.members.append(
                member := screen_outside_frame(layout, (bay, storey), (left, right))
            )
            slope = layout.frame.heights[storey - 1] / layout.frame.spans[bay - 1]
            for line in lines:
                self._overturning[line] += 1e3 * member.strength_kN * slope

    def _column(self, line: int, storey: int) -> ScreenedMember | None:
        layout, section = self._layout, self._section(line, storey)
        place, free = layout.column_place(line, storey), free_length(layout, line, storey)
        axial = self._gravity.on_column(layout, line, storey)
        if free.high <= free.low:
            raise ModelError(f"{place}: spandrels leave nothing of its {free.clear:g} mm")
        if isinstance(section, RCSection):
            return screen_column(
                self._model, place, section, free, (axial, self._overturning[line])
            )
        if not isinstance(section, WallSection):
            return None
        top, layer = storey, self._layers.get((line, storey))
        while isinstance(self._section(line, top + 1), WallSection):
            top += 1
        shear_span = self._shear_span_to(top, storey)
        spans = layout.frame.spans[max(line - 2, 0) : line]
        wall = shear_span, sum(spans) / len(spans) if spans else math.inf
        member = (
            screen_wing_walled(self._model, place, section, layer, free, axial, wall)
            if has_wing_walls(section)
            else screen_wall_member(self._model, place, section, layer, axial, shear_span)
        )
        return as_added(member) if any(added_wings(layout, line, storey)) else member
