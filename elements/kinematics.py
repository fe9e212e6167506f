"""The kernels between displacements and deformations, compiled for each size of element."""

from functools import cache
from typing import NamedTuple

from numpy import uintp as at  # an index that numba need not test for being negative

from ..materials.kernels.compiler import ThreadedKernel
from ..materials.kernels.vectors import WIDTH, load, scratch, spread, store, store_first
from ..materials.law import Floats, Ints


class Kernels(NamedTuple):
    """See `Batch` for the arrays, which like elements share: element e has ``rows[kinds[e]]``.

    The first takes each kind's rows transposed, and starts the stresses and tangents with their
    linear parts. The last two work on the elements ``listed[low:high]``.
    """

    deform: ThreadedKernel
    add_forces: ThreadedKernel
    add_stiffness: ThreadedKernel


@cache
def kernels(points: int, components: int, size: int) -> Kernels:
    """For elements of so many points, deformations at each, and degrees of freedom."""
    strains, padded = points * components, size + -size % WIDTH
    all_slopes, all_rates, whole_matrix = strains * components, strains * padded, size * padded

    def deform(
        low: int,
        high: int,
        kinds: Ints,
        columns: Floats,
        rigidities: Floats,
        vector: Floats,
        dofs: Ints,
        own: Floats,
        deformation: Floats,
        stress: Floats,
        tangent: Floats,
    ) -> None:
        listed, moved, slopes = dofs.ravel(), own.ravel(), tangent.ravel()
        for e in range(low, high):
            matrix = kinds[at(e)] * size * strains
            elastic = kinds[at(e)] * strains
            for k in range(0, all_slopes, WIDTH):
                store_first(all_slopes - k, tangent, e * all_slopes + k, spread(0.0))
            for a in range(strains):
                diagonal = e * all_slopes + a * components + a % components
                slopes[at(diagonal)] = rigidities[at(elastic + a)]
            for a in range(0, strains, WIDTH):
                total = spread(0.0)
                for j in range(size):
                    moved[at(e * size + j)] = movement = vector[listed[at(e * size + j)]]
                    total = total + movement * load(columns, matrix + j * strains + a)
                store_first(strains - a, deformation, e * strains + a, total)
                linear = load(rigidities, elastic + a) * total
                store_first(strains - a, stress, e * strains + a, linear)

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
        stresses, force = stress.ravel(), scratch(padded)
        for e in listed[low:high]:
            kind = kinds[e]
            for j in range(0, size, WIDTH):
                total = spread(0.0)
                for a in range(strains):
                    weighted = weights[kind, a // components] * stresses[at(e * strains + a)]
                    total = total + weighted * load(rows, (kind * strains + a) * size + j)
                for i in range(size if len(geometry) else 0):
                    turned = stresses[at(e * strains)] * own[e, i]
                    total = total + turned * load(geometry, (kind * size + i) * size + j)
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
        matrix, slopes, places = rows.ravel(), tangent.ravel(), slots.ravel()
        rates, line, turn = scratch(all_rates), scratch(whole_matrix), scratch(padded)
        for e in listed[low:high]:
            kind = kinds[e]
            for j in range(0, size if len(geometry) else 0, WIDTH):
                total = spread(0.0)
                for i in range(size):
                    total = total + own[e, i] * load(geometry, (kind * size + i) * size + j)
                store(turn, j, total)
            for j in range(0, size, WIDTH):
                axial_rates = spread(0.0)
                for a in range(strains):
                    total, point = spread(0.0), kind * strains + a - a % components
                    for b in range(components):
                        slope = slopes[at((e * strains + a) * components + b)]
                        total = total + slope * load(rows, (point + b) * size + j)
                    axial_rates = total if a == 0 else axial_rates
                    store(rates, a * padded + j, weights[kind, a // components] * total)
                for i in range(size):
                    total = spread(0.0)
                    for a in range(strains):
                        entry = matrix[at((kind * strains + a) * size + i)]
                        total = total + entry * load(rates, a * padded + j)
                    if len(geometry):
                        p_delta = stress[e, 0] * load(geometry, (kind * size + i) * size + j)
                        total = total + p_delta + turn[i] * axial_rates
                    store(line, i * padded + j, total)
            for i in range(size):
                for j in range(size):
                    slot = places[at((e * size + i) * size + j)]
                    if slot != nowhere:
                        values[slot] += line[i * padded + j]

    made = deform, add_forces, add_stiffness
    return Kernels(*(ThreadedKernel(f, f"{f.__name__}.{points}x{components}x{size}") for f in made))
