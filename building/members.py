"""Where columns and beams stand, and over what length they bend."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

from ..capacities.rc_members import FreeLength
from ..description.frames import Frame as FrameTable
from ..description.model import concrete_of, steel_of
from ..description.sections import RCSection, Section, WallSection, depth_of, width_of
from ..elements.places import Place
from ..laws.members.effective_sections import base_section_name
from ..meshing.boxes import Box
from .loads.slabs import Strip
from .outline import Look
from .part import Part, Phase


@dataclass(frozen=True, eq=False)
class Member(Part[FrameTable], ABC):
    """A column or a beam."""

    look: ClassVar[Look] = "frame"
    phase = Phase.MEMBERS
    section_name: str
    """Of its section as it stands: turned, under a slab or in a jacket."""

    @cached_property
    def section(self) -> Section:
        return self.frame.model.sections[self.section_name]

    @property
    def as_built(self) -> Section:
        """Its section as the user gave it."""
        return self.frame.model.sections[self.label]

    @cached_property
    def depth(self) -> float:
        return depth_of(self.section)

    @property
    def width(self) -> float:
        return width_of(self.section)

    @property
    def label(self) -> str:
        return base_section_name(self.section_name)

    @property
    @abstractmethod
    def clear(self) -> float:
        """Its length between the faces of the members at its ends."""


class VerticalMember(Member, ABC):
    """One storey of a column line."""

    @property
    def line(self) -> int:
        return self.at[0]

    @cached_property
    def place(self) -> Place:
        return self.frame.column_place(*self.at)

    @cached_property
    def faces(self) -> tuple[float, float]:
        """How far the beams reach along it, from its foot and from its head."""
        if not self.frame.model.analysis.rigid_zones:
            return 0.0, 0.0
        foot, head = (self.frame.joint_height(self.line, self.storey - down) for down in (1, 0))
        return foot / 2, head / 2

    @property
    def clear(self) -> float:
        return self.frame.height(self.storey) - sum(self.faces)

    @property
    def area(self) -> float:
        section = self.section
        if isinstance(section, WallSection):
            return sum(part.length * part.thickness for part in section.parts)
        return section.area if isinstance(section, RCSection) else self.width * self.depth

    @property
    def squash_load(self) -> float:
        """A·fc; infinite unless it is of concrete."""
        model, section = self.frame.model, self.section
        if isinstance(section, WallSection):
            parts = section.parts
            return sum(p.length * p.thickness * concrete_of(model, p.concrete).fc for p in parts)
        if isinstance(section, RCSection):
            return section.area * concrete_of(model, section.concrete).fc
        return math.inf

    @property
    def pull_strength(self) -> float:
        """The yield force of its bars; infinite unless it is a plain RC column."""
        model, section = self.frame.model, self.section
        if not isinstance(section, RCSection):
            return math.inf
        return sum(row.area * steel_of(model, row.steel).fy for row in section.bars)

    @property
    def box(self) -> Box:
        """From floor to floor."""
        x, levels = self.frame.stations[self.line - 1], self.frame.levels
        low = complex(x - self.depth / 2, levels[self.storey - 1])
        return Box(low, complex(x + self.depth / 2, levels[self.storey]))

    def neighbours(self) -> Iterator[Part]:
        """What is on it, and what is in the bays beside it."""
        yield from self.frame.on(self.place)
        yield from self.frame.beside(*self.at)

    @cached_property
    def free_length(self) -> FreeLength:
        """It runs on past a level where nothing holds the column."""
        frame, lowest, highest = self.frame, self.storey, self.storey
        while self._runs_through(lowest - 1):
            lowest -= 1
        while self._runs_through(highest):
            highest += 1
        bottom, top = frame.columns[self.line, lowest], frame.columns[self.line, highest]
        between_floors = frame.levels[highest] - frame.levels[lowest - 1]
        return FreeLength(
            low=bottom._left_free[0],
            high=top._left_free[1],
            clear=between_floors - (bottom.faces[0] + top.faces[1]),
            held_ends=2 if frame.beams_at(self.line, highest) else 1,
        )

    def _runs_through(self, floor: int) -> bool:
        """Whether its line passes a level that has neither a beam of this frame nor a floor."""
        frame = self.frame
        goes_on = (self.line, floor) in frame.columns and (self.line, floor + 1) in frame.columns
        if not goes_on or frame.beams_at(self.line, floor):
            return False
        return not frame.floors or not frame.floors[floor - 1].reaches(frame.column_line(self.line))

    @cached_property
    def _left_free(self) -> tuple[float, float]:
        """The heights between which its beams and its neighbours leave it free."""
        foot, head = self.faces
        low, high = self.frame.levels[self.storey - 1] + foot, self.frame.levels[self.storey] - head
        for neighbour in self.neighbours():
            free_from, free_to = neighbour.leaves_free(self.line)
            low, high = max(low, free_from), min(high, free_to)
        return low, high


class HorizontalMember(Member, ABC):
    """One bay of a floor, or of the foundation."""

    @property
    def bay(self) -> int:
        return self.at[0]

    @property
    def floor(self) -> int:
        return self.at[1]

    @cached_property
    def place(self) -> Place:
        return self.frame.beam_place(*self.at)

    @property
    def span(self) -> float:
        return self.frame.span(self.bay)

    @property
    def is_cantilever(self) -> bool:
        """Whether, on one side, its frame's beams end with no column under them."""
        frame = self.frame
        for line, way in ((self.bay, -1), (self.bay + 1, 1)):
            while (line, self.floor) not in frame.columns:
                if (min(line, line + way), self.floor) not in frame.beams:
                    return True
                line += way
        return False

    @cached_property
    def faces(self) -> tuple[float, float]:
        """How far the columns reach along it, from its left and from its right."""
        if not self.frame.model.analysis.rigid_zones:
            return 0.0, 0.0
        left, right = (self.frame.joint_width(self.bay + end, self.floor) for end in (0, 1))
        return left / 2, right / 2

    @property
    def clear(self) -> float:
        return self.span - sum(self.faces)

    @property
    def box(self) -> Box:
        """Between those faces."""
        stations, level = self.frame.stations, self.frame.levels[self.floor]
        low = complex(stations[self.bay - 1] + self.faces[0], level - self.depth / 2)
        return Box(low, complex(stations[self.bay] - self.faces[1], level + self.depth / 2))

    @property
    def line_load(self) -> float:
        """Its share of ``beam_loads``, in N/mm."""
        loads = self.table.beam_loads
        return float(loads[self.floor - 1]) if loads and self.floor else 0.0

    @property
    def slab_strips(self) -> Sequence[Strip]:
        """What a slab that spans brings to it."""
        if not (self.frame.floors and self.floor):
            return ()
        edge = self.frame.column_line(self.bay), self.frame.column_line(self.bay + 1)
        return self.frame.floors[self.floor - 1].strips.get(edge, ())
