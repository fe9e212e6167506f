"""The design strengths of an RC beam."""

from ..description.model import Model, steel_of
from ..description.sections import RCSection
from ..standards.building_law import beam_moment
from .columns import Column


def beam_strengths(model: Model, section: RCSection, clear: float) -> tuple[float, float, float]:
    """Sagging and hogging Mu in kNm, with the slab's bars; and Qsu in kN."""
    flange, depth = getattr(section, "flange", None), section.depth
    sagging = hogging = 0.0
    for row in (*section.rows, *filter(None, [flange and flange.bars])):
        pull = row.area * steel_of(model, row.steel).fy
        if row.at > 2 * depth / 3:
            sagging += beam_moment(pull, row.at)
        elif row.at < depth / 3:
            hogging += beam_moment(pull, depth - row.at)
    shear = Column.of(model, section, 0.0, clear / 2, "design").shear
    return sagging / 1e6, hogging / 1e6, shear / 1e3
