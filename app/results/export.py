"""The undeformed mesh, for other programs."""

from itertools import chain
from pathlib import Path

import meshio
import numpy as np

from ...fem.errors import ModelError
from ...materials.law import Floats
from ...meshing.mesh import Part
from ...simulation.results.pictures.cells import Picture

_SUFFIXES = {
    "VTK": (".vtu", ".vtk"),
    "Gmsh": (".msh",),
    "Abaqus": (".inp",),
    "Nastran": (".bdf", ".nas", ".fem"),
    "Medit": (".mesh", ".meshb"),
    "AVS": (".avs",),
    "Kratos": (".mdpa",),
    "Netgen": (".vol", ".vol.gz"),
    "PERMAS": (".post", ".post.gz", ".dato", ".dato.gz"),
    "PLY": (".ply",),
    "XDMF": (".xdmf", ".xmf"),
    "MED": (".med",),
    "Exodus": (".e", ".exo", ".ex2"),
}
"""The formats that hold both lines and quadrilaterals. meshio's others drop cells, or fail."""
_ABAQUS_ELEMENTS = {"line": ("B21", "B31"), "quad": ("CPS4", "S4")}
"""For a plane frame and for a building; meshio's own choice is axisymmetric."""


def require_exportable(path: Path) -> None:
    """Refuse a name that is taken, or a format that would not come out right."""
    if not path.name.lower().endswith(tuple(chain(*_SUFFIXES.values()))):
        offered = ", ".join(f"{suffixes[0]} ({name})" for name, suffixes in _SUFFIXES.items())
        raise ModelError(f"{path}: a mesh cannot be written in this format; choose from {offered}")
    if path.exists():
        raise ModelError(f"{path}: already exists; remove it or choose another name")


def export_mesh(picture: Picture, path: Path) -> None:
    """Write the undeformed mesh in the format of the path's suffix: members are lines."""
    require_exportable(path)
    corners = picture.outlines
    slender = np.isin(picture.parts, [Part.FRAME, Part.STEEL_FRAME, Part.BRACE, Part.ROD])
    axes = (corners[slender][:, [0, 1]] + corners[slender][:, [3, 2]]) / 2
    every = np.vstack([axes.reshape(-1, 3), _anticlockwise(corners[~slender]).reshape(-1, 3)])
    points, numbers = np.unique(every.round(6), axis=0, return_inverse=True)
    lines, quads = np.split(numbers.ravel(), [2 * len(axes)])
    blocks = [("line", lines.reshape(-1, 2), slender), ("quad", quads.reshape(-1, 4), ~slender)]
    blocks = [block for block in blocks if len(block[1])]
    parts = [picture.parts[chosen] for *_, chosen in blocks]
    gmsh = path.suffix.lower() == ".msh"
    tags = {f"gmsh:{kind}": [part + 1 for part in parts] for kind in ("physical", "geometrical")}
    mesh = meshio.Mesh(
        points, [block[:2] for block in blocks], cell_data=tags if gmsh else {"part": parts}
    )
    try:
        _write(mesh, path, picture.corners == 8)
    except ImportError as error:
        raise ModelError(f"{path}: this format needs a package: pip install {error.name}") from None


def _anticlockwise(corners: Floats) -> Floats:
    """Quadrilaterals that all face +z, since a solver takes the others to be inside out."""
    facing = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])[:, 2]
    return np.where(facing[:, None, None] < 0, corners[:, ::-1], corners)


def _write(mesh: meshio.Mesh, path: Path, spatial: bool) -> None:
    match path.suffix.lower():
        case ".msh":
            meshio.write(path, mesh, "gmsh22")
        case ".inp":
            for block in mesh.cells:
                block.type = _ABAQUS_ELEMENTS[block.type][spatial]
            meshio.abaqus.write(path, mesh, translate_cell_names=False)
        case _:
            meshio.write(path, mesh)
