"""Shear, bending and ductility of RC walls, and what a layer adds to one."""

from collections.abc import Iterable
from typing import NamedTuple, Self

import numpy as np

from ..description.model import Model, concrete_of, steel_of
from ..description.sections import Plate, WallPart, WallSection
from ..elements.places import Place
from ..standards.retrofit_guideline import added_wall_stress
from ..standards.screening import (
    LEAST_TENSION_PERCENT,
    MOST_AXIAL_STRESS,
    PlasticSection,
    plastic_section,
)
from ..standards.screening_ductility import wall_ductility_index
from .arakawa import with_weak_concrete, work_shear_stress
from .capacity import Capacity, Rating
from .columns import AxialForce
from .working import CHECKED, Working

_SPREAD_IN = 8  # rows, into which a part's spread bars are lumped
_END_SHARE = 0.2  # of a plain wall's length, whose bars are in tension
LAYER_MODE = "the weaker of its panel and its anchors"


class LayerFigures(NamedTuple):
    """One layer over a wall: its panel's figures, and its anchors at each end."""

    plate: Plate
    length: float
    fc: float
    bar_stress: float
    """pw·fwy."""
    panel: float
    anchor_count: float
    one_anchor: float

    @property
    def anchors(self) -> float:
        return self.anchor_count * self.one_anchor


class Thickening(NamedTuple):
    """The layers over a wall, and the shear that they can add."""

    layers: tuple[LayerFigures, ...]

    @classmethod
    def together(cls, each: Iterable["Thickening | None"]) -> Self | None:
        layers = tuple(layer for one in each if one for layer in one.layers)
        return cls(layers) if layers else None

    @property
    def thickness(self) -> float:
        return sum(layer.plate.thickness for layer in self.layers)

    @property
    def gain(self) -> float:
        return sum(min(layer.panel, layer.anchors) for layer in self.layers)

    @property
    def lost_to_anchors(self) -> float:
        """What its panels would add to its gain, if their anchors held."""
        return sum(layer.panel for layer in self.layers) - self.gain

    def work_gain(self, work: Working) -> float:
        """Ql. The symbols of a second layer have a prime."""
        terms = []
        for number, layer in enumerate(self.layers):
            k = "l" + "′" * number
            work.given(**{f"t{k}": layer.plate.thickness, f"L{k}": layer.length})
            work.given(**{f"fc{k}": layer.fc, f"pf{k}": layer.bar_stress})
            work.given(**{f"n{k}": layer.anchor_count, f"Qa{k}": layer.one_anchor})
            formula = f"max(pf{k}, fc{k}/20 + 0.5·pf{k})·t{k}·L{k}"
            work.step(f"Qw{k}", formula, layer.panel, "kN", "Iso eq. 3", name="wQ'su, added panel")
            formula = f"n{k}·Qa{k}"
            work.step(f"Qj{k}", formula, layer.anchors, "kN", "Iso eq. 4", name="Qj, anchors")
            terms.append(f"min(Qw{k}, Qj{k})")
        return work.step("Ql", " + ".join(terms), self.gain, "kN", CHECKED, name="Ql, its layer")

    def capacity(self, wall: Place) -> Capacity:
        work = Working()
        return Capacity(wall.under("layer"), {LAYER_MODE: self.work_gain(work)}, work)


def panel_shear(model: Model, plate: Plate, length: float) -> float:
    """wQ'su, of an added panel (Iso eq. 3)."""
    ratio, fy = horizontal_bars(model, plate)
    fc = concrete_of(model, plate.concrete).fc
    return added_wall_stress(ratio, fy, fc) * plate.thickness * length


def horizontal_bars(model: Model, plate: Plate) -> tuple[float, float]:
    """Their ratio and their yield stress."""
    bars = plate.grid[0]
    return (bars.ratio_in(plate.thickness), steel_of(model, bars.steel).fy) if bars else (0.0, 0.0)


def bar_flow(model: Model, plate: Plate, *, upright: bool = False) -> float:
    """The yield force of a wall's horizontal bars, or of its upright ones, for each mm."""
    if not (bars := plate.grid[upright]):
        return 0.0
    return bars.ratio_in(plate.thickness) * plate.thickness * steel_of(model, bars.steel).fy


def thinnest(section: WallSection) -> WallPart:
    return min(section.parts, key=lambda part: part.thickness)


def wall_capacity(
    model: Model,
    place: Place,
    section: WallSection,
    layer: Thickening | None,
    *,
    axial: AxialForce,
    shear_span: float,
    level: str,
) -> Capacity:
    """Of a wall on a column line, with a column at each end or with none."""
    length = section.depth
    end_bars = min(
        sum(row.area for row in section.bars if abs(row.at - edge) < _END_SHARE * length)
        for edge in (0.0, length)
    )
    area = sum(part.length * part.thickness for part in section.parts)
    work = Working(N=axial.gravity, hw=shear_span, l=length, lr=length, A=area, at=end_bars)
    work.term("N, compression", axial.gravity, source=axial.source)
    weaker, stronger = work_plastic_flexure(work, model, section, layer, "hw")
    work.step("je", "0.8·l", 0.8 * length, "mm")
    shear = work_wall_shear(work, model, thinnest(section), layer, level)
    rating = Rating(
        kind="wall",
        failure_class="flexural" if shear >= stronger else "shear",
        flexure=weaker,
        shear=shear,
        F=work_wall_ductility(work, "Qmu′"),
        compression=axial.gravity,
    )
    return Capacity(place, {"flexure": weaker, "wall shear": shear}, work, rating)


def work_wall_shear(
    work: Working, model: Model, web: Plate, layer: Thickening | None, level: str
) -> float:
    """Qsu by Hirosawa, from the A, l, je, at, N, hw, whole length lr and any γ of a working."""
    work.given(fc=concrete_of(model, web.concrete).fc, fh=bar_flow(model, web), tw=web.thickness)
    work.values.setdefault("γ", 1.0)
    width = work.step("be", "A/l", work["A"] / work["l"], "mm", name="be, mean thickness")
    percent = max(100 * work["at"] / work["A"], LEAST_TENSION_PERCENT)
    work.step("pt", "max(100·at/A, 0.1)", percent, "%")
    span_ratio = min(max(work["hw"] / work["lr"], 1), 3)
    work.step("a", "min(max(hw/lr, 1), 3)", span_ratio, name="M/Ql")
    work.step("pf", "fh/be", work["fh"] / width, "MPa")
    work.step("σ0", "min(N/A, 8)", min(work["N"] / work["A"], MOST_AXIAL_STRESS), "MPa")
    stress = work_shear_stress(work, level)
    formula, shear = with_weak_concrete(work, "τ·be·je", stress * width * work["je"])
    work.term("wQsu, with no opening", shear, source="Hirosawa, recalled")
    if layer:
        shear += layer.work_gain(work)
        formula = f"({formula} + Ql)"
    return work.step("Qsu", f"γ·{formula}", work["γ"] * shear, "kN", name="wall shear")


def work_wall_ductility(
    work: Working, flexure: str, most: float = 2.0, *, shear: str = "Qsu"
) -> float:
    """F, from the strengths in flexure and in shear that have these symbols."""
    margin = work[shear] / max(work[flexure], 1e-9)
    formula = f"1 + {most - 1:g}·min(max({shear}/{flexure} − 1, 0)/0.3, 1)"
    return work.step("F", formula, round(wall_ductility_index(margin, most), 6))


def work_plastic_flexure(
    work: Working, model: Model, section: WallSection, layer: Thickening | None, span: str
) -> tuple[float, float]:
    """Qmu the weaker way, which is its strength, and the stronger way, which sets its class.

    ``span`` is the symbol of M/Q.
    """
    weaker, stronger = plastic_sections(model, section, layer, work["N"])
    work.given(l=section.depth)
    formula = _work_plastic_forces(work, weaker, "")
    note = "a plastic section, the weaker way"
    work.step("Mu", formula, weaker.moment, "kN·m", note=note, name="Mu")
    work.step("Qmu", f"Mu/{span}", weaker.moment / work[span], "kN", name="Qmu, flexure")
    formula = _work_plastic_forces(work, stronger, "′")
    work.step("Mu′", formula, stronger.moment, "kN·m", note="the stronger way")
    work.step("Qmu′", f"Mu′/{span}", stronger.moment / work[span], "kN")
    return work["Qmu"], work["Qmu′"]


def _work_plastic_forces(work: Working, section: PlasticSection, k: str) -> str:
    """Enter them with the suffix ``k``, and return the formula of their moment, if they balance."""
    if section == PlasticSection():
        return ""
    note = "the neutral axis, from the pressed edge"
    work.step(f"xn{k}", "", section.neutral_axis, "mm", note=note)
    work.step(f"Ts{k}", "", section.pull, "kN", note="the yield force of the bars beyond it")
    work.step(f"ds{k}", "", section.pull_at, "mm", note="its centre, from the pressed edge")
    note = "the concrete before it, at 0.85·fc"
    work.step(f"Cc{k}", f"N + Ts{k}", work["N"] + section.pull, "kN", note=note)
    work.step(f"dc{k}", "", section.push_at, "mm", note="its centre, from the pressed edge")
    return f"Ts{k}·ds{k} + N·l/2 − Cc{k}·dc{k}"


def plastic_sections(
    model: Model, section: WallSection, layer: Thickening | None, axial: float
) -> list[PlasticSection]:
    """The weaker way and the stronger. A layer's bars pull no more than its anchors can hold."""
    added = layer.thickness if layer else 0.0
    bars = [(row.at, row.area * steel_of(model, row.steel).fy) for row in section.bars]
    start, crushing = 0.0, []
    for part in section.parts:
        bars += _spread(start, part.length, bar_flow(model, part, upright=True) * part.length)
        crushing.append(0.85 * concrete_of(model, part.concrete).fc * (part.thickness + added))
        start += part.length
    for one in layer.layers if layer else ():
        pull = min(bar_flow(model, one.plate, upright=True) * section.depth, one.anchors)
        bars += _spread(0.0, section.depth, pull)
    lengths, rows = np.array([part.length for part in section.parts]), np.array(bars)
    mirrored = np.column_stack([start - rows[:, 0], rows[:, 1]])
    return sorted(
        plastic_section(lengths[::way], np.array(crushing[::way]), from_the_toe, axial)
        for way, from_the_toe in ((1, rows), (-1, mirrored))
    )


def _spread(start: float, length: float, force: float) -> list[tuple[float, float]]:
    """Evenly spread bars as rows, each with its place and its yield force."""
    return [
        (start + length * (k + 0.5) / _SPREAD_IN, force / _SPREAD_IN) for k in range(_SPREAD_IN)
    ]
