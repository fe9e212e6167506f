"""What a pull on their columns, which a pushover does not have, would do to beam-column joints."""

import numpy as np

from ...materials.law import Floats
from ..brittle import BrittleFailures, JointStates

_HARDENING = 0.1
"""Assumed: the share by which the members round a joint gain strength as they yield. A joint that
falls this far short of the shear that they put on it takes all further drift."""


def added_utilisation(
    brittle: BrittleFailures, joints: JointStates, added_pressures: Floats, drifts: Floats
) -> Floats:
    """By step and by joint. ``drifts`` are those of the storeys round each.

    A weakened joint holds its strength, and the drift that its members would have taken then
    strains it.
    """
    strength = brittle.beam_column_joint_strengths(joints.pressure)
    weakened = brittle.beam_column_joint_strengths(joints.pressure + added_pressures)
    overload = np.minimum(joints.stressed, 1.0) * strength / weakened - 1
    share = np.clip(overload / _HARDENING, 0.0, 1.0)

    in_the_members = drifts / brittle.beam_column_joint_limit_strains - joints.strained
    by_step = np.diff(in_the_members, axis=0, prepend=in_the_members[:1])
    strained = joints.strained + np.cumsum(share * np.maximum(by_step, 0.0), axis=0)
    stressed = joints.stressed * strength / weakened
    return np.minimum(stressed, strained) - np.minimum(joints.stressed, joints.strained)
