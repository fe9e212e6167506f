"""Where a structure's displacement is read."""

from typing import NamedTuple

import numpy as np

from ...description.stages import ControlPoint
from ...materials.law import Floats
from ...meshing.mesh import OffsetNode, Role
from ..mesher.build import MeshedModel


class Gauge(NamedTuple):
    """Weights that give one displacement, and the height over which it is a drift."""

    weights: Floats
    height: float
    axis: str = "x"
    """Along which the base shear and the storeys are read with it."""


def ground_level(meshed: MeshedModel) -> float:
    """The height of the lowest member or panel. A node that stands for a block may lie anywhere."""
    freeform = meshed.freeform
    points = [point for line in freeform.lines.values() for point in line.ends]
    points += [point for wall in freeform.walls.values() for point in wall.nodes.values()]
    return min([point.at.imag for point in points] + [0.0] * bool(meshed.grids), default=0.0)


def gauge_at(
    meshed: MeshedModel, control: ControlPoint | None, key_path: str, axis: str = "x"
) -> Gauge:
    """A named node's displacement; or else the mean sway of the roof, or of the highest nodes."""
    structure, weights = meshed.structure, np.zeros(meshed.structure.size)
    if control is None and meshed.grids:
        sway = meshed.vector(meshed.floor_sway(meshed.roof, axis))
        return Gauge(sway, meshed.levels[meshed.roof], axis)
    if control:
        points = [meshed.mesh.find(control.node, f"{key_path}.control.node")]
    else:
        points = _highest(meshed)
    for point in points:
        weights[structure.dofs(point.node, (control.direction if control else "x",))] = 1 / len(
            points
        )
    return Gauge(weights, points[0].at.imag - ground_level(meshed) if points else 0.0, axis)


def _highest(meshed: MeshedModel) -> list[OffsetNode]:
    """The highest named nodes that are free to sway, on the old members if there are any."""
    lines, fixed = meshed.freeform.lines.values(), meshed.structure.fixed()
    old = [line for line in lines if line.role is Role.EXISTING] or lines
    ends = {point for line in old for point in (line.start, line.end)} or meshed.mesh.named.values()
    free = [point for point in ends if not fixed[meshed.structure.dofs(point.node)[0]]]
    top = max((point.at.imag for point in free), default=0.0)
    return [point for point in free if point.at.imag == top]
