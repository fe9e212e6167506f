"""The shear in a beam-column joint, and that which it may carry."""

from dataclasses import dataclass

import numpy as np

from ...standards import eurocode2 as ec2
from ...standards import eurocode8_part3 as ec8
from ...standards.eurocode2 import Figures
from .sheet import Sheet

_EXTERIOR_SHARE = 0.8
_LOWER_FRACTILE = 0.7  # of the mean tensile strength


@dataclass(frozen=True, kw_only=True)
class CheckedJoint:
    """Its strengths are means."""

    column_width: float
    column_depth: float
    between_bars: float
    """hjc: from the column's bars at one face to those at the other."""
    beam_width: float
    fc: float
    hoop_stress: float
    """ρ·fyw, of the hoops within it."""
    is_exterior: bool


class JointCapacity:
    """Under the ``axial`` compression of the column above. The ``sheet`` has the working."""

    def __init__(self, joint: CheckedJoint, *, axial: Figures, confidence: float) -> None:
        self.sheet = work = Sheet(bc=joint.column_width, hc=joint.column_depth)
        work.given(bw=joint.beam_width, hjc=joint.between_bars, N=np.maximum(axial, 0.0))
        work.given(fcm=joint.fc, CF=confidence, pwm=joint.hoop_stress)
        narrower, wider = sorted((joint.column_width, joint.beam_width))
        width = min(wider, narrower + joint.column_depth / 2)
        work.step("bj", "min(max(bc, bw), min(bc, bw) + hc/2)", width, "mm")
        fc = work.step("fc", "fcm/CF", joint.fc / confidence, "MPa")
        fcd = work.step("fcd", "fc/1.5", fc / ec2.CONCRETE_FACTOR, "MPa")
        pressure = work.step("σ", "N/(bc·hc)", work["N"] / (work["bc"] * work["hc"]), "MPa")
        area = width * joint.between_bars

        tension = _LOWER_FRACTILE * ec2.mean_tensile_strength(fc) / ec2.CONCRETE_FACTOR
        work.step("fctd", "0.7·0.3·fc^(2/3)/1.5", tension, "MPa")
        hoops = joint.hoop_stress / (confidence * ec2.STEEL_FACTOR)
        work.step("pw", "pwm/(1.15·CF)", hoops, "MPa")
        by_hoops = area * ec8.joint_tension_stress(tension, hoops, pressure)
        formula = "√((fctd + pw)·(fctd + σ))·bj·hjc"
        self.by_its_hoops = work.step("VRt", formula, by_hoops, "kN")
        """The shear for which its hoops suffice."""

        work.step("η", "0.6·(1 − fc/250)", ec2.cracked_strength_share(fc))
        share = _EXTERIOR_SHARE if joint.is_exterior else 1.0
        crushing = share * area * ec8.joint_crushing_stress(fc, fcd, pressure)
        formula = f"{share:g}·η·fcd·√(max(1 − σ/(η·fcd), 0))·bj·hjc"
        self.crushing = work.step("VR", formula, crushing, "kN")
        """The shear at which its diagonal strut crushes."""
