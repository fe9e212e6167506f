"""A column in a jacket of reinforced concrete, as one section."""

from typing import Any

import numpy as np

from ...description.materials import ConcreteMaterial
from ...description.model import Model, concrete_of
from ...description.retrofits import JacketRetrofit
from ...description.sections import BarRow, RCSection
from ...elements.members.shapes import bar_diameter

_COVER = 30.0  # to the hoops, where the jacket is thick enough


class CoreRow(BarRow):
    """A row of the old column's bars, which end ``inset`` from the jacket's sides."""

    inset: float


def mean_concrete(model: Model, old: RCSection, jacket: JacketRetrofit) -> ConcreteMaterial:
    """The old and the new, by their areas."""
    share = old.area / ((old.width + 2 * jacket.thickness) * (old.depth + 2 * jacket.thickness))
    core, casing = concrete_of(model, old.concrete), concrete_of(model, jacket.concrete or "")
    fc, Ec = (
        share * a + (1 - share) * b
        for a, b in ((core.fc, casing.fc), (core.modulus, casing.modulus))
    )
    return ConcreteMaterial.model_construct(type="concrete", fc=fc, Ec=Ec)


def encased(old: RCSection, jacket: JacketRetrofit) -> dict[str, Any]:
    """The keys that change, but for the concrete. The old hoops no longer count."""
    bars, hoops, thickness = jacket.bars, jacket.hoops, jacket.thickness
    assert bars and hoops
    depth, side = old.depth + 2 * thickness, bars.count // 4 + 1
    cover = min(_COVER + bar_diameter(hoops.size) + bar_diameter(bars.size) / 2, 0.6 * thickness)
    counts = [side, *[2] * (side - 2), side]
    rows = [
        BarRow.model_construct(count=count, size=bars.size, at=at, steel=bars.steel)
        for count, at in zip(counts, np.linspace(cover, depth - cover, side).tolist(), strict=True)
    ]
    inset = thickness + min(min(row.at, old.depth - row.at) for row in old.bars)
    rows += (
        CoreRow.model_construct(inset=inset, **dict(row)).model_copy(
            update={"at": row.at + thickness}
        )
        for row in old.bars
    )
    sizes = {"width": old.width + 2 * thickness, "depth": depth, "faces_within": inset + 1}
    return sizes | {"bars": rows, "hoops": hoops, "lap": None}
