"""The names of what is given node by node, as plain data for a picture of the mesh."""

from collections.abc import Iterator

from ...elements.remarks import Remark
from ...materials.law import Ints
from ...simulation.mesher.build import MeshedModel
from .mesh import MeshLabel
from .sketch import bounds_of


def mesh_labels(meshed: MeshedModel, frames: Ints) -> list[MeshLabel]:
    """``frames`` is the cell array ``frame``."""
    cells = zip(meshed.mesh.cells, frames.tolist(), strict=True)
    frame_of = {corner.node: frame for cell, frame in cells for corner in cell.corners}
    return list(_labels(meshed, frame_of))


def _labels(meshed: MeshedModel, frame_of: dict[int, int]) -> Iterator[MeshLabel]:
    freeform = meshed.freeform
    for name, line in freeform.lines.items():
        is_sloping = line.axis.real * line.axis.imag != 0
        yield MeshLabel(
            frame=frame_of.get(line.end.node, frame_of.get(line.start.node, 0)),
            text=name if name == line.section else f"{name}: {line.section}",
            start=line.start.at,
            end=line.at(0.7 * line.length) if is_sloping else line.end.at,  # braces cross midway
        )
    for name, panel in freeform.model.panels.items():
        nodes = list(freeform.walls[name].nodes.values())
        low, high = bounds_of(node.at for node in nodes)
        level = (low + high).imag / 2
        thickness = Remark("{thickness:g} thick", thickness=panel.thickness)
        yield MeshLabel(
            frame=frame_of.get(nodes[0].node, 0),
            text=Remark("{subject}: {text}", subject=name, text=thickness),
            start=complex(low.real, level),
            end=complex(high.real, level),
        )
