"""The shear spring of an RC member: Arakawa's strength, its degradation, and axial failure.

A spring maps (slip, axial force, shear span, flexural drift, biaxial loss) to the shear force
alone. Tension is positive. The flexural drift is what the rest of its member adds to the member's
drift. The biaxial loss is the share of its strength that the other direction has taken, in a
column that two frames share. docs/theory/shear.md gives the equations.

A name such as ``by_slip`` is a derivative, here against the slip.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from ...standards.aij import arakawa_concrete_factor, arakawa_hoop_stress, diagonal_cracking_shear
from ..failures import EventKind
from ..kernels.compiled_law import CompiledLaw, Triple, When, require_positive
from ..kernels.compiler import inlined
from ..pinching import Loop
from .concrete import default_tensile_strength
from .shear_hysteresis import ShearHysteresis, adjusted, rising, shear_hysteresis, slip_at

UNDEGRADED_GAIN = 1.55
"""Tuned: what concrete and axial force give before any drift, over Arakawa's mean terms."""
CRACKED_DRIFT = 0.003
"""Tuned: the drift that diagonal cracks have added by the peak."""
SIDE_LOADED_DRIFT = 1 / 250
"""Assumed: the same where a member is loaded along its side, as no column of those tests was."""
DEGRADATION_ONSET, DEGRADATION_RANGE, AXIAL_SENSITIVITY = 0.0045, 0.028, 1.3
"""Tuned: the drift at which strength starts to degrade, for each depth of shear span, and the
drift that would take all of it, with hoops of 0.2 %. Both grow as the root of the hoop ratio, and
shrink as exp(−AXIAL_SENSITIVITY·N/(A·fc))."""
LEFT_BY_FLEXURE = 0.7
"""Sezen and Moehle's share that is left to a member which has not failed, however far it drifts."""
RESIDUAL = 0.2
"""Assumed: the share of its strength that is never lost."""
LEAST_SHARE = 0.25
"""Of the strength with no axial force, however great the tension."""
_LIGHT_HOOPS, _LEAST_HOOPS = 0.002, 0.0005
_CRACK_SLOPE = math.tan(math.radians(65))
_PINCHED_TO, _LOST_BEFORE_AXIAL_FAILURE, _MOST_BIAXIAL_LOSS = 0.05, 0.2, 0.85

Four = tuple[float, float, float, float]
Five = tuple[float, float, float, float, float]
SpringResponse = tuple[Five, tuple[Five, Five, Five, Five, Five]]


class ArakawaTerms(NamedTuple):
    """The parts of Arakawa's formula that do not change during an analysis."""

    concrete: float
    hoops: float
    by_axial: float
    most_axial: float
    depth: float


@dataclass(frozen=True)
class ShearSection:
    """What the shear formulas need to know of a section. Bar quantities are in mm² and N."""

    width: float
    depth: float
    effective_depth: float
    fc: float
    tension_area: float
    bar_force: float
    hoop_ratio: float
    hoop_fy: float

    def __post_init__(self) -> None:
        require_positive(self, "width", "depth", "effective_depth", "fc")

    def shear_strength(self, compression: float, span: float, level: str = "mean") -> float:
        """Q0 in N, at an axial force and a shear span M/Q; as a mean, with `UNDEGRADED_GAIN`."""
        return _undegraded_strength(self.terms(level), float(compression), float(span))[0]

    def terms(self, level: str) -> ArakawaTerms:
        mean = level == "mean"
        b_j = self.width * 7 / 8 * self.effective_depth
        gain = UNDEGRADED_GAIN if mean else 1.0
        percent = 100 * self.tension_area / (self.width * self.effective_depth)
        gross, hoops = (
            self.width * self.depth,
            self.hoop_ratio if mean else min(self.hoop_ratio, 0.012),
        )
        return ArakawaTerms(
            concrete=gain * arakawa_concrete_factor(percent, self.fc, level) * b_j,
            hoops=arakawa_hoop_stress(hoops * self.hoop_fy) * b_j,
            by_axial=gain * 0.1 * b_j / gross,
            most_axial=(0.8 if mean else 0.4) * self.fc * gross,
            depth=float(self.effective_depth),
        )


@dataclass(frozen=True)
class MemberShear(CompiledLaw):
    """Arakawa's strength, which follows the axial force and shear span, and degrades with drift.

    The drift R is the largest so far of a free ``length``. Strength holds to R1, and then falls in
    a line that would reach zero at R1 + R2. If it ``degrades_before_failure``, the flexural drift
    counts from the start, so that a member can yield and later fail. The spring has the diagonal
    cracks of its ``tributary_length``. They open at a principal tension; or, if a wall or a joint
    bears on its side, at a third of its strength. It then has ``arching``, a factor on that.

    If it ``fails_axially``, then once it has lost a fifth of its shear it bears no more axial force
    than Elwood and Moehle's shear friction gives at that drift.
    """

    section: ShearSection
    stiffness: float
    level: str
    length: float
    tributary_length: float
    degrades_before_failure: bool = True
    fails_axially: bool = True
    arching: float | None = None

    components = 5

    class Constants(NamedTuple):
        terms: ArakawaTerms
        rule: ShearHysteresis
        cracking: float  # the shear, with no axial force
        splitting: float  # the tensile strength times the area
        least: float  # strength, however great the tension
        length: float
        onset: float  # of degradation, for each mm of shear span
        drift_range: float
        squash: float  # A·fc
        left_by_flexure: float
        hoop_force: float  # Ast·fyt·dc/s; infinite if it never fails axially

    @dataclass
    class State:
        loop: Loop
        cracking: float  # the shear at which it cracks, or has
        axial_ratio: float  # N/(A·fc) at the last step
        degradation: float  # the share of its strength that is lost
        peak_shear: float  # the largest shear so far
        utilisation: float  # the most that its slip has asked for, over what it had
        uniaxial_use: float  # the same at present, over what it would have with no biaxial loss
        drift: float  # the largest so far
        axial_capacity: float  # zero until it is limited
        axial_utilisation: float  # the largest compression over that

    events = (
        When(EventKind.SHEAR_FAILURE, "utilisation", 1.0),
        When(EventKind.AXIAL_FAILURE, "axial_utilisation", 1.0),
    )

    def constants(self) -> Constants:
        s = self.section
        reference = s.shear_strength(0.1 * s.fc * s.width * s.depth, 2 * s.depth, self.level)
        hoops = math.sqrt(max(s.hoop_ratio, _LEAST_HOOPS) / _LIGHT_HOOPS)
        ft = default_tensile_strength(s.fc)
        splitting = ft * s.width * s.depth
        core = 2 * s.effective_depth - s.depth
        cracking = diagonal_cracking_shear(ft, s.width * s.depth)
        rule = ShearHysteresis.of(
            self.stiffness, reference / 3, reference, CRACKED_DRIFT * self.tributary_length
        )
        terms = s.terms(self.level)
        if gain := self.arching:
            terms = terms._replace(
                concrete=gain * terms.concrete,
                hoops=gain * terms.hoops,
                by_axial=gain * terms.by_axial,
            )
            reference *= gain
            plain = s.shear_strength(0.0, self.length / 2) / UNDEGRADED_GAIN
            cracking, splitting = plain / 3, math.inf
            rule = ShearHysteresis.of(
                self.stiffness, cracking, plain, SIDE_LOADED_DRIFT * self.tributary_length
            )
        return self.Constants(
            terms=terms,
            rule=rule._replace(strength=reference),
            cracking=cracking,
            splitting=splitting,
            least=LEAST_SHARE * s.shear_strength(0.0, 3 * s.depth, self.level),
            length=self.length,
            onset=DEGRADATION_ONSET * hoops / s.effective_depth,
            drift_range=DEGRADATION_RANGE * hoops,
            squash=s.width * s.depth * s.fc,
            left_by_flexure=LEFT_BY_FLEXURE if self.degrades_before_failure else 1.0,
            hoop_force=s.hoop_ratio * s.width * s.hoop_fy * core
            if self.fails_axially
            else math.inf,
        )

    @staticmethod
    @inlined
    def point(
        c: Constants,
        old: State,
        new: State,
        slip: float,
        axial: float,
        span: float,
        flexural_drift: float,
        biaxial_loss: float,
    ) -> SpringResponse:
        formula = _undegraded_strength(c.terms, -axial, span)
        if formula[0] < c.least:
            formula = c.least, 0.0, 0.0
        strength, by_compression, by_span = formula
        rule = _hysteresis(c, old)
        lost, rates = _degradation(c, rule, formula, slip, -axial, span, flexural_drift)
        if not old.degradation < lost < 1 - RESIDUAL:
            lost, rates = min(max(lost, old.degradation), 1 - RESIDUAL), (0.0, 0.0, 0.0, 0.0)
        left = 1 - min(abs(biaxial_loss), _MOST_BIAXIAL_LOSS)
        cap = left * (1 - lost) * strength
        shear, by_slip, by_cap = shear_hysteresis(rule, old.loop, new.loop, slip, cap)

        uncapped = rising(rule, abs(slip))
        new.degradation, new.peak_shear = lost, max(old.peak_shear, abs(shear))
        new.utilisation = max(old.utilisation, min(uncapped, 2 * abs(shear)) / cap)
        new.uniaxial_use = abs(shear) / cap * left * max(uncapped / cap, 1.0)
        new.drift = max(old.drift, abs(flexural_drift + slip / c.length))
        _update_cracking(c, rule, new, axial, strength, shear)
        _update_axial_capacity(c, old, new, axial, cap)

        by_strength, by_lost = by_cap * left * (1 - lost), -by_cap * left * strength
        by_loss = -math.copysign(cap / left, biaxial_loss) * by_cap
        return spring_response(
            shear,
            by_slip + by_lost * rates[0],
            -by_strength * by_compression - by_lost * rates[1],
            by_strength * by_span + by_lost * rates[2],
            by_lost * rates[3],
            by_loss if abs(biaxial_loss) < _MOST_BIAXIAL_LOSS else 0.0,
        )


@inlined
def _hysteresis(c: MemberShear.Constants, old: MemberShear.State) -> ShearHysteresis:
    """Under axial force the cracks rub, and so the loops are less pinched."""
    cracking = old.cracking or min(c.cracking, c.rule.strength / 3)
    return adjusted(c.rule, cracking, min(_PINCHED_TO + old.axial_ratio, 0.85))


@inlined
def _update_cracking(
    c: MemberShear.Constants,
    rule: ShearHysteresis,
    new: MemberShear.State,
    axial: float,
    strength: float,
    shear: float,
) -> None:
    """Until it has cracked, the shear at which it will follows the axial force."""
    new.axial_ratio = max(-axial / c.squash, 0.0)
    new.cracking = rule.stiffness * rule.cracks_at
    if max(new.loop.forward, new.loop.back) < rule.cracks_at:
        principal = c.cracking * math.sqrt(max(1 - axial / c.splitting, 0.1))
        new.cracking = max(min(principal, 0.8 * strength), abs(shear))


@inlined
def _update_axial_capacity(
    c: MemberShear.Constants,
    old: MemberShear.State,
    new: MemberShear.State,
    axial: float,
    cap: float,
) -> None:
    new.axial_capacity, new.axial_utilisation = old.axial_capacity, old.axial_utilisation
    is_limited = old.axial_capacity > 0 or cap < (1 - _LOST_BEFORE_AXIAL_FAILURE) * new.peak_shear
    if new.utilisation > 1 and is_limited:
        new.axial_capacity = _shear_friction(c.hoop_force, new.drift)
        new.axial_utilisation = max(old.axial_utilisation, -axial / new.axial_capacity)


@inlined
def spring_response(
    shear: float,
    by_slip: float,
    by_axial: float,
    by_span: float,
    by_flexure: float,
    by_biaxial_loss: float,
) -> SpringResponse:
    """A spring has no force but its shear."""
    none, slopes = (
        (0.0, 0.0, 0.0, 0.0, 0.0),
        (by_slip, by_axial, by_span, by_flexure, by_biaxial_loss),
    )
    return (shear, 0.0, 0.0, 0.0, 0.0), (slopes, none, none, none, none)


@inlined
def _degradation(
    c: MemberShear.Constants,
    rule: ShearHysteresis,
    formula: Triple,
    slip: float,
    compression: float,
    span: float,
    flexural_drift: float,
) -> tuple[float, Four]:
    """The share of its strength that this drift takes, and its slopes against the last four."""
    brittleness = AXIAL_SENSITIVITY / c.squash if compression > 0 else 0.0
    per_drift = math.exp(brittleness * compression) / c.drift_range
    own, whole = slip / c.length, flexural_drift + slip / c.length
    shortest, longest = c.terms.depth, 4 * c.terms.depth
    drift_over_range = max(abs(whole), abs(own)) * per_drift
    lost = drift_over_range - c.onset * min(max(span, shortest), longest) / c.drift_range

    # Beyond what bending alone can take, only slip beyond s70 takes more.
    strength, by_compression, by_span = formula
    s70 = slip_at(rule, c.left_by_flexure * strength)
    sliding = max(abs(slip) - s70, 0.0) / c.length * per_drift
    if lost > 1 - c.left_by_flexure + sliding:
        rate = per_drift / c.length if sliding > 0 else 0.0
        slope = rule.cracked_stiffness if s70 > rule.cracks_at else rule.stiffness
        by_strength = -rate * c.left_by_flexure / slope
        by_axial = brittleness * sliding + by_strength * by_compression
        return 1 - c.left_by_flexure + sliding, (
            math.copysign(rate, slip),
            by_axial,
            by_strength * by_span,
            0.0,
        )
    by_flexure = math.copysign(per_drift, whole) if abs(whole) > abs(own) else 0.0
    by_slip = (by_flexure or math.copysign(per_drift, own)) / c.length
    by_span = -c.onset / c.drift_range if shortest < span < longest else 0.0
    return lost, (by_slip, brittleness * drift_over_range, by_span, by_flexure)


@inlined
def _shear_friction(hoop_force: float, drift: float) -> float:
    """Elwood and Moehle's axial capacity at a drift; a newton, once there is none."""
    spare = 0.04 * (1 + _CRACK_SLOPE**2) / drift - _CRACK_SLOPE
    return max(hoop_force * _CRACK_SLOPE * max(spare, 1e-12), 1.0)


@inlined
def _undegraded_strength(t: ArakawaTerms, compression: float, span: float) -> Triple:
    """Q0, and its slopes against compression and shear span. See `aij.arakawa_shear_stress`."""
    ratio = min(max(span / t.depth, 1.0), 3.0) + 0.12
    by_span = -t.concrete / ratio**2 / t.depth if t.depth < span < 3 * t.depth else 0.0
    strength = t.concrete / ratio + t.hoops + t.by_axial * min(compression, t.most_axial)
    return strength, t.by_axial if compression < t.most_axial else 0.0, by_span
