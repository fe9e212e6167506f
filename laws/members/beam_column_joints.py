"""From the sections that meet at a beam-column joint to its law."""

import math
from collections.abc import Sequence

from ...description.model import steel_of
from ...description.sections import RCSection
from ...materials.members.beam_column_joint import BeamColumnJointShear
from ...standards.aij import beam_column_joint_stress
from .effective_sections import effective_hoops
from .sections import SectionLaws

CRACKING = 0.29
OUTER_TENSION = {"deformed": 0.42, "plain": 0.2}
"""Recalled from Priestley and from Pampanin: the stress over sqrt(fc) at which a joint cracks,
and the principal tension at which one with a beam on one side fails."""
INNER_PLAIN_TENSION = 0.42
"""The same between two beams with plain bars, from O'Reilly's model of the Pavia frame."""
EXTERIOR_LIMIT_STRAIN, INTERIOR_LIMIT_STRAIN = 0.01, 0.015
"""Recalled from New Zealand's assessment guideline: the shear strain at which a joint fails."""
_HOOPLESS = 0.002
"""Assumed: the part of a column's hoop ratio that does not go on through its joints."""
_AXIALLY_RIGID = 100.0


def beam_column_joint_law(
    laws: SectionLaws, column: RCSection, beams: Sequence[RCSection], *, at_top: bool
) -> BeamColumnJointShear:
    """A principal tension and the hoops; or AIJ's strength, between beams with deformed bars."""
    model, concrete = laws.model, laws.concrete(column.concrete)
    laws.notes.assume(
        "Beam-column joints crack and fail in shear, at recalled strengths, unless a wall, a "
        "spandrel or a retrofit holds them. Of their column's hoops, they have what exceeds 0.2 %."
    )
    design, root = model.analysis.strength == "design", math.sqrt(concrete.fc)
    inner = beam_column_joint_stress(concrete.fc, model.analysis.strength)
    rows = (row for beam in beams for row in beam.bars)
    plain = any(steel_of(model, row.steel).surface == "plain" for row in rows)
    ratio, fy = effective_hoops(model, column, jacketed=False)
    hoops = max(ratio - _HOOPLESS, 0.0) * fy
    if len(beams) == 1:
        tension = OUTER_TENSION["plain" if plain else "deformed"] * root
        # The beam's bars are hooked three quarters of the way through the column.
        crushing = 0.75 * inner * ((0.4 if at_top else 0.7) if design else 1.0)
    else:
        crushing = inner * (0.7 if at_top else 1.0)
        tension, hoops = (INNER_PLAIN_TENSION * root, hoops) if plain else (crushing, crushing)
    cracking = min(CRACKING * root, tension)
    modulus = concrete.modulus
    return BeamColumnJointShear(
        modulus=modulus / 2.4,
        axial_modulus=_AXIALLY_RIGID * modulus,
        cracking=cracking,
        tension=tension,
        hoops=hoops,
        crushing=crushing,
        limit_strain=EXTERIOR_LIMIT_STRAIN if len(beams) == 1 else INTERIOR_LIMIT_STRAIN,
    )
