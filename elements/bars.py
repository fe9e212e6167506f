"""Axial elements: braces, prestressed rods, bars in walls, and ties between floors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..materials.kernels.compiled_law import Elastic, gather
from ..materials.kernels.compiler import compiled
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
        call(_prestrained, deformation, self._prestrain, strain)
        applied = in_parallel(call, self.groups, strain, state, totals)
        call(_over_areas, self._areas, *totals)
        return applied


@compiled
def _prestrained(deformation: Floats, prestrain: Floats, strain: Floats) -> None:
    for e in range(len(strain)):
        strain[e, 0] = deformation[e, 0] + prestrain[e, 0]


@compiled
def _over_areas(areas: Floats, stress: Floats, modulus: Floats) -> None:
    for e in range(len(areas)):
        stress[e, 0] *= areas[e, 0]
        modulus[e, 0, 0] *= areas[e, 0]


def links(dofs: Ints, weights: Floats, stiffness: float) -> Batch:
    """Linear springs on any weighted sum of displacements, such as the mean of a floor."""
    count = len(dofs)
    groups = [Group(law, points) for law, points in gather([Elastic(stiffness)] * count)]
    return Batch(dofs, weights[:, None, :], np.ones((count, 1)), groups)
