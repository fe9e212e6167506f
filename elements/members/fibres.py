"""From sections' strain and curvature to their forces, through the laws of their fibres."""

from collections.abc import Sequence
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np
from numpy import uintp as at  # an index that numba need not test for being negative

from ...materials.kernels.compiled_law import CompiledLaw, LawTable, gather
from ...materials.kernels.compiler import ANY_ORDER, ThreadedKernel
from ...materials.kernels.schedule import Call
from ...materials.kernels.vectors import WIDTH, blank, fetch, put
from ...materials.law import Floats, Ints, Law
from ..batch import Group
from .sections import FibreSection

BENDING = 1, 3
"""The places of the curvatures in a deformation. The strain is first."""


class Fibres:
    """Those of one ``group``, which are the rows ``numbers`` of a ``layout``.

    That has the positions, areas and any second positions of each kind of section's fibres. Those
    of one section that follow one law are a strip.
    """

    def __init__(self, group: Group, layout: Floats, numbers: Ints, laws: Ints) -> None:
        self.group, self._layout, self._numbers = group, layout, numbers.astype(np.uint32)
        starts = np.flatnonzero(np.diff(group.owners, prepend=-1) | np.diff(laws, prepend=-1))
        sections, strips = np.unique(group.owners[starts], return_index=True)
        self._sections = sections.astype(np.uint32)
        self._strips = np.append(strips, len(starts)).astype(np.uint32)
        self._starts = np.append(starts, len(numbers)).astype(np.uint32)
        self._first_numbers = self._numbers[starts]
        self._rows = group.law.rows[starts] if isinstance(group.law, LawTable) else starts
        self._ways = len(layout) - 1

    def position(self, point: int) -> float:
        """Across its section, in the first way that it bends."""
        return float(self._layout[0, self._numbers[point]])

    def add(
        self, call: Call, strains: Floats, state: Floats, stress: Floats, tangent: Floats
    ) -> Floats:
        """Add their part to each section's ``stress`` and ``tangent``, and return their state."""
        law, trial = self.group.law, np.empty(state.shape)
        arrays = strains, state, trial, stress, tangent
        if isinstance(law, LawTable):
            strips = self._strips, self._rows, self._starts, self._first_numbers, self._layout
            kernel = _summing(law.kind, self._ways)
            call(kernel, len(self._sections), law.table, self._sections, *strips, *arrays)
        else:
            call(self._add_any_law, *arrays)
        return trial

    def _add_any_law(
        self, strains: Floats, state: Floats, trial: Floats, stress: Floats, tangent: Floats
    ) -> None:
        (law, owners, _), table = self.group, self._layout.T[self._numbers]
        rows, areas = np.zeros((len(owners), strains.shape[1])), table[:, 1:2]
        rows[:, 0], rows[:, BENDING[: self._ways]] = 1.0, -table[:, ::2]
        strain = (rows * strains[owners]).sum(1, keepdims=True)
        pull, modulus, trial[:] = law.respond(strain, state)
        np.add.at(stress, owners, areas * pull * rows)
        np.add.at(tangent, owners, modulus * (areas * rows)[:, :, None] * rows[:, None, :])


def fibres_by_law(sections: Sequence[FibreSection]) -> list[Fibres]:
    """The fibres of a row of sections."""
    laws: list[Law] = []
    strips: list[Floats] = []
    first_of: dict[bytes, int] = {}
    listed: dict[FibreSection, Ints] = {}  # each fibre's number in the layout, and its law's
    count = 0
    for section in dict.fromkeys(sections):
        parts = []
        for law, alike in groupby(section.parts, key=itemgetter(1)):
            fibres = np.vstack([part for part, _ in alike], dtype=float)
            strip = _in_whole_vectors(fibres) if getattr(law, "in_lanes", False) else fibres
            if strip.tobytes() not in first_of:
                first_of[strip.tobytes()], count = count, count + len(strip)
                strips.append(strip)
            numbers = first_of[strip.tobytes()] + np.arange(len(strip))
            parts.append(np.column_stack([numbers, np.full(len(strip), len(laws))]))
            laws.append(law)
        listed[section] = np.vstack(parts)
    tables, layout = [listed[section] for section in sections], np.vstack(strips).T.copy()
    owners = np.repeat(np.arange(len(tables)), [len(table) for table in tables])
    numbers, which = np.vstack(tables).T
    return [
        Fibres(Group(law, owners[points]), layout, numbers[points], which[points])
        for law, points in gather(laws, which)
    ]


def _in_whole_vectors(fibres: Floats) -> Floats:
    """With copies of the last that have no area."""
    padded = np.pad(fibres, ((0, -len(fibres) % WIDTH), (0, 0)), mode="edge")
    padded[len(fibres) :, 1] = 0.0
    return padded


@cache
def _summing(law: type[CompiledLaw], ways: int) -> ThreadedKernel:
    """Strain, law and sums in one pass, for sections that bend one way or two.

    The loop over a strip has its constants and states in registers, and may add in any order, so
    the compiler gives it to the vector instructions if the law allows.
    """
    point, by_name, (first, second) = law.point, law.by_name, BENDING
    state_size, components = law.state_size, 1 + 2 * ways

    def add(
        low: int,
        high: int,
        table: Any,
        sections: Ints,
        strips: Ints,
        rows: Ints,
        starts: Ints,
        first_numbers: Ints,
        layout: Floats,
        strains: Floats,
        state: Floats,
        trial: Floats,
        stress: Floats,
        tangent: Floats,
    ) -> None:
        c, old, new = blank(table), blank(by_name(state)), blank(by_name(state))
        for listed in range(at(low), at(high)):
            e = sections[listed]
            axial, bent = strains[e, 0], strains[e, first]
            bent_across = strains[e, second] if ways == 2 else 0.0
            n = ny = nz = k = ky = kyy = kz = kyz = kzz = 0.0  # force, stiffness, their moments
            for strip in range(strips[listed], strips[listed + at(1)]):
                fetch(c, table, rows[strip] * (table.itemsize // 8), 1)
                start, number = np.intp(starts[strip]), np.intp(first_numbers[strip])
                for f in range(starts[strip + at(1)] - start):
                    y, area = layout[0, at(number + f)], layout[1, at(number + f)]
                    z = layout[2, at(number + f)] if ways == 2 else 0.0
                    fetch(old, state, (start + f) * state_size, 1)
                    pull, modulus = point(c, old, new, axial - y * bent - z * bent_across)
                    put(new, trial, (start + f) * state_size, 1)
                    pull, modulus = area * pull, area * modulus
                    n, ny, nz = n + pull, ny + pull * y, nz + pull * z
                    k, ky, kz = k + modulus, ky + modulus * y, kz + modulus * z
                    kyy, kyz = kyy + modulus * y * y, kyz + modulus * y * z
                    kzz += modulus * z * z
            stress[e, 0] += n
            tangent[e, 0, 0] += k
            for place, moment, coupling, bending in ((first, ny, ky, kyy), (second, nz, kz, kzz)):
                if place < components:
                    stress[e, place] -= moment
                    tangent[e, 0, place] -= coupling
                    tangent[e, place, 0] -= coupling
                    tangent[e, place, place] += bending
            if ways == 2:
                tangent[e, first, second] += kyz
                tangent[e, second, first] += kyz

    fastmath = ANY_ORDER if law.in_lanes else {"contract"}
    return ThreadedKernel(add, f"{law.__name__}.in{ways}", fastmath=fastmath)
