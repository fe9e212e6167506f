"""A ParaView series: one VTU a frame, listed in a .pvd by relative paths."""

import base64
import struct
import zlib
from collections.abc import Mapping
from typing import Any
from xml.sax.saxutils import quoteattr

import numpy as np

from .folder import OutputFolder

POINT_ARRAYS = ("points", "displacement")
_CELL_TYPES = {4: 9, 8: 12}
"""VTK's quadrilateral and hexahedron, by their corners."""
_KINDS = {"f": "Float", "i": "Int", "u": "UInt", "b": "UInt"}


class Series:
    """Adding a frame rewrites the index, so the series opens at any moment."""

    def __init__(self, folder: OutputFolder, index: str) -> None:
        self.folder, self._index = folder, index
        self.frames: dict[int, str] = {}

    def add(self, time: int, name: str, fields: Mapping[str, Any]) -> None:
        file = f"frames/{name}.vtu"
        self.folder.write(file, _vtu(fields))
        self.frames[time] = file
        self.write_index()

    def write_index(self) -> None:
        """List each frame where it really is, so that a locked older one is never shown."""
        entries = "".join(
            f'    <DataSet timestep="{float(time)}" part="0" file="frames/{place.name}"/>\n'
            for time, file in sorted(self.frames.items())
            if (place := self.folder.place(file))
        )
        self.folder.write(
            self._index,
            '<?xml version="1.0"?>\n<VTKFile type="Collection" version="0.1">\n'
            f"  <Collection>\n{entries}  </Collection>\n</VTKFile>\n",
        )


def _vtu(fields: Mapping[str, Any]) -> str:
    """Separate cells, with the arrays to warp and colour by marked as active.

    meshio can neither mark arrays nor write to memory, and a file that is written and then
    patched can be locked in between.
    """
    corners = len(fields["points"])
    cells = len(fields["part"])
    each = corners // max(cells, 1)
    cell_data = "".join(_array(name, fields[name]) for name in fields if name not in POINT_ARRAYS)
    return f"""<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian" \
compressor="vtkZLibDataCompressor">
<UnstructuredGrid><Piece NumberOfPoints="{corners}" NumberOfCells="{cells}">
<Points>{_array("Points", fields["points"])}</Points>
<Cells>{_array("connectivity", np.arange(corners))}\
{_array("offsets", each * np.arange(1, cells + 1))}\
{_array("types", np.full(cells, _CELL_TYPES.get(each, 0), np.uint8))}</Cells>
<PointData Vectors="displacement">{_array("displacement", fields["displacement"])}</PointData>
<CellData Scalars="contact_state">{cell_data}</CellData>
</Piece></UnstructuredGrid>
</VTKFile>
"""


def _array(name: str, values: Any) -> str:
    raw = values.astype(values.dtype.newbyteorder("<")).tobytes()
    packed = zlib.compress(raw, level=1)
    one_block = struct.pack("<4I", 1, len(raw), len(raw), len(packed))
    kind = f"{_KINDS[values.dtype.kind]}{8 * values.itemsize}"
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    return (
        f'\n<DataArray type="{kind}" Name={quoteattr(name)}{components} format="binary">\n'
        f"{(base64.b64encode(one_block) + base64.b64encode(packed)).decode()}\n</DataArray>"
    )
