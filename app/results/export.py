"""The undeformed mesh, for other programs."""

import gzip
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory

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
    try:
        _write(_mesh_of(picture), path, is_spatial=picture.corners == 8)
    except BaseException as error:
        path.unlink(missing_ok=True)  # half a file would be refused as taken next time
        if isinstance(error, ImportError):
            raise ModelError(
                f"{path}: this format needs a package: pip install {error.name}"
            ) from None
        raise


def _mesh_of(picture: Picture) -> meshio.Mesh:
    is_member = np.isin(picture.parts, [Part.FRAME, Part.STEEL_FRAME, Part.BRACE, Part.ROD])
    members = picture.outlines[is_member]
    axes = (members[:, [0, 1]] + members[:, [3, 2]]) / 2
    faces = _anticlockwise(picture.outlines[~is_member])
    corners = np.vstack([axes.reshape(-1, 3), faces.reshape(-1, 3)])
    points, numbers = np.unique(corners.round(6), axis=0, return_inverse=True)
    lines, quads = np.split(numbers.ravel(), [2 * len(axes)])
    cells = {"line": lines.reshape(-1, 2), "quad": quads.reshape(-1, 4)}
    parts = {"line": picture.parts[is_member], "quad": picture.parts[~is_member]}
    kinds = [kind for kind in cells if len(cells[kind])]
    return meshio.Mesh(
        points,
        [(kind, cells[kind]) for kind in kinds],
        cell_data={"part": [parts[kind] for kind in kinds]},
    )


def _anticlockwise(corners: Floats) -> Floats:
    """Quadrilaterals that all face +z, since a solver takes the others to be inside out."""
    facing = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])[:, 2]
    return np.where(facing[:, None, None] < 0, corners[:, ::-1], corners)


def _write(mesh: meshio.Mesh, path: Path, *, is_spatial: bool) -> None:
    suffix = path.suffix.lower()
    if suffix == ".gz":
        _write_compressed(mesh, path)
    elif suffix == ".msh":
        tags = [part + 1 for part in mesh.cell_data["part"]]
        mesh.cell_data = {"gmsh:physical": tags, "gmsh:geometrical": tags}
        meshio.write(path, mesh, "gmsh22")
    elif suffix == ".inp":
        for block in mesh.cells:
            block.type = _ABAQUS_ELEMENTS[block.type][is_spatial]
        meshio.abaqus.write(path, mesh, translate_cell_names=False)
    elif suffix == ".mdpa":
        # meshio writes each value's repr, which for numpy's own is "np.int32(0)".
        mesh.cell_data["part"] = [part.astype(object) for part in mesh.cell_data["part"]]
        meshio.write(path, mesh)
    else:
        meshio.write(path, mesh)


def _write_compressed(mesh: meshio.Mesh, path: Path) -> None:
    """meshio takes the name .post.gz, but compresses nothing."""
    with TemporaryDirectory() as folder:
        uncompressed = Path(folder, path.stem)
        meshio.write(uncompressed, mesh)
        path.write_bytes(gzip.compress(uncompressed.read_bytes()))
