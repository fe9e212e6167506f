"""The kernels between displacements and deformations, compiled for each size of element."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy import uintp as at  # an index that numba need not test for being negative

from ..materials.kernels.compiler import ThreadedKernel
from ..materials.kernels.vectors import WIDTH, load, spread, store
from ..materials.law import Floats, Ints


class Kernels(NamedTuple):
    """See `Batch` for the arrays, which like elements share: element e has ``rows[kinds[e]]``.

    The last two work on the elements ``listed[low:high]``.
    """

    deform: ThreadedKernel
    add_forces: ThreadedKernel
    add_stiffness: ThreadedKernel


@cache
def kernels(points: int, components: int, size: int) -> Kernels:
    """For elements of so many points, deformations at each, and degrees of freedom."""
    strains, padded = points * components, size + -size % WIDTH

    def deform(
        low: int,
        high: int,
        kinds: Ints,
        rows: Floats,
        vector: Floats,
        dofs: Ints,
        birth: Floats,
        own: Floats,
        deformation: Floats,
    ) -> None:
        matrix, found = rows.ravel(), deformation.ravel()
        for e in range(low, high):
            for j in range(size):
                own[at(e), j] = vector[dofs[at(e), j]] - birth[at(e), j]
            for a in range(strains):
                total, row = 0.0, kinds[at(e)] * strains + a
                for j in range(size):
                    total += matrix[at(row * size + j)] * own[at(e), j]
                found[at(e * strains + a)] = total

    def add_forces(
        low: int,
        high: int,
        listed: Ints,
        kinds: Ints,
        rows: Floats,
        weights: Floats,
        geometry: Floats,
        own: Floats,
        stress: Floats,
        targets: Ints,
        vector: Floats,
        nowhere: int,
    ) -> None:
        stresses, force = stress.ravel(), np.empty(padded)
        for e in listed[low:high]:
            kind = kinds[e]
            for j in range(0, size, WIDTH):
                total = spread(0.0)
                for a in range(strains):
                    weighted = weights[kind, a // components] * stresses[at(e * strains + a)]
                    total = total + spread(weighted) * load(rows, (kind * strains + a) * size + j)
                for i in range(size if len(geometry) else 0):
                    turned = stresses[at(e * strains)] * own[e, i]
                    total = total + spread(turned) * load(geometry, (kind * size + i) * size + j)
                store(force, j, total)
            for j in range(size):
                if targets[e, j] != nowhere:
                    vector[targets[e, j]] += force[j]

    def add_stiffness(
        low: int,
        high: int,
        listed: Ints,
        kinds: Ints,
        rows: Floats,
        weights: Floats,
        geometry: Floats,
        own: Floats,
        stress: Floats,
        tangent: Floats,
        slots: Ints,
        values: Floats,
        nowhere: int,
    ) -> None:
        matrix, slopes = rows.ravel(), tangent.ravel()
        rates, line = np.empty(strains * padded), np.empty(size * padded)
        for e in listed[low:high]:
            kind = kinds[e]
            for j in range(0, size, WIDTH):
                for a in range(strains):
                    total, point = spread(0.0), kind * strains + a - a % components
                    for b in range(components):
                        slope = slopes[at((e * strains + a) * components + b)]
                        total = total + spread(slope) * load(rows, (point + b) * size + j)
                    store(rates, a * padded + j, total)
                for i in range(size):
                    total = spread(0.0)
                    for a in range(strains):
                        entry = matrix[at((kind * strains + a) * size + i)]
                        weighted = weights[kind, a // components] * entry
                        total = total + spread(weighted) * load(rates, a * padded + j)
                    if len(geometry):
                        turn = 0.0
                        for k in range(size):
                            turn += geometry[kind, i, k] * own[e, k]
                        p_delta = spread(stress[e, 0]) * load(
                            geometry, (kind * size + i) * size + j
                        )
                        total = total + p_delta + spread(turn) * load(rates, j)
                    store(line, i * padded + j, total)
            for i in range(size):
                for j in range(size):
                    if slots[e, i, j] != nowhere:
                        values[slots[e, i, j]] += line[i * padded + j]

    made = deform, add_forces, add_stiffness
    return Kernels(*(ThreadedKernel(f, f"{f.__name__}.{points}x{components}x{size}") for f in made))
