"""A column with wing walls, and a layer over it, after Iso and Ogawa.

The paper gives the formulas' form. The definitions of the depths and steel ratios are inferred from
its table of results, so they show what its authors probably did and not what a standard says.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ..description.model import Model, concrete_of
from ..description.sections import Plate, RCSection, WallBars, WallPart, WallSection
from ..elements.members.shapes import bar_area
from ..elements.places import Place
from ..laws.members.effective_sections import effective_hoops
from ..standards.aij import arakawa_shear_stress
from ..standards.screening import MOST_HOOP_RATIO, column_shear_strength, column_span_ratio
from .arakawa import arakawa_formula, with_weak_concrete
from .capacity import Capacity, Rating
from .columns import AxialForce, column_class, work_extremely_brittle
from .rc_members import FreeLength
from .walls import Thickening, bar_flow, work_plastic_flexure, work_wall_ductility
from .working import CHECKED, Working

_EQUATION_1, _EQUATION_2 = "Iso eq. 1; definitions inferred", "Iso eq. 2; definitions inferred"
_MOST_F = 1.5


class WholeWall(NamedTuple):
    """The M/Q that a wall would have in the column's place, and the span that it would fill."""

    shear_span: float = 0.0
    length: float = math.inf


def core_of(section: WallSection) -> WallPart:
    """Its thickest part."""
    return max(section.parts, key=lambda part: part.thickness)


def _core_start(section: WallSection) -> float:
    return sum(part.length for part in section.parts[: section.parts.index(core_of(section))])


def has_wing_walls(section: WallSection) -> bool:
    """Whether it is one column with rows of bars, and thinner parts."""
    core, start = core_of(section), _core_start(section)
    widths = [part.thickness for part in section.parts]
    has_bars = any(start < row.at < start + core.length for row in section.bars)
    return len(widths) > 1 and widths.count(core.thickness) == 1 and has_bars


def with_wings(
    model: Model, column: RCSection, left: WallPart | None, right: WallPart | None
) -> WallSection:
    """An RC column and the walls beside it as one section."""
    hoop_ratio, _ = effective_hoops(model, column)
    column = column.squared()
    hoops = WallBars.model_construct(ratio=hoop_ratio, steel=(column.hoops or column.bars[0]).steel)
    core = WallPart.model_construct(
        length=column.depth, thickness=column.width, concrete=column.concrete, horizontal=hoops
    )
    start = left.length if left else 0.0
    bars = [row.model_copy(update={"at": start + row.at}) for row in column.bars]
    parts = [part for part in (left, core, right) if part]
    return WallSection.model_construct(type="wall", parts=parts, bars=bars)


def wing_of(wall: Plate, length: float) -> WallPart:
    """A length of a wall, as a part of a section."""
    keys = {key: getattr(wall, key) for key in Plate.model_fields}
    return WallPart.model_construct(length=length, **keys)


class _Rectangle(NamedTuple):
    """One as Arakawa's formula sees it: b, j, pt, M/Qd and pw·fwy; and its strength."""

    width: float
    lever: float
    tension_percent: float
    span_ratio: float
    hoop_stress: float
    shear: float


class _WingWalled:
    """The section as the paper's formulas see it, with or without a ``layer`` in its thickness."""

    def __init__(
        self,
        model: Model,
        section: WallSection,
        layer: Thickening | None,
        work: Working,
        level: str,
    ) -> None:
        self._section, self._level = section, level
        self._layers = [one.plate for one in layer.layers] if layer else []
        self._axial, self._shear_span = work["N"], work["hc"]
        self.core = core = core_of(section)
        wings = (part for part in section.parts if part is not core)
        self._wing = max(wings, key=lambda part: part.length)
        self.fc = concrete_of(model, core.concrete).fc
        self._added = layer.thickness if layer else 0.0
        start, rows = _core_start(section), sorted(section.bars, key=lambda row: row.at)
        self._core_bars = next(row.area for row in rows if row.at > start)
        in_wings = (row.area for row in rows if not start < row.at < start + core.length)
        self._tip_bars = next(in_wings, 0.0)
        self._wall_flow = sum(bar_flow(model, plate) for plate in (self._wing, *self._layers))
        self._hoop_flow = bar_flow(model, core)

    def shear(self, rectangles: Iterable[_Rectangle]) -> float:
        return sum(rectangle.shear for rectangle in rectangles) + 0.1 * self._axial

    def equivalent_rectangle(self, wings: int) -> list[_Rectangle]:
        """For Qsu1. The paper's text counts one wing, and its table both."""
        wing, core = self._wing, self.core
        length, walls = core.length + wing.length, wings * wing.length
        area = (core.thickness + self._added) * core.length + (wing.thickness + self._added) * walls
        flow = (self._hoop_flow * core.length + self._wall_flow * walls) / length
        return [self._rectangle(area / length, length, self._core_bars, flow, (0.5, 2))]

    def wall_plus_column(self) -> list[_Rectangle]:
        """For Qsu2."""
        wing, core = self._wing, self.core
        wall = self._rectangle(
            width=wing.thickness + self._added,
            length=self._section.depth,
            bars=self._tip_bars + sum(map(self._added_bar, self._layers)),
            flow=self._wall_flow,
            span_ratios=(0.5, 2),
        )
        column = self._rectangle(
            width=core.thickness - wing.thickness,
            length=core.length,
            bars=self._core_bars,
            flow=self._hoop_flow,
            span_ratios=(1, 3),
        )
        return [wall, column]

    def work_column_alone(self, work: Working) -> float:
        """Qsu3."""
        usual_fy = 300.0  # only pw·fwy is known, and the bound is on pw
        width, depth = self.core.thickness, self.core.length
        shear = column_shear_strength(
            width=width,
            depth=depth,
            fc=self.fc,
            tension_area=self._core_bars,
            hoop_ratio=self._hoop_flow / width / usual_fy,
            hoop_fy=usual_fy,
            axial=self._axial,
            shear_span=self._shear_span,
            level=self._level,
        )
        work.given(
            b4=width,
            pt4=100 * self._core_bars / (width * depth),
            a4=column_span_ratio(self._shear_span, depth),
            pf4=min(self._hoop_flow / width, MOST_HOOP_RATIO * usual_fy),
        )
        formula = f"({arakawa_formula(self._level, '4')} + 0.1·min(N/(b4·D), 8))·b4·0.8·D"
        return work.step("Qsu3", formula, shear, "kN", CHECKED, "the column alone")

    def _added_bar(self, layer: Plate) -> float:
        """The area of one of a layer's upright bars, with those behind it."""
        bars = layer.grid[1]
        if bars is None:
            return 0.0
        total = bars.ratio_in(layer.thickness) * layer.thickness * self._section.depth
        return total / max(round(total / bar_area(bars.size or 10.0) / bars.layers), 2)

    def _rectangle(
        self,
        width: float,
        length: float,
        bars: float,
        flow: float,
        span_ratios: tuple[float, float],
    ) -> _Rectangle:
        depth = 0.95 * length
        ratio = float(np.clip(self._shear_span / depth, *span_ratios))
        percent, lever = 100 * bars / (width * depth), 7 / 8 * depth
        stress = arakawa_shear_stress(percent, self.fc, ratio, flow / width, 0.0, self._level)
        return _Rectangle(width, lever, percent, ratio, flow / width, stress * width * lever)


def wing_wall_capacity(
    model: Model,
    place: Place,
    section: WallSection,
    layer: Thickening | None,
    *,
    free: FreeLength,
    axial: AxialForce,
    whole_wall: WholeWall,
    level: str,
) -> Capacity:
    core = core_of(section)
    work = Working(N=axial.gravity, h0=free.length, D=core.length)
    work.given(fc=concrete_of(model, core.concrete).fc)
    work.term("N, compression", axial.gravity, source=axial.source)
    _work_shear_span(work, section.depth - core.length, free, whole_wall)
    weaker, stronger = work_plastic_flexure(work, model, section, layer, "hc")
    modes = {"flexure": weaker} | _work_shear(work, model, section, layer, level)
    failure = column_class(stronger, work["Qsu"], free.length / core.length)
    is_brittle = failure == "extremely brittle"
    rating = Rating(
        kind="wing-wall column",
        failure_class=failure,
        flexure=weaker,
        shear=work["Qsu"],
        F=work_extremely_brittle(work)
        if is_brittle
        else work_wall_ductility(work, "Qmu′", _MOST_F),
        compression=axial.gravity,
    )
    return Capacity(place, modes, work, rating)


def _work_shear_span(work: Working, wings: float, free: FreeLength, wall: WholeWall) -> None:
    """From the column's own toward a whole wall's, as the wings fill the span."""
    work.given(hw=wall.shear_span, Lw=wings, L=wall.length)
    beyond = max(wall.shear_span - free.shear_span, 0.0)
    shear_span = free.shear_span + beyond * min(wings / wall.length, 1.0)
    formula = f"h0/{free.held_ends} + max(hw − h0/{free.held_ends}, 0)·min(Lw/L, 1)"
    work.step("hc", formula, shear_span, "mm", note="M/Q", name="M/Q, shear span")


def _work_shear(
    work: Working, model: Model, section: WallSection, layer: Thickening | None, level: str
) -> dict[str, float]:
    """Qsu. A layer adds its own strength, up to that of a section that was cast as thick."""
    bare = _WingWalled(model, section, None, work, level)
    whole = _WingWalled(model, section, layer, work, level) if layer else bare
    _list_the_papers_terms(work, whole)
    largest = max(_work_the_papers_shears(work, bare, "", level), bare.work_column_alone(work))
    formula, shear = with_weak_concrete(work, "max(Qsu1, Qsu2, Qsu3)", largest)
    modes = {"shear": shear}
    if layer:
        with_layer = shear + layer.work_gain(work)
        work.term("as built plus the layer", with_layer, source="Iso")
        thickened = _work_the_papers_shears(work, whole, "′", level)
        as_thick = work.values.get("kr", 1.0) * max(thickened, largest)
        as_cast = formula.replace("Qsu3", "Qsu3, Qsu1′, Qsu2′")
        work.step("Qsu4", as_cast, as_thick, "kN", CHECKED, "as if it had been cast with its layer")
        formula = f"min({formula} + Ql, Qsu4)"
        modes = {"shear": as_thick, "the layer": with_layer}
    work.step("Qsu", formula, min(modes.values()), "kN", CHECKED, name="Qsu, shear")
    return modes


def _work_the_papers_shears(work: Working, section: _WingWalled, k: str, level: str) -> float:
    """Qsu1 and Qsu2, with the suffix ``k``. Returns the larger."""
    rectangle, split = section.equivalent_rectangle(1), section.wall_plus_column()
    formula = _sum_of(work, [f"1{k}"], rectangle, level)
    note = "an equivalent rectangle, with one wing"
    work.step(f"Qsu1{k}", formula, section.shear(rectangle), "kN", note=note)
    formula = _sum_of(work, [f"2{k}", f"3{k}"], split, level)
    work.step(f"Qsu2{k}", formula, section.shear(split), "kN", note="wall plus column")
    return max(work[f"Qsu1{k}"], work[f"Qsu2{k}"])


def _list_the_papers_terms(work: Working, section: _WingWalled) -> None:
    one_wing = section.shear(section.equivalent_rectangle(1))
    both_wings = section.shear(section.equivalent_rectangle(2))
    split = section.shear(section.wall_plus_column())
    work.term("Qsu1 one wing, as the paper's text", one_wing, source=_EQUATION_1)
    work.term("Qsu1 both wings, as the paper's table", both_wings, source=_EQUATION_1)
    work.term("Qsu2, wall plus column", split, source=_EQUATION_2)


def _sum_of(
    work: Working, suffixes: Sequence[str], rectangles: Sequence[_Rectangle], level: str
) -> str:
    """Enter each rectangle's figures, and return the formula of their sum."""
    for suffix, rectangle in zip(suffixes, rectangles, strict=True):
        symbols = (f"{symbol}{suffix}" for symbol in ("b", "j", "pt", "a", "pf"))
        work.given(**dict(zip(symbols, rectangle, strict=False)))
    terms = (f"({arakawa_formula(level, k)})·b{k}·j{k}" for k in suffixes)
    return " + ".join(terms) + " + 0.1·N"
