"""The interface element: two points that open and slip, and laws that act on that in parallel."""

from collections.abc import Mapping, Sequence
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from ..materials.kernels.compiled_law import CompiledLaw, gather
from ..materials.kernels.compiler import compiled
from ..materials.kernels.schedule import Call
from ..materials.law import Floats, Ints, Law
from ..materials.plugins import Guarded
from .batch import Applied, Batch, BatchResponse, Group, State, Steering, Totals, in_parallel
from .geometry import relative, turned, unit
from .places import Place


def joint_rows(normals: Floats, first_arms: Floats, second_arms: Floats) -> Floats:
    """Rows (n, 2, 6) giving opening and slip. A normal points from the first side to the second.

    Slip is positive a quarter turn clockwise from the normal: to the right, if the second side
    is on top.
    """
    across, _ = unit(normals)
    rows = [relative(axis, first_arms, second_arms) for axis in (across, -turned(across))]
    return np.stack(rows, axis=1)


class Interface(Batch):
    """Joint points, each with a tributary area and its own named mechanisms.

    Build it with `between`. Its response's ``deformation`` is (opening, slip) and its
    ``stress`` (normal, shear).
    """

    def __init__(
        self,
        dofs: Ints,
        rows: Floats,
        areas: Floats,
        mechanisms: Sequence[Mapping[str, Law]],
        places: Sequence[Place] = (),
    ) -> None:
        groups = []
        for name in dict.fromkeys(name for point in mechanisms for name in point):
            owners = np.flatnonzero([name in point for point in mechanisms])
            laws = [mechanisms[owner][name] for owner in owners.tolist()]
            groups += [Group(law, owners[points], name) for law, points in gather(laws)]
        super().__init__(dofs, rows, areas[:, None], groups, places)
        self.areas = areas

    @classmethod
    def between(
        cls,
        first: ArrayLike,
        second: ArrayLike,
        normals: ArrayLike,
        areas: ArrayLike,
        mechanisms: Mapping[str, Law],
        *,
        first_arms: ArrayLike = (0.0, 0.0),
        second_arms: ArrayLike = (0.0, 0.0),
    ) -> Self:
        """Join the nodes whose degrees of freedom are the rows of ``first`` and ``second``.

        A row is (x, y), or (x, y, rotation) with an arm from the node to the joint face.
        ``normals`` point from the first side to the second.
        """
        sides = np.asarray(first), np.asarray(second)
        count = len(sides[0])
        normal, *arms = (
            np.broadcast_to(np.asarray(vector, dtype=float), (count, 2))
            for vector in (normals, first_arms, second_arms)
        )
        for side, arm in zip(sides, arms, strict=True):
            if side.shape not in ((count, 2), (count, 3)) or (side.shape[1] == 2 and arm.any()):
                raise ValueError("each side needs (x, y) a point, and a rotation if it has an arm")
        used = [*range(sides[0].shape[1]), *range(3, 3 + sides[1].shape[1])]
        rows = joint_rows(normal, *arms)[:, :, used]
        area = np.broadcast_to(np.asarray(areas, dtype=float), count).copy()
        laws = {
            n: law if isinstance(law, CompiledLaw) else Guarded(law)
            for n, law in mechanisms.items()
        }
        if any(law.components != 2 for law in laws.values()):
            raise ValueError("a joint's laws need two components: opening and slip")
        return cls(np.hstack(sides), rows, area, [laws] * count)

    def apply_laws(self, call: Call, deformation: Floats, state: State, totals: Totals) -> Applied:
        return in_parallel(call, self.groups, deformation, state, totals, shared=True)

    def steered(self, call: Call, tangent: Floats, steering: Steering) -> Floats:
        """With friction's pressure held, whether an opening changes it or a slip up the flanks."""
        if not steering.symmetrised:
            return tangent
        held = np.empty(tangent.shape)
        call(np.copyto, held, tangent)
        call(_hold_pressure, held)
        return held

    def shares(self, response: BatchResponse) -> dict[str, Floats]:
        """Each mechanism's (normal, shear) stress at every point."""
        shares = {group.subject: np.zeros((len(self), 2)) for group in self.groups}
        for group, stress in zip(self.groups, response.shares, strict=True):
            shares[group.subject][group.owners] += stress
        return shares


@compiled
def _hold_pressure(tangent: Floats) -> None:
    for point in tangent:
        if abs(point[0, 1]) < point[0, 0]:
            point[1, 1] -= (point[1, 0] - point[0, 1]) * point[0, 1] / point[0, 0]
            point[1, 0] = point[0, 1]
        else:
            point[0, 1] = point[1, 0] = 0.0
