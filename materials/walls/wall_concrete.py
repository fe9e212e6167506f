"""The concrete of a wall under cycles: struts that keep a set, and cracks that resist closing."""

from dataclasses import dataclass
from typing import NamedTuple

from ..kernels.compiled_law import CompiledLaw, Pair, Triple, TripleAnswer, require_positive
from ..kernels.compiler import inlined
from ..law import ROUND_OFF
from ..members.concrete import RESIDUAL
from .cracked_concrete import CRUSHES_AT, CrackedConcrete, tension_secant
from .principal_axes import coaxial, principal, side_by_side, strain_along

BOND_QUARTERED_AT = 0.0003
"""Tuned: the strain after cracking that leaves a quarter of the tensile strength."""
LEAST_SOFTENING = 0.4
"""Tuned. Without a floor, the strain in one crack, and so the mesh, would set the strength."""
MOST_SPLIT = 5.0
"""The strain across a strut counts up to this many times its elastic shortening. Cracks that open
while it is idle, as at a toe that the last half-cycle lifted, do not weaken it."""
WEDGED_AFTER = 0.0003
"""The strain by which a crack closes before its faces resist in full."""


@dataclass
class Strain:
    """A plane strain that a point remembers."""

    x: float
    y: float
    shear: float


@dataclass(frozen=True)
class WallConcrete(CompiledLaw):
    """Rotating smeared cracks with plastic offsets, after Vecchio: (εx, εy, γ) to (σx, σy, τ).

    The stress is coaxial with what the strain has beyond its permanent part. Once cracked,
    tension follows ft/(1 + (ε − εcr)/0.0003)², and unloads on a secant. Compression follows a
    parabola to εc = 2·fc/Ec and a line to 0.2·fc over ``softening_strain``, scaled by Vecchio and
    Collins's 1/(0.8 + 0.34·ε1/εc) within 0.4 to 1. It unloads to Karsan and Jirsa's set, which
    stays in the direction in which it arose. Damage is shared by all directions and never heals.

    The faces of a crack no longer fit, so they resist its closing with the stress ``wedging``,
    as friction would. It fades with the envelope as they crush. Poisson's ratio is zero.
    """

    fc: float
    Ec: float
    ft: float
    softening_strain: float
    wedging: float = 0.0
    crushes_at: float = CRUSHES_AT
    """The shortening over εc that counts as crushing."""

    components = 3
    in_lanes = True

    class Constants(NamedTuple):
        modulus: float
        cracking: float  # εcr
        peak: float  # εc
        fall: float  # of the stress over fc, against the shortening over εc
        wedge_modulus: float
        crushes_at: float

    @dataclass
    class State(CrackedConcrete.State):
        split: float  # the largest strain across a working strut, over εc
        permanent: Strain
        slid: Strain  # what the cracks' faces have let pass

    events = CrackedConcrete.events

    def __post_init__(self) -> None:
        require_positive(self, "fc", "Ec", "ft", "softening_strain")
        if self.wedging < 0:
            raise ValueError("WallConcrete: wedging cannot be negative")

    def constants(self) -> Constants:
        peak = 2 * self.fc / self.Ec
        fall = (1 - RESIDUAL) * peak / self.softening_strain
        return self.Constants(
            self.Ec, self.ft / self.Ec, peak, fall, self.wedging / WEDGED_AFTER, self.crushes_at
        )

    @staticmethod
    @inlined
    def point(
        c: Constants, old: State, new: State, x: float, y: float, shear: float
    ) -> TripleAnswer:
        struts = _struts(c, old, new, x, y, shear)
        if old.cracked > 1:
            return side_by_side(struts, _wedges(c, old, new, x, y, shear))
        new.slid.x, new.slid.y, new.slid.shear = x, y, shear
        return struts


@inlined
def _struts(
    c: WallConcrete.Constants,
    old: WallConcrete.State,
    new: WallConcrete.State,
    x: float,
    y: float,
    shear: float,
) -> TripleAnswer:
    """The concrete between the cracks."""
    kept = old.permanent
    axes = principal(x - kept.x, y - kept.y, shear - kept.shear)
    major, minor = axes.major, axes.minor

    reach = major / c.cracking
    new.cracked = max(old.cracked, reach)
    pull, pull_rate = tension_secant(new.cracked, c.cracking / BOND_QUARTERED_AT)
    pull_rate *= (reach > old.cracked * (1 + ROUND_OFF)) / c.cracking

    across = min(major, -MOST_SPLIT * minor) / c.peak
    new.split = max(old.split, across)
    softening, softening_rate = _softening(new.split)
    softening_rate *= (across > old.split * (1 + ROUND_OFF)) / c.peak
    by_major, by_minor = softening_rate, 0.0
    if major > -MOST_SPLIT * minor:
        by_major, by_minor = 0.0, -MOST_SPLIT * softening_rate

    # The envelope is entered where the strut left it, whichever way the strut now lies.
    reach = _permanent(old.crushed)[0] - minor / c.peak
    crushes = reach > old.crushed * (1 + ROUND_OFF)
    new.crushed = reach if crushes else old.crushed
    new.spent = new.crushed / c.crushes_at
    level, slope = _envelope(new.crushed, c.fall)
    lost, lost_rate = _permanent(new.crushed)
    springs_back = new.crushed - lost
    push = level / springs_back if new.crushed > 0 else 1.0
    push_rate = (push * (1 - lost_rate) - slope) / (springs_back * c.peak) if crushes else 0.0
    limit = -springs_back * c.peak  # the strain that is elastic

    # Principal stresses over Ec, and their slopes against the major and the minor strain.
    if minor > 0:
        s2, d21, d22 = pull * minor, pull_rate * minor, pull
    else:
        whole = -level * c.peak if crushes else push * minor
        s2, d21 = softening * whole, by_major * whole
        d22 = softening * (slope if crushes else push) + by_minor * whole
    if major > 0:
        s1, d11, d12 = pull * major, pull + pull_rate * major, 0.0
    elif crushes and major < limit:
        s1, d11, d12 = s2, 0.0, d22
    else:
        s1, d11, d12 = softening * push * major, softening * push, softening * push_rate * major

    flow = strain_along(axes, min(major - limit, 0.0), min(minor - limit, 0.0))
    _advance(kept, new.permanent, flow)
    return coaxial(axes, c.modulus, (s1, s2), ((d11, d12), (d21, d22)))


@inlined
def _wedges(
    c: WallConcrete.Constants,
    old: WallConcrete.State,
    new: WallConcrete.State,
    x: float,
    y: float,
    shear: float,
) -> TripleAnswer:
    """The faces of the cracks: elastic and perfectly plastic, between the wedging and nothing."""
    slid = old.slid
    axes = principal(x - slid.x, y - slid.y, shear - slid.shear)
    # The bound changes slowly, so it is taken from the last step and has no slope.
    sound = 2 * _envelope(max(old.crushed, 1.0), c.fall)[0]
    limit = -WEDGED_AFTER * sound * (1 - 1 / max(old.cracked, 1.0))
    major, minor = min(max(axes.major, limit), 0.0), min(max(axes.minor, limit), 0.0)
    _advance(slid, new.slid, strain_along(axes, axes.major - major, axes.minor - minor))
    slopes = (1.0 * (limit < axes.major < 0), 0.0), (0.0, 1.0 * (limit < axes.minor < 0))
    return coaxial(axes, c.wedge_modulus, (major, minor), slopes)


@inlined
def _advance(old: Strain, new: Strain, flow: Triple) -> None:
    new.x, new.y, new.shear = old.x + flow[0], old.y + flow[1], old.shear + flow[2]


@inlined
def _softening(split: float) -> Pair:
    """The share of its strength that a strut keeps, and its slope."""
    share = 1 / (0.8 + 0.34 * split)
    if LEAST_SOFTENING < share < 1:
        return share, -0.34 * share**2
    return min(max(share, LEAST_SOFTENING), 1.0), 0.0


@inlined
def _envelope(x: float, fall: float) -> Pair:
    """The stress over Ec·εc, and its slope."""
    if x <= 1:
        return x - x**2 / 2, 1 - x
    level = 1 - fall * (x - 1)
    return (level / 2, -fall / 2) if level > RESIDUAL else (RESIDUAL / 2, 0.0)


@inlined
def _permanent(x: float) -> Pair:
    """The set after a shortening x, both over εc, and its slope: Karsan and Jirsa's, smoothed."""
    share = x / (x + 1.58)
    return 0.71 * x * share, 0.71 * share * (2 - share)
