"""Axial elements: braces, prestressed rods, bars in walls, and ties between floors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..materials.kernels.compiled_law import Elastic, gather
from ..materials.kernels.schedule import Call
from ..materials.law import Floats, Ints, Law
from .batch import Applied, Batch, Group, State, Totals, in_parallel
from .geometry import relative, turned, unit
from .places import Place


@dataclass(frozen=True)
class Bar:
    """A pin-ended bar along ``span``, whose ends are on ``arms`` from two nodes."""

    span: tuple[float, float]
    arms: tuple[float, float, float, float]
    area: float
    law: Law
    subject: str = "bar"
    prestrain: float = 0.0
    p_delta: bool = False


class Bars(Batch):
    """Bars on six degrees of freedom each. A response's ``stress`` is the axial force."""

    def __init__(self, dofs: Ints, bars: Sequence[Bar], places: Sequence[Place] = ()) -> None:
        groups = [Group(law, points) for law, points in gather([bar.law for bar in bars])]
        self._subjects = [bar.subject for bar in bars]
        axis, lengths = unit(np.array([bar.span for bar in bars], dtype=float))
        lengths, arms = lengths[:, None], np.hsplit(np.array([bar.arms for bar in bars], float), 2)
        rows = (relative(axis, *arms) / lengths)[:, None, :]
        sway = relative(turned(axis), *arms) / np.sqrt(lengths) * [[bar.p_delta] for bar in bars]
        super().__init__(dofs, rows, lengths, groups, places, sway[:, :, None] * sway[:, None, :])
        self._areas = np.array([[bar.area] for bar in bars], dtype=float)
        self._prestrain = np.array([[bar.prestrain] for bar in bars], dtype=float)

    def subject(self, group: int, point: int) -> str:
        return self._subjects[self.groups[group].owners[point]]

    def apply_laws(self, call: Call, deformation: Floats, state: State, totals: Totals) -> Applied:
        strain = np.empty(deformation.shape)
        call(np.add, deformation, self._prestrain, strain)
        applied, (force, rigidity) = in_parallel(call, self.groups, strain, state, totals), totals
        call(np.multiply, force, self._areas, force)
        call(np.multiply, rigidity, self._areas[:, :, None], rigidity)
        return applied


def links(dofs: Ints, weights: Floats, stiffness: float) -> Batch:
    """Linear springs on any weighted sum of displacements, such as the mean of a floor."""
    count = len(dofs)
    groups = [Group(law, points) for law, points in gather([Elastic(stiffness)] * count)]
    return Batch(dofs, weights[:, None, :], np.ones((count, 1)), groups)
