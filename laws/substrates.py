"""The old side of a joint."""

import math
from typing import NamedTuple

from ..description.materials import ConcreteMaterial
from ..description.model import Model, concrete_of, steel_of
from ..description.sections import ElasticSection, RCSection, SteelSection, depth_of
from ..fem.errors import ModelError
from .members.effective_sections import effective_hoops

BLOCK_DEPTH = 200.0
"""Assumed: the concrete behind the face of a rigid block that gives way with its joint, in mm."""


class Substrate(NamedTuple):
    """What a member or a block offers a joint."""

    modulus: float
    depth: float
    """From the member's axis to its face."""
    concrete: ConcreteMaterial | None
    width: float = math.inf
    """Across the frame. A rigid block has no edges and no back."""
    stirrups: float = 0.0
    """Their yield force across the face, for each mm along it."""

    @property
    def back(self) -> float:
        """How far the old concrete goes on behind the face."""
        return 2 * self.depth if self.width < math.inf else math.inf


def outer_face(substrate: Substrate) -> Substrate:
    """The same member as an outside frame's joint finds it."""
    if substrate.width == math.inf:
        return substrate
    return substrate._replace(depth=substrate.width / 2, width=2 * substrate.depth)


def substrate_of(model: Model, name: str) -> Substrate:
    """What a member of this section offers a joint."""
    section = model.sections[name]
    match section:
        case RCSection():
            concrete = concrete_of(model, section.concrete)
            ratio, fy = effective_hoops(model, section, jacketed=False)
            stirrups = ratio * fy * section.width
            return Substrate(concrete.modulus, section.depth / 2, concrete, section.width, stirrups)
        case SteelSection():
            return Substrate(steel_of(model, section.steel).E, section.depth / 2, None)
        case ElasticSection():
            return Substrate(section.E, depth_of(section) / 2, None)
    raise ModelError(f"sections.{name}: a joint cannot bear on a wall section")
