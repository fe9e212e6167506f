"""Fibre sections. A fibre's position is measured to the left of the member's direction."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...materials.law import Floats, Law
from ...materials.members.concrete import Concrete, crushing_strain_range
from .shapes import patch, quartered, ring, strip


@dataclass(frozen=True, eq=False)
class FibreSection:
    """Sets of (position, area) rows, each with its law, and an elastic shear rigidity GA.

    A section that bends two ways has a second position in each row.
    """

    parts: tuple[tuple[Floats, Law], ...]
    shear_rigidity: float
    subject: str = "steel"
    """What yields in this section, for events."""

    @cached_property
    def axial_rigidity(self) -> float:
        """EA of the virgin section."""
        return sum(first_modulus(law) * float(f[:, 1].sum()) for f, law in self.parts)

    @cached_property
    def bending_rigidity(self) -> float:
        """EI of the virgin section."""
        return sum(first_modulus(law) * float(f[:, 1] @ f[:, 0] ** 2) for f, law in self.parts)


def first_modulus(law: Law) -> float:
    """The slope of a uniaxial law at birth."""
    return float(law.respond(np.zeros((1, 1)), np.zeros((1, law.state_size)))[1].item())


@dataclass(frozen=True)
class Confinement:
    """Hoops around a core: volume ratio, yield stress, spacing and the core's lesser side."""

    ratio: float
    fy: float
    spacing: float
    core: float


def concrete_law(
    fc: float,
    Ec: float,
    ft: float,
    length: float,
    hoops: Confinement | None = None,
    crushing: float = 1.0,
    strength: float = 1.0,
    ductility: float = 1.0,
) -> Concrete:
    """Concrete whose softening is spread over ``length``, confined after Kent, Park and Scott.

    The last three scale its crushing energy, and what the hoops add to its strength and strain.
    """
    peak, softening = 2 * fc / Ec, crushing * crushing_strain_range(fc, length)
    if hoops is None:
        return Concrete(fc, Ec, ft, peak, softening)
    gain = 1 + strength * hoops.ratio * hoops.fy / fc
    # The hoops' extra strain to half strength is taken to act over half the core's width.
    extra = ductility * 1.6 * 0.75 * hoops.ratio * math.sqrt(hoops.core / hoops.spacing)
    return Concrete(gain * fc, Ec, ft, gain * peak, softening + extra * hoops.core / 2 / length)


def rc_section(
    width: float,
    depth: float,
    cover: float,
    shell: Law,
    core: Law,
    bars: Sequence[tuple[float, float, Law]],
    shear_rigidity: float,
) -> FibreSection:
    """A rectangle with a core inside ``cover``, and ``bars`` as (position, area, law)."""
    half, inner = depth / 2, depth / 2 - cover
    outside = [
        strip(-half, -inner, width, 2),
        strip(-inner, inner, 2 * cover, 4),
        strip(inner, half, width, 2),
    ]
    parts = [(np.vstack(outside), shell), (strip(-inner, inner, width - 2 * cover, 8), core)]
    parts += [(np.array([[position, area]]), law) for position, area, law in bars]
    return FibreSection(tuple(parts), shear_rigidity, "bar")


def round_section(
    diameter: float,
    cover: float,
    shell: Law,
    core: Law,
    bars: Sequence[tuple[float, float, Law]],
    shear_rigidity: float,
) -> FibreSection:
    """The same for a circle."""
    outer, inner = diameter / 2, diameter / 2 - cover
    around = np.cos((np.arange(8) + 0.5) * math.pi / 8)
    ring = np.column_stack(
        [
            math.sqrt((outer**2 + inner**2) / 2) * around,
            np.full(8, math.pi * (outer**2 - inner**2) / 8),
        ]
    )
    # Gauss's rule for the weight sqrt(1 − x²), which is a circle's width.
    angles = np.arange(1, 11) * math.pi / 11
    disc = np.column_stack(
        [inner * np.cos(angles), 2 * math.pi / 11 * (inner * np.sin(angles)) ** 2]
    )
    parts = [(ring, shell), (disc, core)]
    parts += [(np.array([[position, area]]), law) for position, area, law in bars]
    return FibreSection(tuple(parts), shear_rigidity, "bar")


def two_way_concrete(
    width: float, depth: float, cover: float, *, is_round: bool, fine: bool
) -> list[Floats]:
    """The shell and the core. Bent one way, a ``fine`` rectangle's are those of `rc_section`."""
    half, side = depth / 2, width / 2
    inner, within = half - cover, side - cover
    skin, points = (2, 8) if fine else (1, 6)
    if is_round:
        return [ring(inner, half, 1, 16), ring(0.0, inner, points // 2, 2 * points)]
    edge, flank = (inner, half, skin), (within, side, skin)
    faces = patch(edge, (-within, within, 4)), patch((-inner, inner, 4), flank)
    shell = [quartered(patch(edge, flank)), *faces, *(face * (-1, 1, -1) for face in faces)]
    return [np.vstack(shell), patch((-inner, inner, points), (-within, within, points))]
