"""Beam-column joints as scissors: the beams turn against the columns as the panel shears."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..materials.kernels.compiled_law import gather
from ..materials.law import Ints, Law
from .batch import Batch, Group
from .places import Place


class BeamColumnJoint(NamedTuple):
    """A panel of ``area`` in plan and ``height``, in a column of ``column_area``."""

    area: float
    height: float
    lever: float
    """The moment that the beams hand to the columns, over the panel's shear."""
    column_area: float
    law: Law


class BeamColumnJoints(Batch):
    """Panels on the turns of the beams and the columns, and the rises of a column's head and
    of the floor on it. A response's ``stress`` is the panel's shear and the column's stress.
    """

    def __init__(
        self, dofs: Ints, joints: Sequence[BeamColumnJoint], places: Sequence[Place] = ()
    ) -> None:
        area, height, lever, column_area = np.array([joint[:4] for joint in joints]).T
        rows = np.zeros((len(joints), 2, 4))
        rows[:, 0, :2] = np.outer(lever / height, [-1, 1])
        rows[:, 1, 2:] = np.outer(column_area / area / height, [-1, 1])
        groups = [Group(law, points) for law, points in gather([c.law for c in joints])]
        super().__init__(dofs, rows, (area * height)[:, None], groups, places)
