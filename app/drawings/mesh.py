"""Pictures of the mesh, from its arrays: what is given node by node, and the deformed states."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from ...building.outline import BuildingOutline, FrameOutline
from ...elements.remarks import Remark
from ...materials.law import Floats, Ints
from ...meshing.mesh import Part
from ...simulation.results.damage import Severity
from ...simulation.results.pictures.cells import IN_FRONT, OPEN, SLIDING, STUCK
from .elevation import ROOM, Elevation, elevation_scale, extent_of
from .lettering import along, around
from .overlays import BY_LOOK, STYLES, Words
from .shared_columns import with_what_columns_carry
from .sketch import AMBER, FAINT, GREEN, INK, RED, Legend, Sketch, bounds_of

Fields = Mapping[str, Any]
"""The points, their displacements and the cell arrays, as a result folder has them."""
Array = Literal["part", "contact_state", "damage"]
Palette = dict[int, tuple[str, str]]
PARTS: Palette = {
    Part.FRAME: (Remark("frame"), STYLES["frame"].fill),
    Part.STEEL_FRAME: (Remark("steel frame"), "#5b84b8"),
    Part.BRACE: (Remark("brace"), "#2f5d99"),
    Part.JOINT: (Remark("joint"), "#e8a33d"),
    Part.WALL: (Remark("wall"), STYLES["wall"].fill),
    Part.ADDED_WALL: (Remark("added wall"), "#a9c4e4"),
    Part.MASONRY: (Remark("masonry"), STYLES["masonry"].fill),
    Part.LAYER: (Remark("mortar layer"), STYLES["layer"].fill),
    Part.ROD: (Remark("rod"), "#222222"),
    Part.FOUNDATION: (Remark("foundation"), "#8f939a"),
}
CONTACT: Palette = {
    STUCK: (Remark("stuck"), GREEN),
    SLIDING: (Remark("sliding"), AMBER),
    OPEN: (Remark("open"), RED),
}
DAMAGE: Palette = {
    Severity.YIELDED: (Remark("yielded"), AMBER),
    Severity.FAILED: (Remark("failed"), RED),
}
_PALETTES = {"part": PARTS, "contact_state": CONTACT, "damage": DAMAGE}
_STEEL = Part.STEEL_FRAME, Part.BRACE, Part.ROD
_PANELS = Part.WALL, Part.ADDED_WALL, Part.MASONRY, Part.LAYER
_IN_FRONT = np.array([IN_FRONT.get(part, 0.0) for part in Part])
_SIDE_OF_A_SOLID = [0, 1, 5, 4]
_MOST_OUTLINED = 3000  # cells; the edges of more would hide their colours


class MeshLabel(NamedTuple):
    """The name of something that is given node by node, along a line."""

    frame: int
    """The value of its cells in the array ``frame``."""
    text: str
    start: complex
    end: complex


class _Cells(NamedTuple):
    """Those of one frame, in its plane."""

    indices: Ints
    corners: Any
    """(n, 4), complex."""
    nearness: Floats
    cracks: Any
    """(n,), complex: a unit vector along each cell's cracks, or zero."""

    @property
    def extent(self) -> tuple[complex, ...]:
        return bounds_of(self.corners.ravel().tolist()) if len(self.indices) else ()


def model_elevations(
    outline: BuildingOutline,
    fields: Fields,
    labels: Sequence[MeshLabel],
    words: Words,
    room: complex = ROOM,
) -> list[Sketch]:
    """Every frame as the building has it, and from the undeformed mesh whatever else there is."""
    frames = _numbered(with_what_columns_carry(outline), fields)
    meshed = {0, *(label.frame for label in labels)} & frames.keys()
    cells = {number: _cells_of(fields, number, frames[number], 0.0) for number in meshed}
    beyond = {number: cells[number].extent if number in cells else () for number in frames}
    factor = elevation_scale([[*extent_of(frames[n]), *beyond[n]] for n in frames], room)
    sketches = []
    for number, frame in frames.items():
        view = Elevation(frame, words, factor, also=beyond[number])
        if number in cells:
            _draw_cells(view, fields, "part", cells[number], words)
        view.draw_parts(BY_LOOK)
        view.label_parts()
        for label in (label for label in labels if label.frame == number):
            text = words(label.text) if isinstance(label.text, Remark) else label.text
            ends = view.paper(label.start), view.paper(label.end)
            view.write([*along(text, *ends), *around(text, bounds_of(ends))])
        sketches.append(_captioned(view, frame, outline, words))
    return sketches


def deformed_elevations(
    outline: BuildingOutline,
    fields: Fields,
    array: Array,
    words: Words,
    *,
    frames: Collection[int] | None = None,
    room: complex = ROOM,
) -> list[Sketch]:
    """The mesh, coloured by a cell ``array`` and deformed by its `magnification`.

    ``frames`` chooses some values of the array ``frame``.
    """
    scale = magnification(fields)
    numbered = _numbered(outline, fields)
    chosen = {n: frame for n, frame in numbered.items() if frames is None or n in frames}
    cells = {number: _cells_of(fields, number, frame, scale) for number, frame in chosen.items()}
    factor = elevation_scale([[*extent_of(chosen[n]), *cells[n].extent] for n in chosen], room)
    sketches = []
    for number, frame in chosen.items():
        view = Elevation(frame, words, factor, also=cells[number].extent)
        _draw_cells(view, fields, array, cells[number], words)
        if fields["displacement"].any():
            view.sketch.legend.append((words("displacements × {scale:g}", scale=scale), ""))
        sketches.append(_captioned(view, frame, outline, words))
    return sketches


def frames_to_show(
    outline: BuildingOutline, fields: Fields, array: Array, loaded_axes: Collection[str]
) -> list[int]:
    """For contact states, those with joints. For damage, those that are loaded or have failed."""
    shown = []
    for number, frame in _numbered(outline, fields).items():
        in_frame = fields["frame"] == number
        if array == "contact_state":
            is_shown = Part.JOINT in fields["part"][in_frame]
        else:
            is_across = frame and frame.direction.axis in {"x", "y"} - set(loaded_axes)
            is_shown = not is_across or Severity.FAILED in fields["damage"][in_frame]
        if is_shown:
            shown.append(number)
    return shown


def magnification(fields: Fields) -> float:
    """A round factor that makes the largest displacement a few percent of the structure."""
    largest = np.abs(fields["displacement"]).max()
    if not largest:
        return 1.0
    dimensions = 3 if _has_solids(fields) else 2
    extent = np.ptp(fields["points"][:, :dimensions], axis=0).max()
    return float(f"{np.clip(0.03 * extent / largest, 1, 1000):.0e}")


def colours_of(fields: Fields, array: str) -> tuple[Any, Legend]:
    """Each cell's colour by an `Array`; and the legend, in English."""
    palette, values = _PALETTES[array], fields[array]
    colours = np.full(len(values), FAINT)
    colours[np.isin(fields["part"], _STEEL)] = "#9db3d1"
    colours[np.isin(fields["part"], _PANELS)] = "#ebe9e1"
    for value, (_, colour) in palette.items():
        colours[values == value] = colour
    return colours, [
        entry for value, entry in palette.items() if array != "part" or value in values
    ]


def _has_solids(fields: Fields) -> bool:
    return "cross_frame" in fields


def _numbered(outline: BuildingOutline, fields: Fields) -> dict[int, FrameOutline | None]:
    """By their value in the array ``frame``, where 0 is what is joined to none."""
    frames: dict[int, FrameOutline | None] = dict(enumerate(outline.frames, 1))
    if not fields["frame"].all():
        frames[0] = None
    return frames


def _captioned(
    view: Elevation, frame: FrameOutline | None, outline: BuildingOutline, words: Words
) -> Sketch:
    if outline.frames and not frame:
        view.sketch.caption = words("Given node by node")
    return view.finished()


def _cells_of(fields: Fields, number: int, frame: FrameOutline | None, scale: float) -> _Cells:
    moved = fields["points"] + scale * fields["displacement"]
    corners = moved.reshape(len(fields["part"]), -1, 3)
    cracks = fields["crack_direction"]
    if not frame or not _has_solids(fields):
        indices = np.flatnonzero(fields["frame"] == number)
        return _Cells(
            indices=indices,
            corners=corners[indices, :, :2] @ [1, 1j],
            nearness=corners[indices, 0, 2],
            cracks=cracks[indices, :2] @ [1, 1j],
        )
    is_shared = fields["cross_frame"] == number
    indices = np.flatnonzero((fields["frame"] == number) | is_shared)
    faces = np.where(is_shared[:, None, None], corners[:, _SIDE_OF_A_SOLID], corners[:, :4])
    forward = frame.direction.unit
    into_plane = np.array([forward.real, forward.imag, 1j])
    return _Cells(
        indices=indices,
        corners=faces[indices] @ into_plane - frame.direction.along(frame.origin),
        nearness=_IN_FRONT[fields["part"][indices]],
        cracks=cracks[indices] @ into_plane,
    )


def _draw_cells(view: Elevation, fields: Fields, array: Array, cells: _Cells, words: Words) -> None:
    shown: Fields = {name: fields[name][cells.indices] for name in ("part", array)}
    colours, legend = colours_of(shown, array)
    damage = shown[array] if array == "damage" else np.zeros(len(colours))
    # A layer lies behind its wall, so that the wall's cracks show. In the model it comes out.
    comes_out = (shown["part"] == Part.LAYER) & (array == "part")
    order = np.lexsort((cells.nearness + 6.0 * comes_out, damage))  # nothing hides a failure
    is_outlined = array == "part" and len(colours) < _MOST_OUTLINED
    corners = (view.paper.factor * cells.corners + view.paper.offset).tolist()
    for cell in order.tolist():
        colour = str(colours[cell])
        edge = "#00000030" if is_outlined else colour
        width = 0.42 if damage[cell] == Severity.FAILED else 0.1
        view.sketch.polygon(corners[cell], colour, edge, width=width)
    if array == "damage":
        for crack in _cracks(cells):
            view.sketch.line(map(view.paper, crack), INK, 0.15)
    view.sketch.legend += [(words(phrase), colour) for phrase, colour in legend]


def _cracks(cells: _Cells) -> Iterator[tuple[complex, complex]]:
    """The ends of a stroke across each cracked cell."""
    is_cracked = cells.cracks != 0
    corners = cells.corners[is_cracked]
    middles = corners.mean(axis=1)
    halves = 0.3 * cells.cracks[is_cracked] * np.abs(corners[:, 2] - corners[:, 0])
    return zip((middles - halves).tolist(), (middles + halves).tolist(), strict=True)
