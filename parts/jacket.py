"""A jacket round an RC column: a wrap of steel or fibre, or a casing of reinforced concrete."""

import math
from collections.abc import Hashable, Iterator
from typing import Annotated, Any, ClassVar, Literal, Self, cast

import numpy as np
from pydantic import Field, model_validator

from ..building.amounts import STEEL_DENSITY, Amounts
from ..building.outline import Prism
from ..building.placing.kinds import part_kind
from ..building.placing.sections import StandingSections
from ..building.placing.site import Site
from ..building.ways_to_fail import WayToFail
from ..capacities.arakawa import weak_concrete_doubts
from ..description.materials import ConcreteMaterial
from ..description.model import Model, concrete_of, steel_of
from ..description.parsing.quantities import BarSize, Count, Name, Whole, ranged
from ..description.parsing.table import Table
from ..description.retrofits import OnColumns
from ..description.sections import BarRow, Hoops, RCSection, depth_of, width_of
from ..elements.members.shapes import bar_area, bar_diameter
from ..elements.remarks import Obstacle, Qualification, Remark
from ..fem.errors import ModelError
from ..laws.members.effective_sections import CoreRow, Variant, Wrap, wrap_pressure
from ..laws.members.laps import clamped_share, clamping_needed, lap_strength
from ..meshing.boxes import Box
from ..standards.retrofit_guideline import (
    FIBRE_STRAIN,
    MOST_FIBRE_STRESS,
    MOST_STEEL_RATIO,
    fibre_sheet_stress,
)
from ..standards.seible import DILATION_STRAIN
from .common.on_column import OnColumn

_COVER = 30.0  # to the hoops, where the jacket is thick enough
_LEAST_COVER, _LEAST_GAP = 10.0, 20.0
"""Assumed: with less over a casing's hoops, or between its bars, it cannot be cast."""
_THICKEST_WRAP = 40.0
_DRAWN_PROUD = 15.0
_AS_ONE_SECTION = Remark(
    "An RC jacket and its column are one section from the start, with their mean concrete "
    "and the jacket's hoops alone. Its bars are anchored in the floors, and the old laps hold "
    "if those bars can take what the laps lack."
)
_AS_HOOPS = Remark(
    "A jacket counts as more hoops, by the guideline's limits as they are recalled: "
    "steel up to pw = {most_steel_ratio:.1%}, and fibre at a strain of "
    "{fibre_strain:g} up to pw·σ = {most_fibre_stress:g} MPa. It confines the whole "
    "section, holds the bars from buckling, and adds no bending or punching "
    "strength of its own.",
    most_steel_ratio=MOST_STEEL_RATIO,
    fibre_strain=FIBRE_STRAIN,
    most_fibre_stress=MOST_FIBRE_STRESS,
)


class JacketBars(Table):
    """Evenly spread round an RC jacket, with one in each corner. They run through the floors."""

    count: Annotated[Whole, Field(ge=4, le=200, multiple_of=4)]
    """In all; a multiple of four."""
    size: BarSize
    """A JIS name such as "D22", or a diameter."""
    steel: Name
    """The material's name."""


class FibreSheet(Table):
    """Carbon or aramid fibre, with its fibres running round the column."""

    E: Annotated[float, ranged("stress", 2e4, 8e5)]
    """Young's modulus, over the sheet's design thickness."""
    strength: Annotated[float, ranged("stress", 300, 8000)]
    """In tension, over the same."""
    layers: Count = 1
    """How many times it is wound round."""


class JacketRetrofit(OnColumns):
    """A wrap of ``steel`` or ``fibre`` round RC columns, which stops short of the beams; or a
    casing of ``concrete``, with its ``bars`` and ``hoops``."""

    title: ClassVar[str] = "Jackets"

    type: Literal["jacket"]
    thickness: Annotated[float, ranged("length", 0.05, 400)]
    """Of the plate, of one layer of fibre, or of the concrete on each face."""
    steel: Name | None = None
    """The material of a steel plate."""
    fibre: FibreSheet | None = None
    """A sheet of fibre."""
    concrete: Name | None = None
    """The material of a casing."""
    bars: JacketBars | None = None
    """A casing's upright bars."""
    hoops: Hoops | None = None
    """A casing's hoops, which count in place of the old ones."""

    @model_validator(mode="after")
    def _is_of_one_material(self) -> Self:
        given = {k for k in ("steel", "fibre", "concrete", "bars", "hoops") if getattr(self, k)}
        if given not in ({"steel"}, {"fibre"}, {"concrete", "bars", "hoops"}):
            raise ValueError("give steel, or else fibre, or else concrete with bars and hoops")
        if (self.thickness > _THICKEST_WRAP) != bool(self.concrete):
            what = "concrete needs over" if self.concrete else "a plate or a sheet has at most"
            raise ValueError(f"thickness is {self.thickness:g} mm, but {what} 40")
        return self


@part_kind(JacketRetrofit)
class Jacket(OnColumn[JacketRetrofit]):
    kind = "jacket"

    @classmethod
    def alter_sections(cls, sections: StandingSections, key: str, table: JacketRetrofit) -> None:
        sections.notes.assume(_AS_ONE_SECTION if table.concrete else _AS_HOOPS)
        for line, storey in table.grid_indices():
            name, wrapped_by = sections.column(table.frame, line, storey)
            old, where = sections.sections.get(name or ""), f"line {line} of storey {storey}"
            if not (name and isinstance(old, RCSection)):
                raise ModelError.at(key, f"{where} has no RC column to wrap")
            if wrapped_by:
                raise ModelError.at(key, f"{where} is already wrapped by {wrapped_by}")
            if not table.concrete:
                changes: dict[str, Any] = {"jacket": _wrap(sections.model, table)}
            elif old.diameter:
                raise ModelError.at(key, f"{name!r} is round, and an RC jacket needs a rectangle")
            else:
                concrete = Variant.of(old.concrete, f"of {name} in the jacket of {key}")
                sections.materials[concrete] = _mean_concrete(sections.model, old, table)
                changes = _encased(old, table) | {"concrete": concrete}
                if _makes_up_for_the_lap(sections.model, old, table):
                    changes["lap"] = None
            jacketed = sections.derived(name, f"in the jacket of {key}", **changes)
            sections.alter_column(table.frame, line, storey, to=jacketed, key=key)

    @classmethod
    def placed(cls, site: Site, key: str, table: JacketRetrofit) -> Iterator[Self]:
        return (cls(site.frame, at, key, table) for at in table.grid_indices())

    def ways_to_fail(self) -> Iterator[WayToFail]:
        if self.table.concrete:
            yield WayToFail(Remark("jacket slips on its column"), reason=_AS_ONE_SECTION)
        else:
            reason = Remark("A wrap counts only up to the guideline's stress, and never tears.")
            yield WayToFail(Remark("wrap tears"), reason=reason)

    def doubts(self) -> Iterator[str]:
        jacket = self.table
        if jacket.bars and jacket.hoops and jacket.concrete:
            yield from weak_concrete_doubts(concrete_of(self.frame.model, jacket.concrete).fc)
            yield from self._doubts_about_a_casing(jacket.bars, jacket.hoops)
        if jacket.fibre:
            yield from self._doubts_about_a_sheet(jacket.fibre)

    def amounts(self) -> Amounts:
        jacket, height = self.table, self.column.clear
        old = self.column.as_built
        is_round = getattr(old, "diameter", None)
        girth = (depth_of(old) + width_of(old)) * (math.pi / 2 if is_round else 2)
        girth += 4 * jacket.thickness
        if jacket.fibre:
            return Amounts(fibre_m2=jacket.fibre.layers * girth * height / 1e6)
        volume = girth * jacket.thickness * height
        if not (jacket.bars and jacket.hoops):
            return Amounts(steel_kg=STEEL_DENSITY * volume)
        upright = jacket.bars.count * bar_area(jacket.bars.size) * self.frame.height(self.storey)
        hoops = bar_area(jacket.hoops.size) * girth * height / jacket.hoops.spacing
        return Amounts(concrete_m3=volume / 1e9, bars_kg=STEEL_DENSITY * (upright + hoops))

    def shapes(self) -> Iterator[Prism]:
        (low, high), (foot, head) = self.column.box, self.column.faces
        sleeve = Box(low + complex(-_DRAWN_PROUD, foot), high + complex(_DRAWN_PROUD, -head))
        yield Prism(sleeve, self.column.width + 2 * _DRAWN_PROUD)

    def room(self) -> set[Hashable]:
        return {(self.kind, self.frame.column_line(self.column.line), self.storey)}

    def _doubts_about_a_casing(self, bars: JacketBars, hoops: Hoops) -> Iterator[str]:
        key, thickness = self.key, self.table.thickness
        bar, hoop = bar_diameter(bars.size), bar_diameter(hoops.size)
        if (needed := bar + hoop + _LEAST_COVER) > thickness:
            yield Obstacle(
                "{key}.thickness: its bars and hoops need {needed:.0f} mm, and it has {given:g}.",
                key=key,
                needed=needed,
                given=thickness,
            )
        side = min(self.column.width, self.column.depth) - 2 * _to_the_bars(self.table)
        if (fitting := 4 * int(side / (bar + _LEAST_GAP))) < bars.count:
            yield Obstacle(
                "{key}.bars.count: only {fitting} of its {count} bars fit round the column.",
                key=key,
                fitting=fitting,
                count=bars.count,
            )
        if hoops.spacing < hoop + _LEAST_GAP:
            yield Obstacle("{key}.hoops.spacing: no concrete can pass between them.", key=key)
        if max(hoops.legs, hoops.legs_across or 0) > 2:
            yield Qualification(
                "{key}.hoops: all but two of their legs must be drilled through the old column.",
                key=key,
            )

    def _doubts_about_a_sheet(self, fibre: FibreSheet) -> Iterator[str]:
        if (total := fibre.layers * self.table.thickness) > _THICKEST_WRAP:
            yield Obstacle(
                "{key}.fibre.layers: they make a sheet {total:g} mm thick.",
                key=self.key,
                total=total,
            )
        model, wrapped = self.frame.model, cast(RCSection, self.column.section)
        is_short = lap_strength(model, cast(RCSection, self.column.as_built))
        if not is_short or clamped_share(model, wrapped) < 1:
            return
        early_share = DILATION_STRAIN * fibre.E / fibre_sheet_stress(fibre.E, fibre.strength)
        if (share := early_share * wrap_pressure(wrapped) / clamping_needed(model, wrapped)) < 1:
            yield Qualification(
                "{key}: the sheet holds the lap of {name} at the guideline's stress. At Seible's "
                "strain of 0.001 it has only {share:.0%} of the pressure that is needed.",
                key=self.key,
                name=self.column.label,
                share=share,
            )


def _wrap(model: Model, jacket: JacketRetrofit) -> Wrap:
    if fibre := jacket.fibre:
        stress = fibre_sheet_stress(fibre.E, fibre.strength)
        return Wrap(fibre.layers * jacket.thickness, stress, MOST_FIBRE_STRESS)
    fy = steel_of(model, jacket.steel or "").fy
    return Wrap(jacket.thickness, fy, MOST_STEEL_RATIO * fy)


def _mean_concrete(model: Model, old: RCSection, jacket: JacketRetrofit) -> ConcreteMaterial:
    """The old and the new, by their areas."""
    share = old.area / ((old.width + 2 * jacket.thickness) * (old.depth + 2 * jacket.thickness))
    core, casing = concrete_of(model, old.concrete), concrete_of(model, jacket.concrete or "")
    return ConcreteMaterial.model_construct(
        type="concrete",
        fc=share * core.fc + (1 - share) * casing.fc,
        Ec=share * core.modulus + (1 - share) * casing.modulus,
    )


def _to_the_bars(jacket: JacketRetrofit) -> float:
    """From the face of a casing to their centres."""
    assert jacket.bars and jacket.hoops
    usual = _COVER + bar_diameter(jacket.hoops.size) + bar_diameter(jacket.bars.size) / 2
    return min(usual, 0.6 * jacket.thickness)


def _makes_up_for_the_lap(model: Model, old: RCSection, jacket: JacketRetrofit) -> bool:
    """Whether a casing's bars can pull what the old ones lose by their lap."""
    bars, held = jacket.bars, lap_strength(model, old)
    assert bars
    if held is None:
        return True
    lost = sum(row.area * max(steel_of(model, row.steel).fy - held, 0.0) for row in old.bars)
    return bars.count * bar_area(bars.size) * steel_of(model, bars.steel).fy >= lost


def _encased(old: RCSection, jacket: JacketRetrofit) -> dict[str, Any]:
    """The keys that change, but for the concrete. The old hoops no longer count."""
    bars, hoops, thickness = jacket.bars, jacket.hoops, jacket.thickness
    assert bars and hoops
    depth = old.depth + 2 * thickness
    in_a_side = bars.count // 4 + 1
    cover = _to_the_bars(jacket)
    counts = [in_a_side, *[2] * (in_a_side - 2), in_a_side]
    depths = np.linspace(cover, depth - cover, in_a_side).tolist()
    rows = [
        BarRow.model_construct(count=count, size=bars.size, at=at, steel=bars.steel)
        for count, at in zip(counts, depths, strict=True)
    ]
    inset = thickness + min(min(row.at, old.depth - row.at) for row in old.bars)
    for row in old.bars:
        in_the_core = CoreRow.model_construct(inset=inset, **dict(row))
        rows.append(in_the_core.model_copy(update={"at": row.at + thickness}))
    return {
        "width": old.width + 2 * thickness,
        "depth": depth,
        "faces_within": inset + 1,
        "bars": rows,
        "hoops": hoops,
    }
