"""Bays with a wall or a brace. Those side by side bend as one, and halve the columns between."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..capacities.bays import web_force
from ..capacities.columns import Column
from ..capacities.wing_walls import panel_shear
from ..capacities.working import CHECKED, Working
from ..description.frames import ExistingWall
from ..description.model import concrete_of, steel_of
from ..description.retrofits import BraceRetrofit, WallRetrofit
from ..description.sections import RCSection
from ..elements.remarks import Remark
from ..meshing.frames.layout import Layout, layers_of
from ..standards.retrofit_guideline import braced_bay_ductility_index
from ..standards.screening import MOST_HOOP_RATIO, opening_factor, wall_moment
from .results import FailureClass, ScreenedMember
from .retrofits import GOVERNS, work_braces, work_joint
from .wall_members import work_wall_ductility, work_wall_shear


class _Shear(NamedTuple):
    """A bay's kind, and its class and F unless it bends first."""

    kind: str
    failure_class: FailureClass
    F: float


class FilledRun:
    """Filled bays side by side in a storey, with their ``columns`` screened alone, by line."""

    def __init__(
        self,
        layout: Layout,
        storey: int,
        bays: Sequence[int],
        columns: Mapping[int, ScreenedMember],
        shear_span: float,
    ) -> None:
        self._layout, self._model, self._storey = layout, layout.model, storey
        self._bays, self._members, self._shear_span = bays, columns, shear_span
        self._lines = range(bays[0], bays[-1] + 2)
        self._sections = {n: layout.model.sections[layout.columns[n, storey]] for n in self._lines}
        self._columns = {
            line: Column.of(self._model, section, 1e3 * columns[line].N_kN, shear_span, "design")
            for line, section in self._sections.items()
            if isinstance(section, RCSection)
        }
        self._span = layout.xs[bays[-1]] - layout.xs[bays[0] - 1]

    def members(self) -> Iterator[ScreenedMember]:
        works = {bay: Working(hw=self._shear_span) for bay in self._bays}
        shears = {bay: self._work_shear(work, bay) for bay, work in works.items()}
        total = sum(work.values["Qsu"] for work in works.values())
        for bay, work in works.items():
            flexure, (kind, failure, index) = self._work_flexure(work, total), shears[bay]
            if flexure > work.values["Qsu"]:
                work.step("F", "", index, note=Remark(GOVERNS[failure]))
            elif kind == "brace":
                failure, index = "flexural", work.step("F", "", 2.0, note="overall bending")
            else:
                failure, index = "flexural", work_wall_ductility(work, "Qmu")
            figures = flexure / 1e3, work.values["Qsu"] / 1e3, index, work.values["N"] / 1e3
            place = self._layout.bay_place(bay, self._storey)
            yield ScreenedMember(place, kind, failure, *figures, working=work)

    def _share(self, line: int) -> float:
        return 1.0 if line in (self._lines[0], self._lines[-1]) else 0.5

    def _work_flexure(self, work: Working, total: float) -> float:
        first, *inner, last = (self._columns[line].section.bar_force for line in self._lines)
        infills = {bay: self._layout.infills[bay, self._storey][1] for bay in self._bays}
        web = sum(inner) + sum(
            web_force(self._layout, (bay, self._storey), infill)
            for bay, infill in infills.items()
            if isinstance(infill, ExistingWall | WallRetrofit)
        )
        axial = sum(column.compression for column in self._columns.values())
        work.given(Tc=min(first, last), Tw=web, ΣN=axial, lw=self._span, ΣQsu=total)
        moment = wall_moment(min(first, last), web, axial, self._span)
        work.step("Mu", "(Tc + 0.5·Tw + 0.5·ΣN)·lw", moment, "kN·m")
        formula = "Mu/hw·Qsu/ΣQsu" if inner else "Mu/hw"
        share = work.values["Qsu"] / total if inner else 1.0
        return work.step("Qmu", formula, moment / self._shear_span * share, "kN")

    def _work_shear(self, work: Working, bay: int) -> _Shear:
        lines, (_, infill) = (bay, bay + 1), self._layout.infills[bay, self._storey]
        work.given(N=sum(self._share(line) * self._columns[line].compression for line in lines))
        work.given(l0=self._layout.opening(bay, self._storey).size.real)
        if isinstance(infill, ExistingWall):
            return self._old_wall(work, bay, infill)
        for number, line in enumerate(lines, 1):
            member = self._members[line]
            is_wall = isinstance(infill, WallRetrofit) and member.failure_class == "flexural"
            strength = 1e3 * member.strength_kN * self._share(line) * (0.7 if is_wall else 1.0)
            note = "a column, at 0.7 as it yields in flexure" if is_wall else "a column"
            work.step(f"Qc{number}", "", strength, "kN", note=note)
        if isinstance(infill, WallRetrofit):
            return self._added_wall(work, bay, infill)
        return self._brace(work, bay, infill)

    def _kept(self, work: Working, bay: int, wall: ExistingWall | WallRetrofit) -> float:
        if not (opening := wall.equivalent_opening):
            return 1.0
        frame = self._layout.frame
        panel = frame.spans[bay - 1], frame.heights[self._storey - 1]
        sizes = opening.width, opening.height, *panel
        work.given(**dict(zip(("lo", "ho", "ls", "h"), sizes, strict=True)))
        formula = "1 − max(√(ho·lo/(h·ls)), lo/ls)"
        return work.step("γ", formula, opening_factor(*sizes), "", CHECKED)

    def _old_wall(self, work: Working, bay: int, wall: ExistingWall) -> _Shear:
        ends = {line: self._columns[line].section for line in (bay, bay + 1)}
        clear, span = work.values["l0"], self._layout.frame.spans[bay - 1]
        outer = (self._columns[self._lines[k]].section.depth for k in (0, -1))
        work.given(
            A=wall.thickness * clear
            + sum(self._share(n) * s.width * s.depth for n, s in ends.items()),
            l=clear + sum(self._share(n) * s.depth for n, s in ends.items()),
            lr=self._span + sum(outer) / 2,
            je=span,
            at=min(sum(row.area for row in getattr(self._sections[n], "bars", ())) for n in ends),
        )
        layer = layers_of(self._layout, "bays").get((bay, self._storey))
        work_wall_shear(work, self._model, wall, layer, self._kept(work, bay, wall))
        return _Shear("wall", "shear", 1.0)

    def _added_wall(self, work: Working, bay: int, wall: WallRetrofit) -> _Shear:
        model, known, bars = self._model, work.values, wall.grid[0]
        ratio, fy = (
            (bars.ratio_in(wall.thickness), steel_of(model, bars.steel).fy) if bars else (0, 0)
        )
        work.given(t=wall.thickness, fc=concrete_of(model, wall.concrete).fc, pw=ratio, fwy=fy, γ=1)
        work.step("pf", "min(pw, 0.012)·fwy", min(ratio, MOST_HOOP_RATIO) * fy, "MPa", CHECKED)
        panel = panel_shear(model, wall, known["l0"])
        work.step("Qw", "max(pf, fc/20 + 0.5·pf)·t·l0", panel, "kN", CHECKED)
        whole = self._kept(work, bay, wall) * (panel + known["Qc1"] + known["Qc2"])
        work.step("Qsu1", "γ·(Qw + Qc1 + Qc2)", whole, "kN")
        slips = self._work_slip(work, bay, wall) < whole
        return _Shear("added wall", "joint" if slips else "shear", 1.0)

    def _brace(self, work: Working, bay: int, brace: BraceRetrofit) -> _Shear:
        braces = work_braces(work, self._layout, (bay, self._storey), brace)
        whole = braces + work.values["Qc1"] + work.values["Qc2"]
        work.step("Qsu1", "sQu + Qc1 + Qc2", whole, "kN", CHECKED)
        margin = self._work_slip(work, bay, brace) / whole
        if any(self._members[n].failure_class == "extremely brittle" for n in (bay, bay + 1)):
            return _Shear("brace", "shear", 1.0)
        return _Shear(
            "brace", "joint" if margin < 1 else "brace", braced_bay_ductility_index(margin)
        )

    def _work_slip(self, work: Working, bay: int, retrofit: BraceRetrofit | WallRetrofit) -> float:
        """The strength at which the joint slips. It also works Qsu, from that and Qsu1."""
        known, slip = work.values, math.inf
        ends = self._columns[bay], self._columns[bay + 1]
        if work_joint(work, self._layout, (bay, self._storey), retrofit, ends):
            for number, line in enumerate((bay, bay + 1), 1):
                punching = self._columns[line].punching * self._share(line)
                work.step(f"pQc{number}", "", punching, "kN", note="punching of one column")
            slip = known["Qj"] + min(known["pQc1"] + known["Qc2"], known["pQc2"] + known["Qc1"])
            work.step("Qsu2", "Qj + min(pQc1 + Qc2, pQc2 + Qc1)", slip, "kN", CHECKED)
        formula = "min(Qsu1, Qsu2)" if "Qsu2" in known else "Qsu1"
        work.step("Qsu", formula, min(known["Qsu1"], slip), "kN", CHECKED)
        return slip
