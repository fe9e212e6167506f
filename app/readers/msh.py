"""The named groups of a Gmsh file. meshio reads its nodes and cells, but not who owns them.

meshio drops an entity whose group holds it reversed, keeps one of two groups of the same name,
and fails on a file in which some entity is in no group. So those two sections are read here.
"""

import contextlib
import io
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import meshio
import numpy as np

from ...description.parsing.quantities import plain
from ...fem.errors import ModelError, few
from ...materials.law import Floats, Ints
from .decoding import decode, read_bytes

Groups = dict[str, dict[str, Ints]]
"""By name, then by meshio's cell type: the cells."""
Tag = tuple[int, int]
"""An entity's or a group's dimension, and its number among those of that dimension."""
_KINDS = ("Point", "Curve", "Surface", "Volume")
_FORMAT = re.compile(rb"\$MeshFormat\s+(\S+) +([01]) +(\d+)")


@dataclass(frozen=True)
class GmshFile:
    points: Floats
    groups: Groups
    warnings: list[str]


def read_msh(path: Path) -> GmshFile:
    """Read format 2.2 or 4.1, in ASCII or binary."""
    raw, assumed = read_bytes(path), None
    if not ((form := _FORMAT.search(raw)) and form[2] == b"1"):
        text, assumed = decode(raw)
        raw = text.encode()
    if not (form := _FORMAT.search(raw)):
        raise ModelError("is not a Gmsh mesh: it has no $MeshFormat; save it from Gmsh as .msh")
    listed, raw = _cut_out(raw[form.start() :], b"PhysicalNames")
    text, assumed_for_names = decode(listed)
    names = {
        (int(dimension), abs(int(number))): plain(name)
        for dimension, number, name in re.findall(r'(?m)^\s*(\d)\s+(-?\d+)\s+"(.+)"', text)
    }
    try:
        owners = None
        if form[1] in (b"4", b"4.1"):
            entities, raw = _cut_out(raw, b"Entities")
            owners = dict(_owners(entities, form[2] == b"1", int(form[3])))
        mesh = _through_meshio(raw)
        blocks = list(_blocks(mesh, owners))
    except Exception as error:  # a damaged file can fail anywhere in the reader
        cause = str(error) or "it is damaged or cut short"
        raise ModelError(
            f"is not a Gmsh mesh of format 2.2 or 4.1 that can be read: {cause}"
        ) from None

    found: dict[str, dict[str, list[Ints]]] = defaultdict(lambda: defaultdict(list))
    for group, kind, cells in blocks:
        if group in names:
            found[names[group]][kind].append(cells)
    if not found:
        remedy = "; with Mesh.SaveAll, only format 4.1 keeps them" if names and not owners else ""
        raise ModelError(f"has no cells in named physical groups{remedy}")
    groups = {
        name: {kind: _distinct(np.vstack(parts)) for kind, parts in kinds.items()}
        for name, kinds in found.items()
    }
    warnings = list(_left_out({group for group, *_ in blocks} - names.keys(), owners or {}))
    if encoding := assumed or assumed_for_names:
        warnings.append(f"its names are not UTF-8, and were read as {encoding} (Shift-JIS).")
    return GmshFile(mesh.points, groups, warnings)


def _cut_out(raw: bytes, section: bytes) -> tuple[bytes, bytes]:
    """A section's contents, and the file without it."""
    if match := re.search(rb"\$%b[ \t\r]*\n(.*?)\$End%b\s*" % (section, section), raw, re.DOTALL):
        return match[1], raw[: match.start()] + raw[match.end() :]
    return b"", raw


def _owners(section: bytes, binary: bool, size_t: int) -> Iterator[tuple[Tag, set[int]]]:
    """Each entity of format 4.1, with the groups that it is in. A sign is only an orientation."""
    stream, words = io.BytesIO(section), iter(section.split())

    def take(dtype: str, count: int) -> list[int]:
        if binary:
            return np.frombuffer(
                stream.read(count * np.dtype(dtype).itemsize), dtype, count
            ).tolist()
        return [int(float(next(words))) for _ in range(count)]

    size = f"u{size_t}"
    for dimension, count in enumerate(take(size, 4) if section else ()):
        for _ in range(count):
            (number,) = take("i4", 1)
            take("f8", 6 if dimension else 3)  # its bounding box
            yield (dimension, number), set(map(abs, take("i4", *take(size, 1))))
            if dimension:
                take("i4", *take(size, 1))  # its boundary


def _through_meshio(raw: bytes) -> meshio.Mesh:
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stderr(io.StringIO()):
        (copy := Path(folder, "mesh.msh")).write_bytes(raw)
        return meshio.gmsh.read(copy)  # this raises, where `meshio.read` would end the process


def _blocks(
    mesh: meshio.Mesh, owners: dict[Tag, set[int]] | None
) -> Iterator[tuple[Tag, str, Ints]]:
    """Cells of one type, with a group that they are in."""
    for index, block in enumerate(mesh.cells):
        if not len(block.data):
            continue
        if block.data.min() < 0:
            raise ValueError("a cell names a node that does not exist")
        if owners is not None:
            entity = block.dim, int(mesh.cell_data["gmsh:geometrical"][index][0])
            for number in sorted(owners.get(entity, ())):
                yield (block.dim, number), block.type, block.data
        elif "gmsh:physical" in mesh.cell_data:
            numbers = np.abs(mesh.cell_data["gmsh:physical"][index])
            for number in np.unique(numbers[numbers > 0]).tolist():
                yield (block.dim, number), block.type, block.data[numbers == number]


def _distinct(cells: Ints) -> Ints:
    """Each cell once, however often and whichever way round its group lists it."""
    _, firsts = np.unique(np.sort(cells), axis=0, return_index=True)
    return cells[np.sort(firsts)]


def _left_out(unnamed: set[Tag], owners: dict[Tag, set[int]]) -> Iterator[str]:
    for dimension, number in sorted(unnamed):
        yield (
            f"the group Physical {_KINDS[dimension]} {number} has no name, so it is left out of "
            "the model. Name it in Gmsh."
        )
    loose = (str(number) for (kind, number), groups in owners.items() if kind == 2 and not groups)
    if surfaces := few(loose):
        yield f"surface {surfaces} is in no physical group, so it is left out of the model."
