"""How far the joints of outside frames slip."""

from collections.abc import Mapping

import numpy as np

from ..elements.batch import Batch, BatchResponse
from ..elements.interface import Interface
from ..simulation.mesher.build import MeshedModel


class OutsideSlip:
    """The largest at any point of a concrete face, along and across its member added, in mm."""

    def __init__(self, meshed: MeshedModel) -> None:
        joints = meshed.context.outside_joints
        self.exists = bool(joints)
        self._points = {
            batch: np.flatnonzero([place in joints for place in batch.places])
            for batch in meshed.batches.values()
            if joints and isinstance(batch, Interface)
        }

    def __call__(self, responses: Mapping[Batch, BatchResponse]) -> float:
        slips = (
            np.abs(responses[batch].deformation[points, 1]).max(initial=0.0)
            for batch, points in self._points.items()
            if batch in responses
        )
        return float(max(slips, default=0.0))
