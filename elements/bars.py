"""Axial elements: braces, prestressed rods, bars in walls, and ties between floors."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..materials.law import Floats, Ints, Law, gather
from .batch import (
    Batch,
    BatchResponse,
    Group,
    State,
    add_p_delta,
    deform,
    in_parallel,
    integrate,
    relative,
    turned,
    unit,
)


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

    def __init__(self, dofs: Ints, bars: Sequence[Bar], places: Sequence[str] = ()) -> None:
        groups = []
        for subject in dict.fromkeys(bar.subject for bar in bars):
            owners = np.flatnonzero([bar.subject == subject for bar in bars])
            laws = [bars[owner].law for owner in owners]
            groups += [Group(law, owners[points], subject) for law, points in gather(laws)]
        super().__init__(dofs, groups, places)
        axis, lengths = unit(np.array([bar.span for bar in bars], dtype=float))
        arms = np.hsplit(np.array([bar.arms for bar in bars], dtype=float), 2)
        self._lengths = lengths[:, None]
        self._rows = (relative(axis, *arms) / self._lengths)[:, None, :]
        leans = np.array([[bar.p_delta] for bar in bars])
        sway = relative(turned(axis), *arms) / np.sqrt(self._lengths) * leans
        self._geometry = sway[:, :, None] * sway[:, None, :]
        self._areas = np.array([[bar.area] for bar in bars], dtype=float)
        self._prestrain = np.array([[bar.prestrain] for bar in bars], dtype=float)

    def respond(self, displacement: Floats, state: State) -> BatchResponse:
        strain = deform(self._rows, displacement) + self._prestrain
        stress, modulus, trial, _ = in_parallel(self.groups, strain, state)
        axial, rigidity = stress * self._areas, modulus * self._areas[:, :, None]
        force, stiffness = integrate(self._rows, self._lengths, axial, rigidity)
        add_p_delta(self._geometry, self._rows, displacement, axial, rigidity, force, stiffness)
        return BatchResponse(force, stiffness, trial, strain, axial, rigidity)


class Links(Batch):
    """Linear springs on any weighted sum of displacements, such as the mean of a floor."""

    def __init__(self, dofs: Ints, weights: Floats, stiffness: float) -> None:
        super().__init__(dofs, [])
        self._rows = np.ascontiguousarray(weights[:, None, :])
        self._tangent = np.full((len(dofs), 1, 1), stiffness)

    def respond(self, displacement: Floats, state: State) -> BatchResponse:
        stretch = deform(self._rows, displacement)
        pull = self._tangent[:, 0] * stretch
        force, stiffness = integrate(self._rows, np.ones_like(pull), pull, self._tangent)
        return BatchResponse(force, stiffness, state, stretch, pull, self._tangent)
