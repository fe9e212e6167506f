"""From sections' strain and curvature to their forces, through the laws of their fibres."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy import uintp as at  # an index that numba need not test for being negative

from ...materials.kernels.compiled_law import CompiledLaw, LawTable, gather
from ...materials.kernels.compiler import ThreadedKernel
from ...materials.law import Floats, Ints, Law
from ..batch import Group
from .sections import FibreSection

BENDING = 1, 3
"""The places of the curvatures in a deformation. The strain is first."""


class Fibres:
    """Those of one ``group``. ``table`` has their positions, areas and any second positions."""

    def __init__(self, group: Group, table: Floats) -> None:
        self.group, self.table = group, np.ascontiguousarray(table)
        sections, starts = np.unique(group.owners, return_index=True)
        self._sections = sections.astype(np.uint32)
        self._starts = np.append(starts, len(table)).astype(np.uint32)
        self._ways = table.shape[1] - 1

    def add(self, strains: Floats, state: Floats, stress: Floats, tangent: Floats) -> Floats:
        """Add their part to each section's ``stress`` and ``tangent``, and return their state."""
        law = self.group.law
        if not isinstance(law, LawTable):
            return self._add_any_law(strains, state, stress, tangent)
        trial = np.empty(state.shape)
        arrays = self._sections, self._starts, self.table, strains, state, trial, stress, tangent
        _summing(law.kind, self._ways)(len(self._sections), law.table, law.rows, *arrays)
        return trial

    def _add_any_law(
        self, strains: Floats, state: Floats, stress: Floats, tangent: Floats
    ) -> Floats:
        (law, owners, _), areas = self.group, self.table[:, 1:2]
        rows = np.zeros((len(owners), strains.shape[1]))
        rows[:, 0], rows[:, BENDING[: self._ways]] = 1.0, -self.table[:, ::2]
        pull, modulus, trial = law.respond((rows * strains[owners]).sum(1, keepdims=True), state)
        np.add.at(stress, owners, areas * pull * rows)
        np.add.at(tangent, owners, modulus * (areas * rows)[:, :, None] * rows[:, None, :])
        return trial


def fibres_by_law(sections: Sequence[FibreSection]) -> list[Fibres]:
    """The fibres of a row of sections."""
    laws: list[Law] = []
    layouts: dict[FibreSection, Floats] = {}
    for section in dict.fromkeys(sections):
        parts = []
        for fibres, law in section.parts:
            parts.append(np.column_stack([fibres, np.full(len(fibres), len(laws))]))
            laws.append(law)
        layouts[section] = np.vstack(parts)
    tables = [layouts[section] for section in sections]
    table, owners = np.vstack(tables), np.repeat(np.arange(len(tables)), [len(t) for t in tables])
    return [
        Fibres(Group(law, owners[points]), table[points, :-1])
        for law, points in gather(laws, table[:, -1].astype(int))
    ]


@cache
def _summing(law: type[CompiledLaw], ways: int) -> ThreadedKernel:
    """Strain, law and sums in one pass, for sections that bend one way or two."""
    point, by_name, (first, second) = law.point, law.by_name, BENDING

    def add(
        low: int,
        high: int,
        table: Any,
        rows: Ints,
        sections: Ints,
        starts: Ints,
        fibres: Floats,
        strains: Floats,
        state: Floats,
        trial: Floats,
        stress: Floats,
        tangent: Floats,
    ) -> None:
        before, after = by_name(state), by_name(trial)
        for listed in range(at(low), at(high)):
            e = sections[listed]
            axial, bent = strains[e, 0], strains[e, first]
            bent_across = strains[e, second] if ways == 2 else 0.0
            n = ny = nz = k = ky = kyy = kz = kyz = kzz = 0.0  # force, stiffness, their moments
            for f in range(starts[listed], starts[listed + at(1)]):
                y, area, z = fibres[f, 0], fibres[f, 1], fibres[f, 2] if ways == 2 else 0.0
                strain = axial - y * bent - z * bent_across
                pull, modulus = point(table[rows[f]], before[f], after[f], strain)
                pull, modulus = area * pull, area * modulus
                n, ny, nz = n + pull, ny + pull * y, nz + pull * z
                k, ky, kz = k + modulus, ky + modulus * y, kz + modulus * z
                kyy, kyz, kzz = kyy + modulus * y * y, kyz + modulus * y * z, kzz + modulus * z * z
            stress[e, 0] += n
            tangent[e, 0, 0] += k
            for place, moment, coupling, bending in ((first, ny, ky, kyy), (second, nz, kz, kzz)):
                if place < 2 * ways:
                    stress[e, place] -= moment
                    tangent[e, 0, place] -= coupling
                    tangent[e, place, 0] -= coupling
                    tangent[e, place, place] += bending
            if ways == 2:
                tangent[e, first, second] += kyz
                tangent[e, second, first] += kyz

    return ThreadedKernel(add, f"{law.__name__}.in{ways}")
