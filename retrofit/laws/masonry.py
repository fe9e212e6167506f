"""From a masonry infill as described to the laws of its panels and of its joint."""

import math

from ...elements.panels import PanelSection
from ...elements.remarks import Remark
from ...materials.joints.contact import Contact, Friction
from ...materials.law import Law
from ...materials.walls.wall_concrete import WallConcrete
from ..description.frames import MasonryInfill
from ..description.materials import MasonryMaterial
from ..description.model import Model, masonry_of
from .joints import JointFaces
from .notes import Notes
from .substrates import Substrate

STRUT_STRENGTH, STRUT_EXPONENT = 1.0, 0.4
"""Tuned: a panel's struts have this × fm to this power, in MPa, and at most fm. Bed joints slide
and units split long before strong masonry crushes."""
CRUSHED_OVER = 15.0
"""Tuned: the shortening, in mm, in which a panel's strength falls to a fifth."""
FRAME_FRICTION = 0.7
"""Assumed: of mortar on concrete."""
_STICK_OVER_CONTACT = 1 / 2.4


def strut_strength(masonry: MasonryMaterial) -> float:
    return min(STRUT_STRENGTH * masonry.fm**STRUT_EXPONENT, masonry.fm)


def masonry_panel(model: Model, notes: Notes, infill: MasonryInfill, size: float) -> PanelSection:
    """For a panel whose side is ``size``. Its modulus is scaled as its strength is."""
    masonry = masonry_of(model, infill.masonry)
    notes.assume(
        Remark(
            "Masonry has rotating cracks and struts of {factor:g}·fm^{power:g}, as tuned to frame "
            "tests. It bears on its frame with a friction of {mu:g} and no bond, weighs nothing of "
            "its own, and never falls out of its plane.",
            factor=STRUT_STRENGTH,
            power=STRUT_EXPONENT,
            mu=FRAME_FRICTION,
        )
    )
    strength = strut_strength(masonry)
    share, cracking = strength / masonry.fm, masonry.shear or 0.285 * math.sqrt(masonry.fm)
    law = WallConcrete(strength, share * masonry.modulus, share * cracking, CRUSHED_OVER / size)
    return PanelSection(infill.thickness, law)


def masonry_joint(model: Model, infill: MasonryInfill, old: Substrate) -> JointFaces:
    """Contact and friction. It is as stiff as the wall's own thickness of masonry."""
    normal = masonry_of(model, infill.masonry).modulus / infill.thickness
    friction = Friction(FRAME_FRICTION, normal, _STICK_OVER_CONTACT * normal)
    laws: dict[str, Law] = {"contact": Contact(normal), "friction": friction}
    return JointFaces(infill.thickness, 0.0, laws, {}, infill.masonry, old)
