"""From a model's tables to its building."""

from dataclasses import dataclass

from ..description.model import Model
from ..description.sections import depth_of, width_of
from ..elements.remarks import Remark
from ..laws.members.effective_sections import base_section_name, is_jacketed
from ..meshing.boxes import Box
from ..meshing.context import MeshContext
from ..meshing.frames.brace_geometry import BRACES, FRAME_ENDS, work_points
from ..meshing.frames.layout import Layout
from .directions import X, Y
from .outline import (
    BuildingOutline,
    FloorOutline,
    FrameOutline,
    Look,
    PartOutline,
    Prism,
    Strut,
)


@dataclass(frozen=True)
class Building:
    model: Model

    def outline(self) -> BuildingOutline:
        context = MeshContext.of(self.model)
        plan = context.plan
        layouts = [Layout(context.model, n, context.notes, plan) for n in context.model.frames]
        floors = [
            FloorOutline(
                floor,
                layouts[0].levels[floor],
                tuple(
                    (low, complex(high.real, low.imag), high, complex(low.real, high.imag))
                    for low, high in map(plan.bounds, sorted(plan.panels[floor]))
                ),
            )
            for floor in (plan.storeys if plan else ())
            if plan
        ]
        return BuildingOutline(tuple(map(_frame, layouts)), tuple(floors))


def building_of(model: Model) -> Building:
    return Building(model)


def _frame(layout: Layout) -> FrameOutline:
    sections, plan, parts = layout.model.sections, layout.plan, []
    for (bay, floor), name in layout.beams.items():
        half, faces = depth_of(sections[name]) / 2, layout.beam_faces(bay, floor)
        low = complex(layout.xs[bay - 1] + faces[0], layout.levels[floor] - half)
        high = complex(layout.xs[bay] - faces[1], layout.levels[floor] + half)
        place, prism = (
            layout.beam_place(bay, floor),
            Prism(Box(low, high), width_of(sections[name])),
        )
        parts.append(PartOutline(place, "beam", "frame", base_section_name(name), (prism,), place))
    for (line, storey), name in layout.columns.items():
        x, half = layout.xs[line - 1], depth_of(sections[name]) / 2
        low = complex(x - half, layout.levels[storey - 1])
        prism = Prism(Box(low, complex(x + half, layout.levels[storey])), width_of(sections[name]))
        place, twin = layout.column_place(line, storey), None
        if plan and layout.axis == "y":
            own = plan.lines[layout.name]
            twin = place._replace(frame=plan.crossed(own)[line - 1].name, line=own.number)
        label = base_section_name(name)
        parts.append(PartOutline(place, "column", "frame", label, (prism,), place, twin))
        if is_jacketed(sections[name]):
            label = Remark("jacket")
            parts.append(PartOutline(place, "jacket", "altered", label, (prism,), place))
    looks: dict[str, Look] = {"wall": "wall", "spandrel": "wall", "masonry": "masonry"}
    for own in layout.fillings():
        place = layout.bay_place(*own.at)
        shapes: tuple[Prism | Strut, ...]
        if "brace" in own.kind:
            points = work_points(layout, own.at, own.table)
            ends = (*FRAME_ENDS.values(), *BRACES[own.table.layout])
            shapes = tuple(Strut(points[a], points[b], 200.0) for a, b in ends)
            label = own.table.brace_section
        else:
            thickness = getattr(own.table, "thickness", 120.0)
            shapes = (Prism(own.box, thickness, tuple(own.holes())),)
            label = Remark("{thickness:g} thick", thickness=thickness)
        look = looks.get(own.kind, "added")
        parts.append(PartOutline(place, own.kind, look, label, shapes, place))
    names = [str(n) for n in range(1, len(layout.xs) + 1)]
    if plan:
        names = [line.name for line in plan.crossed(plan.lines[layout.name])]
    return FrameOutline(
        layout.name,
        layout.in_plan(0.0),
        Y if layout.axis == "y" else X,
        tuple(layout.xs),
        tuple(names),
        tuple(layout.levels),
        tuple(parts),
    )
