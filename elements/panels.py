"""Wall panels: four-node membranes of cracked concrete with smeared bars."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from ..materials.kernels.compiled_law import LawTable, gather
from ..materials.kernels.compiler import ThreadedKernel
from ..materials.kernels.schedule import Call
from ..materials.law import Floats, Ints, Law
from ..materials.walls.cracked_concrete import CrackedConcrete
from .batch import Applied, Batch, BatchResponse, Group, State, Steering, Totals, in_parallel
from .places import Place
from .softening import without_softening

_CORNERS = np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]], dtype=float)


@dataclass(frozen=True)
class PanelSection:
    """A thickness of concrete. ``bars`` holds (axis, steel ratio, law), with x as axis 0."""

    thickness: float
    concrete: Law
    bars: tuple[tuple[int, float, Law], ...] = ()
    slip: float = 0.0
    """The share of the strain along y that its bars escape by slipping out of an anchorage."""


class _Smeared(NamedTuple):
    """Bars at Gauss points. Each takes the share ``grips`` of the strain along its axis."""

    points: Ints
    axes: Ints
    ratios: Floats
    grips: Floats


class Panels(Batch):
    """Bilinear quadrilaterals with 2 × 2 Gauss points; corners run anticlockwise.

    A response holds (εx, εy, γ) and (σx, σy, τ) at four points an element.
    """

    def __init__(
        self,
        dofs: Ints,
        corners: Floats,
        sections: Sequence[PanelSection],
        places: Sequence[Place] = (),
    ) -> None:
        rows, areas = _strain_rows(corners)
        self.corners = corners
        self.thicknesses = np.array([section.thickness for section in sections])
        self.volumes = areas * self.thicknesses[:, None]
        """What each of a panel's points stands for."""
        element_of = np.repeat(np.arange(len(sections)), 4)
        self._concrete = [
            Group(law, points) for law, points in gather([s.concrete for s in sections], element_of)
        ]
        groups = [Group(law, element_of[points]) for law, points, _ in self._concrete]

        layers = [(e, *bars) for e, section in enumerate(sections) for bars in section.bars]
        layer_of = np.repeat(np.arange(len(layers)), 4)
        table = np.array([layer[:3] for layer in layers]).reshape(-1, 3)[layer_of]
        slips = np.array([section.slip for section in sections])
        self._bars = []
        for law, points in gather([layer[3] for layer in layers], layer_of):
            elements, axes = table[points, :2].T.astype(np.int64)
            groups.append(Group(law, elements, "wall bar"))
            grips = 1 - slips[elements] * axes
            at = 4 * elements + points % 4
            self._bars.append(
                (
                    law,
                    _Smeared(at.astype(np.uint32), axes.astype(np.uint32), table[points, 2], grips),
                )
            )
        super().__init__(dofs, rows, self.volumes, groups, places)

    def apply_laws(self, call: Call, deformation: Floats, state: State, totals: Totals) -> Applied:
        split = len(self._concrete)
        trial, _ = in_parallel(call, self._concrete, deformation, state[:split], totals)
        for (law, bars), committed in zip(self._bars, state[split:], strict=True):
            trial += (_add_bars(call, law, bars, deformation, committed, *totals),)
        return trial, ()

    def steered(self, call: Call, tangent: Floats, steering: Steering) -> Floats:
        firmer = np.empty(tangent.shape)
        call(without_softening, len(tangent), steering.firmness, tangent, firmer)
        return firmer

    def damage(self, response: BatchResponse) -> Floats:
        """(n, 2): each panel's worst strains, over those at which it cracks and crushes."""
        worst = np.zeros((4 * len(self), 2))
        columns = [CrackedConcrete.column(name) for name in ("cracked", "crushed")]
        for group, state in zip(self._concrete, response.state, strict=False):
            worst[group.owners] = state[:, columns]
        return worst.reshape(-1, 4, 2).max(axis=1)


def _strain_rows(corners: Floats) -> tuple[Floats, Floats]:
    """Strain rows (4n, 3, 8) and the area (n, 4) that each Gauss point stands for."""
    gauss = _CORNERS / np.sqrt(3)
    natural = _CORNERS.T[None] * (1 + gauss[:, ::-1, None] * _CORNERS.T[None, ::-1]) / 4
    jacobian = np.einsum("qak,nkb->nqab", natural, corners)
    areas = np.linalg.det(jacobian)
    if not (areas > 0).all():
        raise ValueError(f"panel {np.argmin(areas.min(axis=1))} is inside out or has no area")
    gradient = np.linalg.solve(jacobian, natural[None]).reshape(-1, 2, 4)
    rows = np.zeros((len(gradient), 3, 8))
    rows[:, 0, 0::2] = rows[:, 2, 1::2] = gradient[:, 0]
    rows[:, 1, 1::2] = rows[:, 2, 0::2] = gradient[:, 1]
    return rows, areas


def _add_bars(
    call: Call,
    law: Law,
    bars: _Smeared,
    strain: Floats,
    state: Floats,
    stress: Floats,
    tangent: Floats,
) -> Floats:
    """Add some bars' part to ``stress`` and ``tangent``, and return their state."""
    trial, (points, axes, ratios, grips) = np.empty(state.shape), bars

    def add_any_law() -> None:
        pull, modulus, trial[:] = law.respond((grips * strain[points, axes])[:, None], state)
        stress[points, axes] += ratios * pull[:, 0]
        tangent[points, axes, axes] += ratios * grips * modulus[:, 0, 0]

    if isinstance(law, LawTable):
        arrays = *bars, strain, state, trial, stress, tangent
        call(_smearing(law.kind), len(state), law.table, law.rows, *arrays)
    else:
        call(add_any_law)
    return trial


@cache
def _smearing(law: Any) -> ThreadedKernel:
    point, by_name = law.point, law.by_name

    def add(
        low: int,
        high: int,
        table: Any,
        rows: Ints,
        points: Ints,
        axes: Ints,
        ratios: Floats,
        grips: Floats,
        strain: Floats,
        state: Floats,
        trial: Floats,
        stress: Floats,
        tangent: Floats,
    ) -> None:
        before, after = by_name(state), by_name(trial)
        strains, stresses, slopes = strain.ravel(), stress.ravel(), tangent.ravel()
        for k in range(np.uintp(low), np.uintp(high)):
            along = np.uintp(3 * points[k] + axes[k])
            pull, modulus = point(table[rows[k]], before[k], after[k], grips[k] * strains[along])
            stresses[along] += ratios[k] * pull
            slopes[np.uintp(3) * along + axes[k]] += ratios[k] * grips[k] * modulus

    return ThreadedKernel(add, f"{law.__name__}.smeared")
