"""Joint laws of a plain surface: contact, friction with bond, a bilinear spring and a tie."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, JointAnswer, Triple, When, require_positive
from ..kernels.compiler import inlined
from ..law import ROUND_OFF
from .dilatancy import NO_DILATANCY, Dilatancy, flank_pressure, ramp_in_kernel

NOTICEABLE = 0.05
"""The opening or slip, in mm, that is reported as an event."""
BOND_HOLDS_TO, BOND_LOST_AT = 0.05, 0.15
"""Assumed: the slip plus opening, in mm, between which bond fades."""
BOND_BREAKS = When(EventKind.BOND_BREAKS, "bond_lost", 0.999)


@dataclass(frozen=True)
class Contact(CompiledLaw):
    """Compression only, with ``stiffness`` in MPa/mm. A joint that just touches is closed."""

    stiffness: float

    components = 2

    class Constants(NamedTuple):
        stiffness: float

    @dataclass
    class State:
        widest: float

    events = (When(EventKind.JOINT_OPENS, "widest", NOTICEABLE),)

    def __post_init__(self) -> None:
        require_positive(self, "stiffness")

    def constants(self) -> Constants:
        return self.Constants(self.stiffness)

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, opening: float, slip: float) -> JointAnswer:
        new.widest = max(old.widest, opening)
        stiffness = c.stiffness if opening <= 0 else 0.0
        return (stiffness * opening, 0.0), ((stiffness, 0.0), (0.0, 0.0))


@dataclass(frozen=True)
class Friction(CompiledLaw):
    """Coulomb friction with elastic stick: |τ| ≤ ``mu``·p + what is left of ``bond``.

    The pressure p is that of a `Contact` of ``normal_stiffness``, with what any ``dilatancy`` adds
    to it; this law adds only shear.
    An open point has no strength, so its plastic slip follows it and it closes unstressed.
    """

    mu: float
    normal_stiffness: float
    shear_stiffness: float
    bond: float = 0.0
    dilatancy: Dilatancy = NO_DILATANCY

    components = 2

    class Constants(NamedTuple):
        mu: float
        normal_stiffness: float
        dilatancy: Dilatancy
        stick: float
        bond: float
        fade: float  # the slip over which bond is lost

    @dataclass
    class State:
        plastic: float  # slip
        travelled: float  # the sum of its changes
        widest: float
        furthest: float  # slip, either way
        bond_lost: float  # as a share
        rubbed: float  # what it has travelled under pressure

    events = (BOND_BREAKS, When(EventKind.JOINT_SLIDES, "rubbed", NOTICEABLE))

    def __post_init__(self) -> None:
        require_positive(self, "normal_stiffness", "shear_stiffness")
        if self.mu < 0 or self.bond < 0:
            raise ValueError("Friction: mu and bond cannot be negative")

    def constants(self) -> Constants:
        return self.Constants(
            mu=self.mu,
            normal_stiffness=self.normal_stiffness,
            dilatancy=self.dilatancy,
            stick=self.shear_stiffness,
            bond=self.bond,
            # Bond may not fall faster than the stick can unload.
            fade=max(BOND_LOST_AT - BOND_HOLDS_TO, 2 * self.bond / self.shear_stiffness),
        )

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, opening: float, slip: float) -> JointAnswer:
        new.widest, new.furthest = max(old.widest, opening), max(old.furthest, abs(slip))
        pressure, by_closing, by_riding = _pressure(c, old.furthest, opening, slip)
        coulomb = c.mu * pressure
        worn = (old.travelled + new.widest - BOND_HOLDS_TO) / c.fade
        shear = c.stick * (slip - old.plastic)
        size, sign = abs(shear), math.copysign(1.0, shear)
        limit = coulomb + c.bond * min(max(1 - worn, 0.0), 1.0)
        flow, by_opening, by_slip = 0.0, 0.0, c.stick
        if not (size <= limit * (1 + ROUND_OFF) and (limit > 0 or by_closing > 0)):
            flow = (size - coulomb - c.bond) / c.stick
            by_opening, by_slip = -c.mu * by_closing, sign * c.mu * by_riding
            if c.bond > 0 and worn + flow / c.fade > 0:
                softening = c.bond / c.fade
                flow = (size - coulomb - c.bond * (1 - worn)) / (c.stick - softening)
                if worn + flow / c.fade < 1:
                    gain = c.stick / (c.stick - softening)
                    by_opening = gain * (by_opening - softening * (opening > old.widest))
                    by_slip = gain * by_slip + c.stick * (1 - gain)
                else:
                    flow = (size - coulomb) / c.stick
        new.plastic, new.travelled = old.plastic + sign * flow, old.travelled + flow
        new.bond_lost = min(max(worn + flow / c.fade, 0.0), 1.0) if c.bond > 0 else 0.0
        new.rubbed = old.rubbed + (flow if pressure > 0 else 0.0)
        return in_shear(shear - sign * c.stick * flow, sign * by_opening, by_slip)


@inlined
def _pressure(c: Friction.Constants, furthest: float, opening: float, slip: float) -> Triple:
    """The pressure, and its slopes against closing and against slip."""
    stiffness = c.normal_stiffness if opening <= 0 else 0.0
    if not c.dilatancy.coefficient:
        return -stiffness * opening, stiffness, 0.0
    ramp = ramp_in_kernel(c.dilatancy, furthest, slip)
    on_flanks, flank_stiffness = flank_pressure(c.dilatancy, ramp.lift - opening)
    unslipped, unslipped_stiffness = flank_pressure(c.dilatancy, -opening)
    pressure = on_flanks - unslipped - stiffness * opening
    by_closing = flank_stiffness - unslipped_stiffness + stiffness
    return pressure, by_closing, flank_stiffness * ramp.lift_rate


@dataclass(frozen=True)
class ShearSpring(CompiledLaw):
    """Bilinear in slip with kinematic hardening, open or closed: other programs' joint spring."""

    stiffness: float
    strength: float
    hardening: float = 0.0

    components = 2

    class Constants(NamedTuple):
        stiffness: float
        strength: float
        hardening: float

    @dataclass
    class State:
        plastic: float  # slip
        travelled: float  # the sum of its changes

    events = (When(EventKind.JOINT_SLIDES, "travelled", NOTICEABLE),)

    def __post_init__(self) -> None:
        require_positive(self, "stiffness", "strength")

    def constants(self) -> Constants:
        return self.Constants(self.stiffness, self.strength, self.hardening)

    @staticmethod
    @inlined
    def point(c: Constants, old: State, new: State, opening: float, slip: float) -> JointAnswer:
        shear, slope = c.stiffness * (slip - old.plastic), c.stiffness
        relative = shear - c.hardening * c.stiffness * slip
        reach, flow = (1 - c.hardening) * c.strength, 0.0
        if abs(relative) > reach * (1 + ROUND_OFF):
            flow = (relative - math.copysign(reach, relative)) / c.stiffness
            slope *= c.hardening
        new.plastic, new.travelled = old.plastic + flow, old.travelled + abs(flow)
        return in_shear(shear - c.stiffness * flow, 0.0, slope)


@dataclass(frozen=True)
class Tie(CompiledLaw):
    """Linear in both directions; stiff enough, it is a rigid joint."""

    normal_stiffness: float
    shear_stiffness: float

    components = 2

    class Constants(NamedTuple):
        normal: float
        shear: float

    def constants(self) -> Constants:
        return self.Constants(self.normal_stiffness, self.shear_stiffness)

    @staticmethod
    @inlined
    def point(c: Constants, old: None, new: None, opening: float, slip: float) -> JointAnswer:
        return (c.normal * opening, c.shear * slip), ((c.normal, 0.0), (0.0, c.shear))


@inlined
def in_shear(shear: float, by_opening: float, by_slip: float) -> JointAnswer:
    """The answer of a joint law that carries no normal stress."""
    return (0.0, shear), ((0.0, 0.0), (by_opening, by_slip))
