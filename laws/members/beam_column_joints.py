"""From the sections that meet at a beam-column joint to its law."""

import math
from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple, Self

from ...description.model import Model, steel_of
from ...description.sections import Hoops, RCSection
from ...materials.members.beam_column_joint import BeamColumnJointShear
from ...standards.aij import beam_column_joint_stress
from .sections import SectionLaws

CRACKING = 0.29
OUTER_TENSION = {"deformed": 0.42, "plain": 0.2}
"""Recalled from Priestley and from Pampanin: the stress over sqrt(fc) at which a joint cracks,
and the principal tension at which one with a beam on one side fails."""
INNER_TENSION = {"deformed": 0.83, "plain": 0.42}
"""The same between two beams. The first is recalled from ASCE 41, for a joint with no hoops; the
second is from O'Reilly's model of the Pavia frame."""
EXTERIOR_LIMIT_STRAIN, INTERIOR_LIMIT_STRAIN = 0.01, 0.015
"""Recalled from New Zealand's assessment guideline: the shear strain at which a joint fails."""
_HOOPLESS = 0.002
"""Assumed: the part of a column's hoop ratio that does not go on through its joints."""
_AXIALLY_RIGID = 100.0


class JointPanel(NamedTuple):
    """The concrete in which a frame's beams meet a column. A round section is squared."""

    column: RCSection
    """That under it."""
    beams: tuple[RCSection, ...]
    at_top: bool
    """Whether no column goes on above it."""
    hoop_stress: float
    """pw·fwy of the hoops within it, with what a retrofit adds as hoops would."""

    @classmethod
    def between(
        cls, model: Model, column: RCSection, beams: Sequence[RCSection], *, at_top: bool
    ) -> Self:
        column = column.squared()
        if column.joint_hoops:
            hoop_stress = _hoop_stress(model, column.joint_hoops, column.width)
        else:
            hoop_stress = _hoop_stress(model, column.hoops, column.width, less=_HOOPLESS)
        girders = tuple(beam.squared() for beam in beams)
        return cls(column=column, beams=girders, at_top=at_top, hoop_stress=hoop_stress)

    @property
    def is_exterior(self) -> bool:
        return len(self.beams) == 1

    @property
    def height(self) -> float:
        return max(beam.depth for beam in self.beams)

    @property
    def width(self) -> float:
        """What carries its shear: the mean of its column's and its beams', within the column."""
        of_the_beams = fmean(beam.width for beam in self.beams)
        return min((self.column.width + of_the_beams) / 2, self.column.width)


def _hoop_stress(model: Model, hoops: Hoops | None, width: float, less: float = 0.0) -> float:
    if not hoops:
        return 0.0
    ratio = hoops.area / (width * hoops.effective_spacing)
    return max(ratio - less, 0.0) * steel_of(model, hoops.steel).fy


def beam_column_joint_law(laws: SectionLaws, panel: JointPanel) -> BeamColumnJointShear:
    """A principal tension and the hoops, up to AIJ's strength."""
    model = laws.model
    laws.notes.assume(
        "Beam-column joints crack and fail in shear, at recalled strengths and strains. Without "
        "joint_hoops, they have what their column's hoops exceed 0.2 % by."
    )
    concrete = laws.concrete(panel.column.concrete)
    root = math.sqrt(concrete.fc)
    rows = (row for beam in panel.beams for row in beam.bars)
    has_plain_bars = any(steel_of(model, row.steel).surface == "plain" for row in rows)
    surface = "plain" if has_plain_bars else "deformed"
    tension = (OUTER_TENSION if panel.is_exterior else INNER_TENSION)[surface] * root
    crushing = beam_column_joint_stress(concrete.fc, model.analysis.strength)
    if panel.is_exterior:
        crushing *= 0.75  # the beam's bars are hooked three quarters of the way through the column
        if model.analysis.strength == "design":
            crushing *= 0.4 if panel.at_top else 0.7
    elif panel.at_top:
        crushing *= 0.7
    modulus = concrete.modulus
    return BeamColumnJointShear(
        modulus=modulus / 2.4,
        axial_modulus=_AXIALLY_RIGID * modulus,
        cracking=min(CRACKING * root, tension),
        tension=tension,
        hoops=panel.hoop_stress,
        crushing=crushing,
        limit_strain=EXTERIOR_LIMIT_STRAIN if panel.is_exterior else INTERIOR_LIMIT_STRAIN,
    )
