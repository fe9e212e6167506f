"""The strength of a bay with a steel brace or a wall."""

from collections.abc import Iterator
from typing import cast

from ..description.frames import ExistingWall, MasonryInfill, Opening
from ..description.model import concrete_of, masonry_of, steel_of
from ..description.retrofits import BraceRetrofit, WallRetrofit
from ..description.sections import RCSection, SteelSection
from ..fem.errors import ModelError
from ..laws.anchors import anchor_strengths
from ..laws.detailing import wall_detailing
from ..laws.joints import effective_joint, is_rigid
from ..laws.masonry import strut_strength
from ..laws.members.sections import shear_section
from ..laws.substrates import Substrate, outer_face, substrate_of
from ..materials.members.punching import punching_strength
from ..meshing.frames.brace_geometry import BRACES, brace_run, buckling_length, eccentricity_of
from ..meshing.frames.grid import Grid
from ..meshing.frames.layout import GridIndex, Layout
from ..standards.aij import buckling_stress
from ..standards.asce41 import infill_opening_factor, infill_strut_width
from ..standards.screening import (
    MOST_OPENING_RATIO,
    opening_factor,
    opening_ratio,
    wall_moment,
    wall_shear_strength,
)
from .anchor_rows import work_anchors
from .columns import Column
from .joints import PRESTRESS_SHARE, joint_strength, whole_count
from .terms import RECALLED, Strength, Term, conclude, show
from .wing_walls import bar_flow, panel_shear
from .working import Working

_UPLIFT_APART = (
    "Uplift is shown apart and does not govern here, since the beams beside and across the bay "
    "hold it down too. The analysis counts both."
)


class HandBay:
    """A filled bay between two RC columns, pushed toward its weaker side."""

    def __init__(self, grid: Grid, at: tuple[int, int], columns: tuple[Column, Column]) -> None:
        self.model, self.grid, self.columns = grid.model, grid, columns
        self.bay, self.storey = at
        self.place, self.level = grid.bay_place(*at), columns[0].level
        low, high = grid.opening(*at)
        self.clear = high - low
        self.span = grid.frame.spans[self.bay - 1]

    def _joints(self, retrofit: BraceRetrofit | WallRetrofit) -> list[Strength]:
        """The top joint, and the bottom one if it differs."""
        sides = {retrofit.joint_on(side): side for side in ("bottom", "top")}
        return [
            bay_joint(self.grid, (self.bay, self.storey), retrofit, side, self.columns)
            for name, side in sides.items()
            if not is_rigid(self.model, name)
        ]

    def _slip(self, result: Strength, joints: list[Strength], shares: tuple[float, float]) -> float:
        """Qj + pQc + Qc2: the joint slips, one column punches, and the other fails its own way."""
        left, right = self.columns
        ways = (
            (left.punching, shares[1] * right.strength),
            (right.punching, shares[0] * left.strength),
        )
        punching, other = min(ways, key=sum)
        joint = min(joints, key=lambda joint: joint.kN)
        assert joint.place
        total = show(
            result,
            f"Qj, {joint.place.side} joint, by {joint.governs}",
            joint.kN * 1e3,
            "as for that joint",
        )
        total += show(result, "pQc, punching of one column", punching, RECALLED)
        total += show(result, "Qc2, the other column", other, "as for that column")
        return show(result, "joint slip and punching", total, "Kaneda eq. 4")

    def _load_height(self) -> float:
        """Of the resultant above the storey's foot, with loads in proportion to their height."""
        grid = self.grid
        floors = zip(grid.levels, grid.floor_weights, strict=True)
        above = [(level, level * weight) for level, weight in floors][self.storey :]
        total = sum(force for _, force in above)
        centre = sum(level * force for level, force in above) / total if total else above[0][0]
        return centre - grid.levels[self.storey - 1]

    def _overturning(self, result: Strength, web: float) -> dict[str, float]:
        """Bending; and uplift, which is only shown apart if other members hold the bay down."""
        height = self._load_height()
        axial = sum(column.compression for column in self.columns)
        bars = min(column.section.bar_force for column in self.columns)
        modes = {
            "overall bending": show(
                result,
                "overall bending",
                wall_moment(bars, web, axial, self.span) / height,
                RECALLED,
            )
        }
        if self.storey == 1 and (foundation := self.grid.frame.foundation) and foundation.uplift:
            footings = len(self.grid.nodes_on(0))
            if plan := self.grid.context.plan:
                footings = (
                    len(plan.columns[1]) if foundation == plan.building.foundation else footings
                )
            piles = min(foundation.under("pull_out", self.bay + k) or 0.0 for k in (0, 1))
            axial += 2 * (foundation.weight / footings + piles)
            uplift = show(
                result,
                "uplift, with no help from other bays",
                axial / 2 * self.span / height,
                RECALLED,
            )
            if not plan and footings == 2:
                modes["uplift"] = uplift
            else:
                result.warnings.append(_UPLIFT_APART)
        return modes

    def _braces(self, result: Strength, brace: BraceRetrofit) -> float:
        model, section = self.model, cast(SteelSection, self.model.sections[brace.brace_section])
        diagonal = brace_run(self.grid, (self.bay, self.storey), brace)
        shape, steel = section.outline, steel_of(model, section.steel)
        stress, source = steel.fy, "A fy"
        if not brace.restrained:
            slenderness = buckling_length(model, brace, diagonal) / shape.least_gyration
            result.terms.append(Term("slenderness", slenderness, "", "about the weaker axis"))
            stress, source = (
                buckling_stress(steel.fy, slenderness, steel.E),
                f"AIJ curve, {RECALLED}",
            )
        pull = show(result, "brace in tension", steel.fy * shape.area, "A fy")
        push = show(result, "brace in compression", stress * shape.area, source)
        along = push + pull * (len(BRACES[brace.layout]) - 1)
        return show(result, "sQu, braces", along * abs(diagonal.real) / abs(diagonal), RECALLED)

    def braced_outside(self, brace: BraceRetrofit) -> Strength:
        """The steel frame alone, since the columns stay as they were."""
        result = Strength.at(self.place.holding("steel frame"))
        modes = {"the braces": self._braces(result, brace)}
        if work := outside_joint(self.grid, (self.bay, self.storey), brace):
            modes["joint slip"] = show(result, "Qj, anchors", work.values["Qj"], "assumed")
        return conclude(result, modes | self._overturning(result, 0.0))

    def with_masonry(self, infill: MasonryInfill) -> Strength:
        """One strut that crushes. A wall of part height only shortens its columns."""
        result = Strength.at(self.place.holding("infill"))
        masonry = masonry_of(self.model, infill.masonry)
        names = (self.grid.columns[self.bay + k, self.storey] for k in (0, 1))
        sections = (cast(RCSection, self.model.sections[name]).squared() for name in names)
        rigidity = sum(
            concrete_of(self.model, s.concrete).modulus * s.width * s.depth**3 / 24
            for s in sections
        )
        height, stiffness = (
            self.grid.frame.heights[self.storey - 1],
            masonry.modulus * infill.thickness,
        )
        width = infill_strut_width(self.clear, height, stiffness, rigidity)
        result.terms.append(Term("w, width of the strut", width, "mm", "Mainstone"))
        open_area = sum(opening.width * opening.height for opening in infill.openings)
        kept = infill_opening_factor(open_area / (self.clear.real * self.clear.imag))
        result.terms.append(Term("left by the opening", 100 * kept, "%", RECALLED))
        thrust = kept * width * infill.thickness * strut_strength(masonry)
        shear = show(
            result, "strut crushing", thrust * self.clear.real / abs(self.clear), "assumed"
        )
        return conclude(result, {"strut crushing": shear})

    def braced(self, brace: BraceRetrofit) -> Iterator[Strength]:
        result = Strength.at(self.place)
        braces = self._braces(result, brace)
        columns = show(
            result,
            "Qc1 + Qc2, columns",
            sum(c.strength for c in self.columns),
            "as for the columns",
        )
        modes = {"the braces": show(result, "brace failure", braces + columns, "Kaneda eq. 3")}
        if joints := self._joints(brace):
            modes["joint slip and punching"] = self._slip(result, joints, (1.0, 1.0))
        yield from joints
        yield conclude(result, modes | self._overturning(result, 0.0))

    def walled(self, wall: WallRetrofit) -> Iterator[Strength]:
        model, result = self.model, Strength.at(self.place)
        left, right = (1.0 if column.shear < column.flexure else 0.7 for column in self.columns)
        panel = show(result, "wQ'su, panel", panel_shear(model, wall, self.clear.real), "Iso eq. 3")
        columns = left * self.columns[0].strength + right * self.columns[1].strength
        show(result, "columns, at 0.7 if they yield in flexure", columns, RECALLED)
        kept = self._kept_by(wall.equivalent_opening, result)
        modes = {"panel shear": show(result, "panel shear", kept * (panel + columns), RECALLED)}
        if joints := self._joints(wall):
            modes["joint slip and punching"] = self._slip(result, joints, (left, right))
        yield from joints
        at = self.bay, self.storey
        result.warnings += wall_detailing(model, wall, self.grid.columns[at], self.grid.beams[at])
        yield conclude(result, modes | self._overturning(result, web_force(self.grid, at, wall)))

    def cast_with_the_frame(self, wall: ExistingWall) -> Strength:
        """An old wall and its two columns as one section, or the columns alone beside a window."""
        result = Strength.at(self.place)
        kept = self._kept_by(opening := wall.equivalent_opening, result)
        if opening and not counts_as_wall(self.grid, self.bay, self.storey, opening):
            columns = sum(column.strength for column in self.columns)
            show(
                result, "Qc1 + Qc2, columns over their free heights", columns, "as for the columns"
            )
            return conclude(result, {"its two columns": columns})

        ends = [column.section for column in self.columns]
        length = self.span + sum(end.depth for end in ends) / 2
        area = wall.thickness * self.clear.real + sum(end.width * end.depth for end in ends)
        sections = (
            self.model.sections[self.grid.columns[line, self.storey]]
            for line in (self.bay, self.bay + 1)
        )
        bars = min(sum(row.area for row in s.bars) for s in sections if isinstance(s, RCSection))
        ratio = min(max(self._load_height() / length, 1.0), 3.0)
        fc = concrete_of(self.model, wall.concrete).fc
        axial = sum(column.compression for column in self.columns)
        shear = wall_shear_strength(
            area, length, self.span, fc, bars, bar_flow(self.model, wall), axial, ratio, self.level
        )
        result.terms += [
            Term("be, mean thickness", area / length, "mm", RECALLED),
            Term("M/Ql", ratio, "", RECALLED),
        ]
        solid = show(result, "wQsu, with no opening", shear, f"Hirosawa, {RECALLED}")
        modes = {"wall shear": show(result, "wall shear", kept * solid, RECALLED)}
        web = web_force(self.grid, (self.bay, self.storey), wall)
        return conclude(result, modes | self._overturning(result, web))

    def _kept_by(self, opening: Opening | None, result: Strength) -> float:
        if opening is None:
            return 1.0
        if not counts_as_wall(self.grid, self.bay, self.storey, opening):
            result.warnings.append("The opening is too large for the bay to count as a wall.")
        height = self.grid.frame.heights[self.storey - 1]
        kept = opening_factor(opening.width, opening.height, self.span, height)
        by_height = min(kept, 1 - opening.height / height)
        result.terms += [
            Term("left by the opening", 100 * kept, "%", RECALLED),
            Term("left by its height too", 100 * by_height, "%", "notification 594, to compare"),
        ]
        return kept


def bay_joint(
    grid: Layout,
    at: GridIndex,
    retrofit: BraceRetrofit | WallRetrofit,
    side: str,
    columns: tuple[Column, Column],
) -> Strength:
    """A joint that is not rigid, clamped by what the beam can take before it punches."""
    model, level, rods = grid.model, columns[0].level, getattr(retrofit, "rods", None)
    beam = cast(RCSection, model.sections[grid.beams[at]])
    punching = punching_strength(shear_section(model, beam), 0.0, level)
    hold_down = min(column.section.bar_force + column.compression for column in columns)
    worked = joint_strength(
        model,
        grid.bay_place(*at).holding("joint", side),
        model.joints[retrofit.joint_on(side)],
        joint_substrate(grid, at, side),
        grid.opening(*at).size.real,
        min(punching, hold_down) + PRESTRESS_SHARE * (rods.count * rods.force if rods else 0.0),
        level,
        holds_steel=isinstance(retrofit, BraceRetrofit),
    )
    show(worked, "pQb, punching of the beam", punching, RECALLED)
    return worked


def outside_joint(grid: Layout, at: GridIndex, brace: BraceRetrofit) -> Working | None:
    """With the Qj of the weaker of an outside frame's top and bottom joints; None if rigid."""
    model, each = grid.model, []
    for side in ("top", "bottom"):
        if not is_rigid(model, name := brace.joint_on(side)):
            old = outer_face(joint_substrate(grid, at, side))
            if not (joint := effective_joint(model.joints[name], old)).anchors:
                raise ModelError(f"joints.{name}: an outside frame needs anchors to hold it on")
            length, arm = grid.opening(*at).size.real, eccentricity_of(model, brace, side)
            work_anchors(work := Working(), model, joint, old, length, arm)
            each.append(work)
    return min(each, key=lambda work: work.values["Qj"], default=None)


def joint_substrate(grid: Layout, at: GridIndex, side: str) -> Substrate:
    """The beam at the top or the bottom of a bay. A rigid foundation is like the beam above."""
    below = grid.beams.get((at[0], at[1] - 1)) if side == "bottom" else None
    substrate = substrate_of(grid.model, below or grid.beams[at])
    return substrate if substrate.concrete else substrate_of(grid.model, grid.beams[at])


def web_force(grid: Layout, at: GridIndex, wall: ExistingWall | WallRetrofit) -> float:
    """The yield force of a wall's vertical bars, as far as its bottom joint can develop it."""
    model, length = grid.model, grid.opening(*at).size.real
    force = bar_flow(model, wall, upright=True) * length
    if isinstance(wall, ExistingWall) or is_rigid(model, name := wall.joint_on("bottom")):
        return force
    joint = effective_joint(model.joints[name], substrate := joint_substrate(grid, at, "bottom"))
    if joint.anchors is None:
        return 0.0
    each = min(anchor_strengths(model, joint, substrate).values())
    return min(force, each * whole_count(joint.anchors, length))


def counts_as_wall(grid: Layout, bay: int, storey: int, opening: Opening) -> bool:
    """Whether an opening is small enough for the formulas of a wall, and leaves a pier."""
    pierless = opening.width > grid.opening(bay, storey).size.real - 1
    panel = grid.frame.spans[bay - 1], grid.frame.heights[storey - 1]
    is_small = opening_ratio(opening.width, opening.height, *panel) <= MOST_OPENING_RATIO
    return is_small and not pierless
