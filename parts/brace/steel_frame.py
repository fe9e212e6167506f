"""What a steel frame with braces is, wherever it stands."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Self, cast

from ...building.amounts import Amounts, of_a_member, total
from ...building.outline import PartOutline, Strut
from ...building.part import FrameMesh
from ...building.placing.site import Site
from ...building.ways_to_fail import BY_ANALYSIS, BY_HAND_AND_ANALYSIS, CONNECTION_BREAKS, WayToFail
from ...capacities.capacity import FailureClass
from ...capacities.working import Working
from ...description.model import steel_of
from ...description.retrofits import SIDES
from ...description.sections import ElasticSection, Section, SteelSection, depth_of, width_of
from ...elements.places import Place
from ...elements.remarks import Obstacle, Remark, remark_on
from ...fem.errors import Fault, blaming
from ...materials.failures import EventKind
from ...meshing.bays import Bay, Hosts
from ...meshing.boxes import inside
from ...meshing.joints import ExistingSide
from ...meshing.members.centrelines import Centreline
from ...meshing.members.segments import add_brace
from ...meshing.mesh import OffsetNode, Part, Point, Role, box, xy
from ...standards.aij import buckling_stress, welded_brace_length
from ...standards.retrofit_guideline import MOST_BRACE_SLENDERNESS, braced_bay_ductility_index
from ..common.filled_bays import GOVERNS, is_framed_in_rc
from ..common.jointed import Jointed
from .table import BraceRetrofit

BRACES = {
    "V": (("bottom", "top left"), ("bottom", "top right")),
    "inverted-V": (("bottom left", "top"), ("bottom right", "top")),
    "X": (("bottom left", "top right"), ("bottom right", "top left")),
    "diagonal": (("bottom left", "top right"),),
}
FRAME_ENDS = {
    "bottom": ("bottom left", "bottom right"),
    "top": ("top left", "top right"),
    "left": ("bottom left", "top left"),
    "right": ("bottom right", "top right"),
}
_MOST_DEPTH = 0.25  # of the opening: two such members would fill half of it
_ROUGH_STRESS = 300.0  # MPa: a pair of braces' lateral strength over the area of one


class SteelFrame(Jointed[BraceRetrofit], ABC):
    component = "steel frame"
    holds_steel = True
    is_wall_or_brace = True

    @abstractmethod
    def gaps(self) -> dict[str, float]:
        """How far its members' outer faces lie inside each side of the bay's opening."""

    @abstractmethod
    def add_side(
        self, bay: Bay, line: Centreline, through: list[OffsetNode], host: ExistingSide
    ) -> None:
        """Mesh one of its members, and the joint that holds that."""

    @property
    def standoff(self) -> float:
        """How far its axis lies from the frame's plane, toward the greater X or Y."""
        return 0.0

    @property
    def braces(self) -> Sequence[tuple[str, str]]:
        return BRACES[self.table.layout]

    @property
    def frame_section(self) -> Section:
        return self.frame.model.sections[self.table.frame_section]

    @property
    def brace_section(self) -> Section:
        return self.frame.model.sections[self.table.brace_section]

    @property
    def has_formula(self) -> bool:
        return is_framed_in_rc(self.frame, *self.at) and isinstance(
            self.brace_section, SteelSection
        )

    @cached_property
    def work_points(self) -> dict[str, Point]:
        """Where the axes of its members and its braces meet."""
        half = depth_of(self.frame_section) / 2
        insets = {side: gap + half for side, gap in self.gaps().items()}
        axes = inside(self.bay_place, self.opening, insets)
        points: dict[str, Point] = {}
        for side in ("bottom", "top"):
            points.update(zip(FRAME_ENDS[side], axes.side(side), strict=True))
        for side in sorted({end for ends in self.braces for end in ends}.intersection(SIDES)):
            points[side] = sum(points[corner] for corner in FRAME_ENDS[side]) / 2
        return points

    @property
    def brace_run(self) -> Point:
        """Between the work points of one brace."""
        start, end = self.braces[0]
        return self.work_points[end] - self.work_points[start]

    def buckling_length(self, run: Point) -> float:
        if not self.table.is_held_by_gussets:
            return self.table.buckling_factor * abs(run)
        # A gusset holds it until its edge is clear of the chord, or of the post if it is steep.
        sine, cosine = sorted(map(abs, xy(run / abs(run))))
        held = (depth_of(self.frame_section) + depth_of(self.brace_section) * cosine) / 2 / sine
        return welded_brace_length(max(abs(run) - 2 * held, abs(run) / 2))

    def mesh(self, frame_mesh: FrameMesh) -> None:
        joints, sides = self.frame.model.joints, self.slipping_sides()
        has_anchors = all(joints[self.table.joint_on(side)].anchors for side in sides)
        bay = frame_mesh.bay(self.at)
        is_anchored = has_anchors and not self.table.rods
        bay.add_lining(lambda hosts: self._add_to(bay, hosts), is_anchored=is_anchored)

    def unknowns(self, spacing: float) -> float:
        return 8 * sum(xy(self.opening.size)) / spacing

    def work_braces(self, work: Working) -> float:
        """sQu."""
        section, run = cast(SteelSection, self.brace_section), self.brace_run
        shape, steel = section.outline, steel_of(self.frame.model, section.steel)
        work.given(As=shape.area, Fy=steel.fy, E=steel.E, cosθ=abs(run.real) / abs(run))
        if self.table.restrained:
            formula, buckling, source = f"{len(self.braces)}·Fy", steel.fy, "A fy"
        else:
            work.given(Lk=self.buckling_length(run), i=shape.least_gyration)
            formula = "fcr" if len(self.braces) == 1 else "(Fy + fcr)"
            buckling, source = _work_buckling(work), "AIJ curve, recalled"
        work.term("brace in tension", steel.fy * shape.area, source="A fy")
        work.term("brace in compression", buckling * shape.area, source=source)
        work.given(sQb=len(self.braces) * buckling * shape.area * work["cosθ"])  # as one buckles
        stresses = steel.fy * (len(self.braces) - 1) + buckling
        shear = stresses * shape.area * work["cosθ"]
        return work.step("sQu", f"{formula}·As·cosθ", shear, "kN", name="sQu, braces")

    @property
    def wall_area(self) -> float:
        if not isinstance(section := self.brace_section, SteelSection):
            return 0.0
        rigidity = steel_of(self.frame.model, section.steel).E * section.outline.area
        run = self.brace_run
        stiffness = len(self.braces) * rigidity * run.real**2 / abs(run) ** 3
        shear_modulus = self.frame.substrate(*self.at, "top").modulus / 2.4
        return stiffness * 1.2 * self.opening.size.imag / shear_modulus

    @property
    def rough_strength(self) -> float:
        section = self.brace_section
        solid = depth_of(section) * width_of(section)
        area = section.outline.area if isinstance(section, SteelSection) else solid / 6
        return _ROUGH_STRESS * area * (len(self.braces) / 2)

    def ways_to_fail(self) -> Iterator[WayToFail]:
        yield WayToFail(EventKind.BRACE_YIELDS, BY_HAND_AND_ANALYSIS)
        if not self.table.restrained:
            yield WayToFail(EventKind.BRACE_BUCKLES, BY_HAND_AND_ANALYSIS)
            yield WayToFail(EventKind.BRACE_TEARS, BY_ANALYSIS)
        yield from self.joint_failures()
        yield CONNECTION_BREAKS

    def amounts(self) -> Amounts:
        members = (
            of_a_member(section, abs(end - start)) for section, start, end in self._members()
        )
        return total([*members, self.joint_amounts()])

    def shapes(self) -> Iterator[Strut]:
        """Without its braces, which have outlines of their own."""
        return (self._strut(self.frame_section, *ends) for ends in FRAME_ENDS.values())

    def outlines(self) -> Iterator[PartOutline]:
        (steel_frame,) = super().outlines()
        for start, end in self.braces:
            strut = self._strut(self.brace_section, start, end)
            yield replace(
                steel_frame, place=self._brace_place(start, end), label="", shapes=(strut,)
            )
        yield steel_frame

    def doubts(self) -> Iterator[str]:
        room = min(xy(self.opening.size))
        for key in ("frame_section", "brace_section"):
            depth = depth_of(getattr(self, key))
            if depth > _MOST_DEPTH * room:
                cause = Obstacle(
                    "A member {depth:g} mm deep is too deep for a bay that is {room:g} mm clear.",
                    depth=depth,
                    room=room,
                )
                yield remark_on(f"{self.key}.{key}", cause)
        yield from self.joint_doubts()

    @classmethod
    def common_doubts(cls, parts: Sequence[Self]) -> Iterator[str]:
        """One for each section that is more slender than the guideline allows."""
        worst: dict[str, tuple[float, Place]] = {}
        for part in parts:
            section, name = part.brace_section, part.table.brace_section
            if isinstance(section, SteelSection) and not part.table.restrained:
                slenderness = part.buckling_length(part.brace_run) / section.outline.least_gyration
                here = slenderness, part.bay_place
                worst[name] = max(here, worst.get(name, here))
        for name, (slenderness, bay) in worst.items():
            if slenderness > MOST_BRACE_SLENDERNESS:
                yield Remark(
                    "sections.{name}: as a brace its slenderness is {slenderness:.0f} in {bay}, "
                    "over the guideline's {most_brace_slenderness:g} (recalled).",
                    name=name,
                    slenderness=slenderness,
                    bay=bay,
                    most_brace_slenderness=MOST_BRACE_SLENDERNESS,
                )

    def _strut(self, section: Section, start: str, end: str) -> Strut:
        # The greater X is on the right of a frame that runs along Y.
        aside = self.standoff * (1 if self.frame.direction.axis == "x" else -1)
        return Strut(self.work_points[start], self.work_points[end], depth_of(section), aside)

    def _brace_place(self, start: str, end: str) -> Place:
        return self.bay_place.holding("brace", f"{start} to {end}")

    def _members(self) -> Iterator[tuple[Section, Point, Point]]:
        points = self.work_points
        for start, end in FRAME_ENDS.values():
            yield self.frame_section, points[start], points[end]
        for start, end in self.braces:
            yield self.brace_section, points[start], points[end]

    def _add_to(self, bay: Bay, hosts: Hosts) -> None:
        mesh, section = bay.context.mesh, self.frame_section
        first_cell, role = len(mesh.cells), Role(self.table.installed)
        nodes = {name: mesh.add_node(self.place, at) for name, at in self.work_points.items()}
        for corner in sorted(nodes.keys() - set(SIDES)):
            outline = box(nodes[corner], depth_of(section), depth_of(section))
            mesh.draw(Part.STEEL_FRAME, outline, width_of(section))
        with blaming(self.key):
            for side, (start, end) in FRAME_ENDS.items():
                place = self.bay_place.holding(self.component, side)
                line = Centreline(
                    place, nodes[start], nodes[end], self.table.frame_section, role=role
                )
                self.add_side(bay, line, [nodes[side]] if side in nodes else [], hosts[side])
            self._add_braces(bay, nodes, role)
        mesh.set_aside(first_cell, self.standoff)

    def _add_braces(self, bay: Bay, nodes: dict[str, OffsetNode], role: Role) -> None:
        brace = self.table
        for start, end in self.braces:
            place = self._brace_place(start, end)
            line = Centreline(place, nodes[start], nodes[end], brace.brace_section, role=role)
            length = self.buckling_length(line.end.at - line.start.at)
            add_brace(bay.context, line, None if brace.restrained else length)
        if brace.is_held_by_gussets and not brace.restrained:
            bay.context.notes.assume(
                "A welded gusset holds its brace until that is clear of the steel frame. The brace "
                "buckles over 0.75 of the rest, as recalled, and puts no moment on the frame."
            )


def note_unfit_braces(site: Site, key: str, table: BraceRetrofit) -> None:
    name = table.brace_section
    if not isinstance(site.frame.model.sections[name], SteelSection | ElasticSection):
        why = Remark("a brace needs a steel or elastic section, and {name!r} is not", name=name)
        fault = Fault(f"{key}.brace_section", why)
        if fault not in site.unbuildable:
            site.unbuildable.append(fault)


def work_braced_index(
    work: Working, failure: FailureClass, *, joint: str | None, own: str, has_a_brittle_column: bool
) -> float:
    """F, by its ``joint``'s margin over Qmu or its ``own`` strength. Both are symbols."""
    if has_a_brittle_column:
        return work.step("F", "", 1.0, note="one of its columns is extremely brittle")
    margin = math.inf
    if joint:
        governing = min(work[own], work["Qmu"])
        margin = work[joint] / governing if governing > 0 else math.inf
        if margin < math.inf:
            work.step("mj", f"{joint}/min({own}, Qmu)", margin, note="its joint's margin")
    return work.step("F", "", braced_bay_ductility_index(margin), note=GOVERNS[failure])


def _work_buckling(work: Working) -> float:
    """fcr, about the weaker axis."""
    fy, modulus = work["Fy"], work["E"]
    slenderness = work.step("λ", "Lk/i", work["Lk"] / work["i"], name="slenderness")
    limit = work.step("Λ", "π·√(E/(0.6·Fy))", math.pi * math.sqrt(modulus / (0.6 * fy)))
    formula = "Fy·(1 − 0.4·(λ/Λ)^2)" if slenderness <= limit else "0.6·Fy/(λ/Λ)^2"
    return work.step("fcr", formula, buckling_stress(fy, slenderness, modulus), "MPa")
