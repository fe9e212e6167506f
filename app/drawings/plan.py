"""A floor in plan, seen from above, with the storey under it."""

from collections.abc import Iterator, Sequence
from itertools import chain, product

from ...building.outline import (
    BuildingOutline,
    FloorOutline,
    FrameOutline,
    PartOutline,
    Prism,
    Strut,
)
from ...simulation.results.summary import Regularity
from .elevation import note_left_out
from .lettering import SIZES, Lettering, along, around, ems_of
from .overlays import BY_LOOK, OLD_LOOKS, Overlay, Style, Words
from .parts import box_round, footprint, is_column, label_of, labelled, tag_of
from .sketch import (
    GREY,
    INK,
    RED,
    Scale,
    Sketch,
    Text,
    bounds_of,
    corners_of,
    factor_to_fit,
    ticks,
)

ROOM = 176 + 110j
SLAB = "#f3f4f6"
_BEFORE, _AFTER = 16 + 18j, 13 + 8j  # margins: at the left and below, at the right and above
_OVERRUN = 6.0  # of a grid line past the building, in mm of paper
_THINNEST, _THINNEST_ALTERED = 0.7, 2.2  # mm of paper; a slit is a tick across its wall
_NARROWEST = 86.0  # mm of paper, which the axes, the key and the scale bar need
_FULL_HEIGHT = 0.6
"""Steel, and what stands over this share of its storey, is drawn dark, as if cut through."""

Placed = tuple[FrameOutline, PartOutline]


def plans(
    outline: BuildingOutline,
    words: Words,
    overlay: Overlay = BY_LOOK,
    *,
    weights_kN: Sequence[float] = (),
    regularity: Sequence[Regularity] = (),
    room: complex = ROOM,
) -> list[Sketch]:
    """One for each floor. The weights and the centres are by floor from 1, if they are known."""
    sketches = []
    for floor in outline.floors:
        view = _Plan(outline, floor, words, room)
        view.draw_parts(overlay)
        if regularity:
            view.mark_centres(regularity[floor.number - 1])
        view.sketch.caption = words("Floor {n}, over storey {n}", n=floor.number)
        if weights_kN:
            phrase = "Floor {n}, of {weight:,.0f} kN, over storey {n}"
            view.sketch.caption = words(phrase, n=floor.number, weight=weights_kN[floor.number - 1])
        if overlay.notes is None:
            view.label_parts(overlay)
        sketches.append(view.sketch)
    return sketches


def extent_in_plan(outline: BuildingOutline) -> tuple[complex, complex]:
    ends = (frame.in_plan(frame.stations[end]) for frame in outline.frames for end in (0, -1))
    slabs = (at for floor in outline.floors for panel in floor.panels for at in panel)
    parts = (
        at
        for frame in outline.frames
        for part in frame.parts
        for shape in part.shapes
        for at in footprint(frame, shape)
    )
    return bounds_of(chain(ends, slabs, parts))


def draw_axes(sketch: Sketch, lettering: Lettering, at: complex, tips: dict[str, complex]) -> None:
    """Arrows from one point, each to its tip's offset and with its name."""
    for name, tip in tips.items():
        sketch.arrow(at, at + tip)
        lettering.write([Text(at + tip * (1 + 1.7 / abs(tip)), name, bold=True)])
    lettering.keep_clear(corners_of(bounds_of([at - 0.5 - 0.5j, *(at + t for t in tips.values())])))


class _Plan:
    def __init__(
        self, outline: BuildingOutline, floor: FloorOutline, words: Words, room: complex
    ) -> None:
        self._words = words
        self._floor = floor
        on_floor = [
            (frame, part)
            for frame in outline.frames
            for part in frame.parts
            if part.place.level == floor.number and part.shapes
        ]
        self._parts = [(frame, part) for frame, part in on_floor if not part.same_as]
        self._twins = [part for _, part in on_floor if part.same_as]
        low, high = extent_in_plan(outline)
        factor = factor_to_fit([(low, high)], room - _BEFORE - _AFTER)
        self._paper = Scale(factor, offset=_BEFORE - factor * low)
        size = self._paper(high) + _AFTER
        self.sketch = Sketch(max(size.real, _NARROWEST), size.imag)
        self._lettering = Lettering(self.sketch)
        for panel in floor.panels:
            self.sketch.polygon(map(self._paper, panel), SLAB, SLAB)
        draw_axes(self.sketch, self._lettering, 2 + 2j, {"X": 7, "Y": 7j})
        self._draw_scale_bar()
        for frame in outline.frames:
            self._draw_grid_line(frame)

    def draw_parts(self, overlay: Overlay) -> None:
        """Beams and low walls are light, and what stands from floor to floor is dark."""
        for frame, part in sorted(self._parts, key=self._layer):
            twins = [twin.place for twin in self._twins if twin.same_as == part.place]
            style = overlay.style_of(part, twins)
            is_uncoloured = style == BY_LOOK.style_of(part)
            if is_uncoloured and part.look != "altered" and self._stands(frame, part):
                style = style._replace(fill=INK if part.look == "frame" else style.edge, opacity=1)
            with self.sketch.showing(tag_of(part, self._words)):
                self._draw_part(frame, part, style)
        self.sketch.legend += overlay.legend((part for _, part in self._parts), self._words)

    def mark_centres(self, storey: Regularity) -> None:
        """With their key at the foot of the sheet."""
        names = self._words("centre of mass"), self._words("centre of stiffness")
        first_key = 16 + 2j
        second_key = first_key + 6 + SIZES[0] * ems_of(names[0])
        mass = self._paper(complex(*storey.centre_of_mass_mm))
        stiffness = self._paper(complex(*storey.centre_of_stiffness_mm))
        for at in (mass, first_key):
            self.sketch.dot(at, INK, 0.9, edge="#ffffff")
        for at, arm in product((stiffness, second_key), (1.4, 1.4j)):
            self.sketch.line([at - arm, at + arm], RED, 0.35)
        for at in (mass, stiffness):
            self._lettering.keep_clear(corners_of((at - 1.2 - 1.2j, at + 1.2 + 1.2j)))
        for at, name in zip((first_key, second_key), names, strict=True):
            self._lettering.write([Text(at + 2, name, anchor="start", size=SIZES[0])])

    def label_parts(self, overlay: Overlay) -> None:
        """Columns and beams; and then walls and braces, where there is room."""
        frames = {frame.name: frame for frame, _ in self._parts}
        named = [
            part for frame, part in self._parts if part.look == "frame" or self._stands(frame, part)
        ]
        parts = [part for part in labelled([*named, *self._twins]) if not part.same_as]
        parts.sort(key=lambda part: (part.look != "frame", part.place.kind == "beam"))
        left_out = 0
        for part in parts:
            choices = self._places_for(frames[part.place.frame], part, overlay.style_of(part).ink)
            is_written = self._lettering.write(choices)
            left_out += part.look == "frame" and not is_written
        note_left_out(self.sketch, left_out, self._words)

    def _stands(self, frame: FrameOutline, part: PartOutline) -> bool:
        number = self._floor.number
        height = self._floor.level - frame.levels[number - 1]
        return any(
            isinstance(shape, Strut) or shape.box.size.imag > _FULL_HEIGHT * height
            for shape in part.shapes
        )

    def _layer(self, placed: Placed) -> tuple[bool, ...]:
        """Beams lie lowest, then walls, what is added and braces; a column lies over its jacket."""
        _, part = placed
        is_braced = any(map(_slopes, part.shapes))
        return is_column(part), is_braced, part.look not in OLD_LOOKS, part.look != "frame"

    def _draw_part(self, frame: FrameOutline, part: PartOutline, style: Style) -> None:
        least = _THINNEST_ALTERED if part.look == "altered" else _THINNEST
        for shape in part.shapes:
            corners = self._on_paper(frame, shape, least)
            width = 0.12 * style.boldness
            self.sketch.polygon(corners, style.fill, style.edge, width=width, opacity=style.opacity)
            self._lettering.keep_clear(corners)
            if isinstance(shape, Prism):
                for hole in shape.holes:
                    opening = Prism(hole, thickness=shape.thickness, aside=shape.aside)
                    self.sketch.polygon(self._on_paper(frame, opening), "#ffffff", style.edge)
        for shape in part.shapes:
            if isinstance(shape, Strut) and _slopes(shape):
                ends = (frame.in_plan(at.real, shape.aside) for at in (shape.start, shape.end))
                self.sketch.line(map(self._paper, ends), "#ffffff", 0.35, dashes=(0.8, 0.8))

    def _on_paper(
        self, frame: FrameOutline, shape: Prism | Strut, least: float = _THINNEST
    ) -> list[complex]:
        return [self._paper(at) for at in footprint(frame, shape, least / self._paper.factor)]

    def _places_for(self, frame: FrameOutline, part: PartOutline, ink: str) -> Iterator[Text]:
        """Along a long part, and else off its corners."""
        text = label_of(part, self._words)
        box = box_round(part)
        aside = part.shapes[0].aside
        start, end = (self._paper(frame.in_plan(corner.real, aside)) for corner in box)
        corners = [at for shape in part.shapes for at in self._on_paper(frame, shape)]
        half = abs(corners[3] - corners[0]) / 2
        if abs(end - start) > 4 * half and part.place.kind != "column":
            gaps = (half + 0.1, half + 0.8, half + 1.6)
            yield from along(text, start, end, [side * g for g in gaps for side in (1, -1)], ink)
        else:
            yield from around(text, bounds_of(corners), ink)

    def _draw_grid_line(self, frame: FrameOutline) -> None:
        forward = frame.direction.unit
        first, last = (self._paper(frame.in_plan(frame.stations[end])) for end in (0, -1))
        start, end = first - _OVERRUN * forward, last + _OVERRUN / 2 * forward
        if not self._lettering.bubble(frame.name, start - forward, -forward):
            self._lettering.bubble(frame.name, end, forward)
        self.sketch.line([start - forward, end], "#aab0b9", 0.12, dashes=(3, 0.7, 0.5, 0.7))

    def _draw_scale_bar(self) -> None:
        length = ticks(40.0 / self._paper.factor)[1]
        end = complex(self.sketch.width - 1, 1.5)
        start = end - length * self._paper.factor
        self.sketch.line([start + 1j, start, end, end + 1j], GREY, 0.2)
        text = f"{length / 1000:g} m"
        self._lettering.write([Text((start + end) / 2 + 1.5j, text, size=2.0, colour=GREY)])


def _slopes(shape: Prism | Strut) -> bool:
    run = shape.end - shape.start if isinstance(shape, Strut) else 0j
    return bool(run.real and run.imag)
