"""The whole building in three dimensions, seen from above and from any side."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...building.directions import Direction
from ...building.outline import BuildingOutline, FrameOutline, PartOutline, Prism, Strut
from ...elements.places import Place
from ...meshing.mesh import dot
from .lettering import Lettering
from .overlays import BY_LOOK, Overlay, Style, Words
from .parts import box_round, footprint, tag_of, with_nodes
from .plan import draw_axes
from .sketch import Scale, Sketch, bounds_of, corners_of, factor_to_fit

ROOM = 120 + 75j
_BEFORE, _AFTER = 9 + 9j, 11 + 2j  # margins: at the left and below, at the right and above
_SLAB, _GRID = "#dfe3ea", "#aab0b9"
_SUNLIT = 1.08
_SEEN_THROUGH = 0.3
"""The opacity of what an overlay leaves alone, which would hide what it colours."""


class Viewpoint(NamedTuple):
    """Where the eye is: in a direction from the building, and ``tilt`` degrees above the level."""

    direction: Direction = Direction(296.0)
    tilt: float = 24.0

    def __call__(self, in_plan: complex, height: float) -> complex:
        """A point as it is seen, to the right + i·upward."""
        toward = self.direction.unit
        tilt = math.radians(self.tilt)
        upward = height * math.cos(tilt) - dot(in_plan, toward) * math.sin(tilt)
        return complex(dot(in_plan, 1j * toward), upward)


USUAL_VIEWPOINT = Viewpoint()


class _Piece(NamedTuple):
    frame: FrameOutline
    part: PartOutline
    shape: Prism | Strut


def axonometric(
    outline: BuildingOutline,
    words: Words,
    overlay: Overlay = BY_LOOK,
    *,
    viewpoint: Viewpoint = USUAL_VIEWPOINT,
    room: complex = ROOM,
    caption: str = "",
) -> Sketch:
    parts = [(frame, part) for frame in outline.frames for part in with_nodes(frame)]
    places = {part.place for _, part in parts}
    twins: defaultdict[Place, list[Place]] = defaultdict(list)
    bands: defaultdict[int, list[_Piece]] = defaultdict(list)
    for frame, part in parts:
        if part.same_as and part.same_as in places:
            twins[part.same_as].append(part.place)
            continue
        for shape in part.shapes:
            bands[_band_of(frame, part, shape)].append(_Piece(frame, part, shape))

    view = _View(outline, viewpoint, room, caption)
    slabs = {2 * floor.number: floor for floor in outline.floors}
    # Seen from above, what is higher hides what is lower; at one height, what is nearer does.
    for band in sorted(bands.keys() | slabs.keys()):
        if floor := slabs.get(band):
            for panel in floor.panels:
                view.sketch.polygon(
                    (view.seen(at, floor.level) for at in panel), _SLAB, opacity=0.4
                )
        for piece in sorted(bands[band], key=view.nearness):
            style = overlay.style_of(piece.part, twins[piece.part.place])
            if overlay.colours and style == BY_LOOK.style_of(piece.part):
                style = style._replace(opacity=_SEEN_THROUGH)
            with view.sketch.showing(tag_of(piece.part, words)):
                view.draw(piece, style)
    view.sketch.legend += overlay.legend((part for _, part in parts), words)
    return view.sketch


def _band_of(frame: FrameOutline, part: PartOutline, shape: Prism | Strut) -> int:
    """2n for what lies in floor n, and 2n − 1 for what stands in the storey under it."""
    low, high = shape.box if isinstance(shape, Prism) else box_round(part)
    middle = (low + high).imag / 2
    for floor, level in enumerate(frame.levels):
        if abs(middle - level) < (high - low).imag / 4:
            return 2 * floor
    return 2 * bisect_left(frame.levels, middle) - 1


class _View:
    def __init__(
        self, outline: BuildingOutline, viewpoint: Viewpoint, room: complex, caption: str
    ) -> None:
        self._viewpoint = viewpoint
        low, high = bounds_of(self._extent(outline))
        factor = factor_to_fit([(low, high)], room - _BEFORE - _AFTER)
        self._paper = Scale(factor, offset=_BEFORE - factor * low)
        size = self._paper(high) + _AFTER
        self.sketch = Sketch(size.real, size.imag, caption)
        if outline.floors:
            lettering = Lettering(self.sketch)
            tips = {"X": viewpoint(6, 0), "Y": viewpoint(6j, 0)}
            corner, _ = bounds_of([0j, *(1.6 * tip for tip in tips.values())])
            draw_axes(self.sketch, lettering, 1.5 + 1.5j - corner, tips)
            for frame in outline.frames:
                self._draw_grid_line(frame, lettering)

    def seen(self, in_plan: complex, height: float) -> complex:
        return self._paper(self._viewpoint(in_plan, height))

    def nearness(self, piece: _Piece) -> float:
        """Rounded, so that what shares a middle keeps the order of its outline."""
        frame, part, shape = piece
        low, high = shape.box if isinstance(shape, Prism) else box_round(part)
        middle = frame.in_plan((low + high).real / 2, shape.aside)
        return round(self._viewpoint.direction.along(middle))

    def draw(self, piece: _Piece, style: Style) -> None:
        frame, _, shape = piece
        if isinstance(shape, Prism):
            self._draw_prism(frame, shape, style)
            return
        ends = [self._in_frame(frame, at, shape.aside) for at in (shape.start, shape.end)]
        width = max(shape.depth * self._paper.factor, 0.35)
        self.sketch.line(ends, style.edge, width + 0.16)
        self.sketch.line(ends, style.fill, width)

    def _draw_prism(self, frame: FrameOutline, prism: Prism, style: Style) -> None:
        """Its top, and the face and the end that are toward the eye."""
        low, high = prism.box
        toward = self._viewpoint.direction.unit
        forward = frame.direction.unit
        near = prism.aside + math.copysign(prism.thickness / 2, dot(1j * forward, toward))
        far = 2 * prism.aside - near
        end = high.real if dot(forward, toward) > 0 else low.real

        def across(first: complex, second: complex) -> list[complex]:
            corners = ((first, near), (second, near), (second, far), (first, far))
            return [self._in_frame(frame, at, aside) for at, aside in corners]

        def face(box: Sequence[complex]) -> list[complex]:
            return [self._in_frame(frame, at, near) for at in corners_of(box)]

        for corners, light, holes in (
            (across(complex(low.real, high.imag), high), _SUNLIT, []),
            (across(complex(end, low.imag), complex(end, high.imag)), self._light(forward), []),
            (face(prism.box), self._light(1j * forward), [face(hole) for hole in prism.holes]),
        ):
            fill = _shaded(style.fill, light)
            width = 0.07 * style.boldness
            self.sketch.polygon(
                corners, fill, style.edge, width=width, opacity=style.opacity, holes=holes
            )

    def _light(self, normal: complex) -> float:
        """An upright face is the lighter, the more squarely it is seen."""
        return 0.72 + 0.25 * abs(self._viewpoint.direction.along(normal))

    def _in_frame(self, frame: FrameOutline, at: complex, aside: float) -> complex:
        return self.seen(frame.in_plan(at.real, aside), at.imag)

    def _draw_grid_line(self, frame: FrameOutline, lettering: Lettering) -> None:
        """On the ground, with its name at the nearer end."""
        ends = [frame.in_plan(frame.stations[end]) for end in (0, -1)]
        ends.sort(key=self._viewpoint.direction.along)
        far, near = (self.seen(end, frame.levels[0]) for end in ends)
        if abs(near - far) > 1:
            outward = (near - far) / abs(near - far)
            self.sketch.line([far, near + 4.5 * outward], _GRID, 0.12)
            lettering.bubble(frame.name, near + 4.5 * outward, outward)

    def _extent(self, outline: BuildingOutline) -> Iterator[complex]:
        yield from (
            self._viewpoint(at, floor.level)
            for floor in outline.floors
            for panel in floor.panels
            for at in panel
        )
        for frame in outline.frames:
            yield self._viewpoint(frame.in_plan(frame.stations[0]), frame.levels[0])
            for part in (part for part in frame.parts if part.shapes):
                heights = [corner.imag for corner in box_round(part)]
                corners = (at for shape in part.shapes for at in footprint(frame, shape))
                yield from (self._viewpoint(at, height) for at in corners for height in heights)


def _shaded(colour: str, light: float) -> str:
    channels = (min(round(light * channel), 255) for channel in bytes.fromhex(colour[1:]))
    return "#" + bytes(channels).hex()
