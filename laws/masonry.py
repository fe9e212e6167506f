"""From a masonry infill as described to the laws of its panels and of its joint."""

from ..description.frames import MasonryLeaf
from ..description.materials import MasonryMaterial
from ..description.model import Model, masonry_of
from ..elements.panels import PanelSection
from ..elements.remarks import Remark
from ..materials.joints.contact import Contact, Friction
from ..materials.law import Law
from ..materials.walls.wall_concrete import WallConcrete
from .joints import JointFaces
from .notes import Notes
from .substrates import Substrate

STRUT_STRENGTH, STRUT_EXPONENT, MOST_STRUT = 4.0, 0.35, 1.1
"""Tuned: before cracks soften them, a panel's struts have this × its diagonal strength to this
power, in MPa, and at most this × fm. Bed joints slide long before strong masonry crushes."""
CRUSHED_OVER = 8.0
"""Tuned: the shortening, in mm, in which a panel's strength falls to a fifth."""
FRAME_FRICTION = 0.7
"""Assumed: of mortar on concrete."""
JOINT_DEPTH = 50.0
"""Assumed: the joint is as stiff as this depth of masonry, in mm."""
_STICK_OVER_CONTACT = 1 / 2.4


def strut_strength(masonry: MasonryMaterial) -> float:
    return min(STRUT_STRENGTH * masonry.diagonal_strength**STRUT_EXPONENT, MOST_STRUT * masonry.fm)


def masonry_panel(model: Model, notes: Notes, infill: MasonryLeaf, size: float) -> PanelSection:
    """For a panel whose side is ``size``."""
    masonry = masonry_of(model, infill.masonry)
    notes.assume(
        Remark(
            "Masonry has rotating cracks and struts of {factor:g}·shear^{power:g}, as tuned to "
            "frame tests. It bears on its frame with a friction of {mu:g} and no bond, weighs "
            "nothing of its own, and never falls out of its plane.",
            factor=STRUT_STRENGTH,
            power=STRUT_EXPONENT,
            mu=FRAME_FRICTION,
        )
    )
    strength = strut_strength(masonry)
    cracking = masonry.diagonal_strength * min(strength / masonry.fm, 1.0)
    law = WallConcrete(strength, masonry.modulus, cracking, CRUSHED_OVER / size)
    return PanelSection(infill.thickness, law)


def masonry_joint(model: Model, infill: MasonryLeaf, old: Substrate) -> JointFaces:
    """Contact and friction."""
    normal = masonry_of(model, infill.masonry).modulus / JOINT_DEPTH
    friction = Friction(FRAME_FRICTION, normal, _STICK_OVER_CONTACT * normal)
    laws: dict[str, Law] = {"contact": Contact(normal), "friction": friction}
    return JointFaces(infill.thickness, 0.0, laws, {}, infill.masonry, old)
