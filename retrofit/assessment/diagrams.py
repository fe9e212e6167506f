"""What a pushed building's diagrams show, as plain data: its forces, and its damage in order."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...elements.batch import Batch
from ...elements.fibres import BENDING
from ...elements.segments import Segments
from ...materials.law import Floats
from ..meshing.mesh import Point, xy
from ..results.damage import Severity, severity
from ..stages.run import Run
from ..tables.ends import EndForces, Member
from .case import Pushed

_ALONG = {"foot": 0.16, "left end": 0.14, "middle": 0.5, "head": 0.84, "right end": 0.86}


def diagrams_of(pushed: Pushed) -> dict[str, Any]:
    """For each frame along the push, at the demand; and the ``order`` of all damage."""
    run, axis = pushed.push.run, pushed.case.direction[1]
    ends = EndForces(run.meshed, run.recorder.places)
    forces = pushed.push.section_forces(pushed.shown_step)
    frames: defaultdict[str, dict[str, Any]] = defaultdict(
        lambda: {"members": [], "marks": [], "fillings": []}
    )
    spots: defaultdict[str, list[tuple[str, Point]]] = defaultdict(list)
    for member in ends.members:
        if not member.grid or member.grid.plane.across == (axis == "y"):
            frame, line = member.grid.name if member.grid else "", member.line
            sections = _sections(member, ends, forces)
            frames[frame]["members"].append(
                {"ends": [xy(line.start.at), xy(line.end.at)], "sections": sections}
            )
            for region, share in _ALONG.items() if member.chain else ():
                spots[f"{member.known_as}, {region}"].append((frame, line.at(share * line.length)))
    for part, (frame, centre) in _centres(run).items():
        if frame in frames:
            spots[part].append((frame, centre))
    for grid in run.meshed.grids:
        for at, (_, filling) in grid.fillings.items() if grid.name in frames else ():
            box = [xy(corner) for corner in grid.opening(*at)]
            frames[grid.name]["fillings"].append(
                {"box": box, "layout": getattr(filling, "layout", None)}
            )

    order, marks = _damage_in_order(run), dict[str, dict[str, Any]]()
    for event in order:  # a failure takes the place of a yield
        marks[event["place"]] = {"number": event["number"], "failed": event["failed"]}
    for place, mark in marks.items():
        for frame, spot in spots.get(place, ()):
            frames[frame]["marks"].append(mark | {"at": xy(spot)})
    return {"frames": dict(frames), "order": order}


def _sections(member: Member, ends: EndForces, forces: Mapping[Batch, Floats]) -> list[list[float]]:
    """The distance along it, the moment in kNm and the shear in kN of each."""
    listed, bending = ends.sections.get(member.known_as, []), BENDING[member.way]
    if not member.chain or not listed or listed[0][0] not in forces:
        return []
    stress = forces[listed[0][0]][[element for _, element in listed]]
    return np.column_stack(
        [member.chain.sections, stress[:, bending] / 1e6, stress[:, bending + 1] / 1e3]
    ).tolist()


def _centres(run: Run) -> dict[str, tuple[str, Point]]:
    """The frame and the middle of each wall, joint and brace."""
    corners: defaultdict[tuple[str, str], list[Point]] = defaultdict(list)
    for cell in run.meshed.mesh.cells:
        if cell.pool and not isinstance(run.meshed.batches[cell.pool], Segments):
            part = run.recorder.places.part(cell.pool.places[cell.element])
            corners[part, cell.plane.name] += (spot.at for spot in cell.corners)
    return {part: (frame, complex(np.mean(points))) for (part, frame), points in corners.items()}


def _damage_in_order(run: Run) -> list[dict[str, Any]]:
    """The first yield and failure at each end and middle of a member, and in each other part."""
    places, steps, firsts = run.recorder.places, dict[int, int](), {}
    for event in run.recorder.events:
        if level := severity(event["kind"]):
            part = places.part(event["place"])
            region = event["place"].removeprefix(f"{part}, ").partition(",")[0]
            place = f"{part}, {region}" if region in _ALONG else part
            if (place, level) not in firsts and (place, Severity.FAILED) not in firsts:
                number = steps.setdefault(event["step"], len(steps) + 1)
                firsts[place, level] = event | {
                    "place": place,
                    "number": number,
                    "failed": level is Severity.FAILED,
                }
    return list(firsts.values())
